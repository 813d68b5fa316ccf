import type { Cell, Pattern } from './grid';

/**
 * The floor of one night is its price. Neighbouring hours are often priced for the same busy moment, which the sum of
 * their prices would charge twice. So an hour's floor is what it adds to the price of the hour before, or after, on average.
 */
export function floorOf(
  { unit, step }: Pattern,
  use: Cell['use'],
  now: number,
  priceOf: (use: Cell['use']) => number | null,
): number | null {
  const own = priceOf(use);
  if (unit === 'nights' || !own || own === Infinity) return own;
  const [before, after] = [use.from - step, use.to].map((from) => {
    if (from < now) return own;
    const neighbour = priceOf({ ...use, from, to: from + step });
    const both = priceOf({ ...use, from: Math.min(from, use.from), to: Math.max(from + step, use.to) });
    return neighbour === null || neighbour === Infinity || both === null
      ? own
      : Math.min(Math.max(both - neighbour, 0), own);
  });
  return (before + after) / 2;
}
