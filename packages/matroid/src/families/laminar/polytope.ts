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
 * Lays the x end to end in depth-first order, under a comb of unit spacing that chooses the elements below its teeth.
 * A set is a stretch no longer than its capacity, so it never holds more teeth than that, whatever the offset.
 */
export function layComb(forest: LaminarForest, x: ArrayLike<number>) {
  const order = depthFirst(forest).filter((e) => x[e] > 0);
  // Only the fractional part of a position matters, and it keeps full precision however long the line grows.
  const ends = new Float64Array(order.length + 1);
  order.forEach((e, i) => {
    ends[i + 1] = x[e] >= 1 ? ends[i] : (ends[i] + x[e]) % 1;
  });
  function setAt(offset: number): number[] {
    const hit = (e: number, i: number) => (offset >= ends[i] ? offset - ends[i] : offset - ends[i] + 1) < x[e];
    // The check of room matters only for a point that rounding has left just outside.
    const chosen = new LaminarSet(forest);
    for (let i = 0; i < order.length; i++) if (hit(order[i], i)) chosen.add(order[i]);
    return chosen.elements();
  }
  return { ends, setAt };
}

/** The comb's sets as it slides. They change only when a tooth crosses an end, so there are at most n + 1. O(n²). */
export function slideComb(forest: LaminarForest, x: ArrayLike<number>): WeightedSet[] {
  const { ends, setAt } = layComb(forest, x);
  const mixture: WeightedSet[] = [];
  let from = 0;
  for (const to of [...ends.toSorted(), 1]) {
    if (to - from < SAME_OFFSET) continue;
    mixture.push({ probability: to - from, set: setAt((from + to) / 2) });
    from = to;
  }
  return mixture;
}
