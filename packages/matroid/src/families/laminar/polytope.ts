import type { LaminarForest, WeightedSet } from '../../matroid';
import { range } from '../../validate';
import { depthFirst } from './forest';
import { LaminarSet } from './set';

/**
 * The set that maximises x(S) − rank(S), in O(n). From the leaves up, a set is either taken whole, for
 * x(set) − capacity, or left to the best of its parts; a single element is a set of capacity 1.
 */
export function mostViolated({ parent, capacity, setOf }: LaminarForest, x: ArrayLike<number>): number[] {
  const mass = new Float64Array(parent.length);
  const best = new Float64Array(parent.length);
  const whole = new Uint8Array(parent.length);
  setOf.forEach((s, e) => {
    if (s < 0) return;
    mass[s] += x[e];
    best[s] += Math.max(x[e] - 1, 0);
  });
  for (let s = parent.length - 1; s >= 0; s--) {
    whole[s] = mass[s] - capacity[s] > best[s] ? 1 : 0;
    if (parent[s] < 0) continue;
    mass[parent[s]] += mass[s];
    best[parent[s]] += whole[s] ? mass[s] - capacity[s] : best[s];
  }
  for (let s = 0; s < parent.length; s++) if (parent[s] >= 0) whole[s] |= whole[parent[s]];
  return range(setOf.length).filter((e) => x[e] > 1 || (setOf[e] >= 0 && whole[setOf[e]] === 1));
}

/** Offsets of the comb closer than this are rounding noise, and count as one. */
const SAME_OFFSET = 1e-14;

/**
 * Lays the x end to end in depth-first order, and slides a comb of unit spacing along them. A set is a stretch no
 * longer than its capacity, so it never holds more teeth than that. The chosen elements change only when a tooth
 * crosses an end, so there are at most n + 1 sets. Costs O(n²).
 */
export function comb(forest: LaminarForest, x: ArrayLike<number>): WeightedSet[] {
  const order = depthFirst(forest).filter((e) => x[e] > 0);
  // Only the fractional part of a position matters, and it keeps full precision however long the line grows.
  const ends = new Float64Array(order.length + 2);
  order.forEach((e, i) => {
    ends[i + 1] = x[e] >= 1 ? ends[i] : (ends[i] + x[e]) % 1;
  });
  ends[order.length + 1] = 1;

  const mixture: WeightedSet[] = [];
  let from = 0;
  for (const to of ends.toSorted()) {
    if (to - from < SAME_OFFSET) continue;
    const tooth = (from + to) / 2;
    const hit = (e: number, i: number) => (tooth - ends[i] + 1) % 1 < x[e];
    // The check of room matters only for a point that rounding has left just outside.
    const chosen = new LaminarSet(forest);
    const set = order.filter((e, i) => hit(e, i) && chosen.add(e)).sort((a, b) => a - b);
    mixture.push({ probability: to - from, set });
    from = to;
  }
  return mixture;
}
