// A. Frank, "A weighted matroid intersection algorithm" (1981). Each weight is split in two, so that the set is always
// the heaviest of its size in each matroid under that matroid's share. Exchanges then have costs that are not negative,
// and Dijkstra's search finds the best path to add an element by. Of equal paths it takes one with the fewest steps.
import { align } from './align';
import { independentSet } from './independent-set';
import { augment, exchangesOf } from './intersection';
import type { IndependentSet, Matroid } from './matroid';
import { checkVector, range } from './validate';

/** What {@link heaviestCommonIndependentSet} finds. */
export interface HeaviestCommonSet {
  set: number[];
  weight: number;
  /** The proof: the two add up to the weights, and `greedy` finds nothing heavier than `set` under either, in its own matroid. */
  split: { first: number[]; second: number[] };
}

/** Weights are rounded to this many bits of the largest, so that sums are exact, and ties are seen as ties. */
const BITS = 50;

interface Split {
  readonly first: Float64Array;
  readonly second: Float64Array;
  /** No element that the first matroid can take has a larger first share, and no member has a smaller one. */
  level: number;
}

/** Moves the shares until some path costs nothing, and returns it. It is empty when no path would add weight. */
function cheapestPath(a: IndependentSet, b: IndependentSet, elements: readonly number[], split: Split): number[] {
  const { first, second } = split;
  const { starts, makesRoomFor } = exchangesOf(a, elements, first.length);
  const cost = new Float64Array(first.length).fill(Infinity);
  const steps = new Int32Array(first.length);
  const previous = new Int32Array(first.length);
  const [waiting, settled]: number[][] = [[], []];
  const isBefore = (price: number, count: number, e: number) =>
    price < cost[e] || (price === cost[e] && count < steps[e]);
  function offer(e: number, price: number, from: number): void {
    const count = from < 0 ? 0 : steps[from] + 1;
    if (price >= split.level || !isBefore(price, count, e)) return;
    if (cost[e] === Infinity) waiting.push(e);
    [cost[e], steps[e], previous[e]] = [price, count, from];
  }
  for (const e of starts) offer(e, split.level - first[e], -1);

  let end = -1;
  while (waiting.length > 0 && end < 0) {
    let next = 0;
    for (let i = 1; i < waiting.length; i++) if (isBefore(cost[waiting[i]], steps[waiting[i]], waiting[next])) next = i;
    const [e] = waiting.splice(next, 1);
    settled.push(e);
    if (a.has(e)) for (const other of makesRoomFor[e]) offer(other, cost[e] + first[e] - first[other], e);
    else if (b.canAdd(e)) end = e;
    else for (const other of b.circuit(e) ?? []) offer(other, cost[e] + second[other] - second[e], e);
  }
  const moved = end < 0 ? split.level : cost[end];
  for (const e of settled) {
    first[e] -= moved - cost[e];
    second[e] += moved - cost[e];
  }
  split.level -= moved;
  const path: number[] = [];
  for (let e = end; e >= 0; e = previous[e]) path.push(e);
  return path;
}

/**
 * The heaviest set that is independent in two matroids on the same elements. Those of weight zero or less are left out.
 *
 * Matroids with the same labels are matched by label, and any others by position. The weights and the whole result,
 * `split.second` included, are in the numbers of `first`.
 *
 * The search rounds the weights to 50 bits of the largest: each moves by at most 2⁻⁵⁰ of it, which is about 1e-15.
 * The set is the heaviest under the rounded weights. Under the given ones it may fall short, and `split` may be off as
 * a proof, by that much for each element of the two sets compared, and an element that light may be left out. Whole
 * weights up to 2⁵⁰ are not changed. `weight` is always the sum of the given weights.
 * @throws RangeError when the matroids share only some of their labels.
 */
export function heaviestCommonIndependentSet(
  first: Matroid,
  second: Matroid,
  weights: ArrayLike<number>,
): HeaviestCommonSet {
  const matroids = align([first, second]);
  checkVector('weights', first.size, weights);
  const elements = range(first.size).filter((e) => weights[e] > 0);
  const largest = elements.reduce((most, e) => Math.max(most, weights[e]), 0);
  const grain = Math.max(2 ** (Math.ceil(Math.log2(largest)) - BITS), Number.MIN_VALUE);
  const split = {
    first: Float64Array.from(weights, (weight) => Math.round(Math.max(weight, 0) / grain)),
    second: new Float64Array(first.size),
    level: Math.round(largest / grain),
  };
  const [a, b] = matroids.map((matroid) => independentSet(matroid));
  while (split.level > 0) augment([a, b], cheapestPath(a, b, elements, split));
  const set = elements.filter((e) => a.has(e));
  const shares = Array.from(split.second, (share) => share * grain);
  return {
    set,
    weight: set.reduce((sum, e) => sum + weights[e], 0),
    split: { first: shares.map((share, e) => weights[e] - share), second: shares },
  };
}
