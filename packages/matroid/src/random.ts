/** A stream of numbers in [0, 1): a counter that starts from the seed, put through an integer hash. */
export function seededRandom(seed: number): () => number {
  if (!Number.isSafeInteger(seed)) throw new RangeError(`the seed must be a whole number, not ${seed}`);
  const hash = (word: number) => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  let counter = hash(hash(Math.floor(seed / 2 ** 32)) ^ seed);
  const next = () => {
    counter = (counter + 0x9e3779b9) | 0;
    return hash(counter);
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}
