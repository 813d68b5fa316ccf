import { fromIndependentSets } from '../../independent-set';
import type { Matroid } from '../../matroid';
import { checkCount, checkSet, MatroidError, range } from '../../validate';
import { type NestedSets, toForest } from './forest';
import { layComb, mostViolated, slideComb } from './polytope';
import { LaminarSet } from './set';

/** At most `capacity` of the `members` may be chosen. */
export interface Quota {
  readonly members: Iterable<number>;
  readonly capacity: number;
}

export function fromNestedSets(sets: NestedSets): Matroid {
  const forest = toForest(sets);
  return {
    ...fromIndependentSets(forest.setOf.length, () => new LaminarSet(forest)),
    forest,
    violatedSets: (x) => [mostViolated(forest, x)],
    mixture: (x) => slideComb(forest, x),
    pick: (x, quantile) => layComb(forest, x).setAt(quantile),
  };
}

function checkQuotas(size: number, quotas: readonly Quota[]): number[][] {
  checkCount('size', size);
  return quotas.map(({ members, capacity }, i) => {
    checkCount(`the capacity of set ${i}`, capacity);
    return checkSet(size, members);
  });
}

/**
 * Quotas on sets that are nested or disjoint. An element in no set is not limited.
 * @throws {@link MatroidError} naming two sets that cross, and an element of both.
 */
export function laminar(size: number, sets: readonly Quota[]): Matroid {
  const members = checkQuotas(size, sets);
  const order = range(sets.length).sort((a, b) => members[b].length - members[a].length);
  const setOf = new Int32Array(size).fill(-1);
  // Taken largest first, a set must lie within a single earlier one: the latest that any of its members is in.
  const parent = order.map((given, s) => {
    const above = members[given].reduce((latest, e) => Math.max(latest, setOf[e]), -1);
    if (members[given].some((e) => setOf[e] !== above)) {
      const [a, b] = [order[above], given].sort((i, j) => i - j);
      const shared = members[given].filter((e) => setOf[e] === above).slice(0, 1);
      throw new MatroidError(`sets ${a} and ${b} share element ${shared}, but neither holds the other`, shared, [a, b]);
    }
    for (const e of members[given]) setOf[e] = s;
    return above;
  });
  return fromNestedSets({ parent, capacity: order.map((given) => sets[given].capacity), setOf });
}

/**
 * Quotas on disjoint parts. An element in no part is not limited.
 * @throws {@link MatroidError} naming two parts that overlap, and an element of both.
 */
export function partition(size: number, parts: readonly Quota[]): Matroid {
  const members = checkQuotas(size, parts);
  const setOf = new Int32Array(size).fill(-1);
  members.forEach((part, s) => {
    for (const e of part) {
      if (setOf[e] >= 0) throw new MatroidError(`element ${e} is in parts ${setOf[e]} and ${s}`, [e], [setOf[e], s]);
      setOf[e] = s;
    }
  });
  return fromNestedSets({ parent: parts.map(() => -1), capacity: parts.map((part) => part.capacity), setOf });
}

/** Any `rank` of the elements may be chosen. */
export function uniform(size: number, rank: number): Matroid {
  checkCount('size', size);
  checkCount('rank', rank);
  return fromNestedSets({ parent: [-1], capacity: [rank], setOf: new Int32Array(size) });
}

/** Every set is independent. */
export const free = (size: number): Matroid => uniform(size, size);

/** From the time `from` until the next step, at most `capacity` requests can be served at once. */
export interface CapacityStep {
  readonly from: number;
  readonly capacity: number;
}

/**
 * Constraint (3) of Baek and Ma: all requests start together, element e runs until `ends[e]`, and the capacity
 * changes over time. There is no limit before the first step. A request does not hold the moment at which it
 * ends, unless `closed` is set, as in the paper.
 */
export function timeDependentCapacity(
  ends: ArrayLike<number>,
  steps: readonly CapacityStep[],
  options: { closed?: boolean } = {},
): Matroid {
  const { closed = false } = options;
  steps.forEach(({ from, capacity }, i) => {
    checkCount(`the capacity of step ${i}`, capacity);
    if (Number.isNaN(from) || from <= steps[i - 1]?.from)
      throw new RangeError(`step ${i} must start after the one before it`);
  });
  // Those still running when a step starts are a subset of those at the step before.
  const setOf = Int32Array.from(ends, (end, e) => {
    if (Number.isNaN(end)) throw new RangeError(`ends[${e}] is not a number`);
    let low = 0;
    let high = steps.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (steps[middle].from < end || (closed && steps[middle].from === end)) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  });
  return fromNestedSets({ parent: steps.map((_, i) => i - 1), capacity: steps.map((step) => step.capacity), setOf });
}
