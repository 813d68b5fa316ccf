/** A number for each item. `Float64Array.from` does the same through an iterator, in five times as long. */
export function numbersOf<Item>(items: readonly Item[], of: (item: Item, position: number) => number): Float64Array {
  const numbers = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) numbers[i] = of(items[i], i);
  return numbers;
}

/** A fixed scramble of two whole numbers, from 0 to 1. */
export function scramble(a: number, b: number): number {
  const mixed = Math.imul(a ^ Math.imul(b + 1, 0x9e3779b1), 0x2c1b3c6d);
  const whole = Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39);
  return ((whole ^ (whole >>> 15)) >>> 0) / 2 ** 32;
}

/** To eight digits, which hides the last bits of a sum, and with them the order of the file. */
export function rounded(number: number): number {
  const scale = 10 ** (7 - Math.floor(Math.log10(number)));
  return scale >= 1 && scale < 1e22 ? Math.round(number * scale) / scale : Number(number.toPrecision(8));
}

/** The remainder, which is never negative. */
export const modulo = (number: number, count: number): number => ((number % count) + count) % count;
