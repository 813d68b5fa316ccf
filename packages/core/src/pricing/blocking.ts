// The blocking weight b(t, u) is 1 for an outright conflict, plus units(t) / room(u) for each overlap on a pool, where
// room(u) is the fewest units that others must take to block u. Each is times the probability that t has not cancelled
// by u's turn. Whenever the bookings still held block u, their weights sum to at least 1, which is all that Lemma 2 needs.
import { type Constraints, coveringNodes, coverRange, OutrightSums, spareUnits } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';

/** room(u) for each use. Undefined when that is always the capacity of its resource. */
export const roomOf = cached((constraints: Constraints) => {
  const { useUnits, useNeeds } = constraints.supply;
  return spareUnits(constraints)?.map((spare, use) =>
    Math.max(1, spare + 1 - (useNeeds ? useNeeds[use] - (useUnits?.[use] ?? 1) : 0)),
  );
});

/** b is a factor of t times a factor of u. By use: an added mass is divided by one, and a sum is multiplied by the other. */
interface Factors {
  readonly divisor?: ArrayLike<number>;
  readonly factor?: ArrayLike<number>;
}

/** For adding blockers, and asking about those whom they block. */
export const ofBlockers = cached((constraints: Constraints): Factors => {
  const { capacity, useResource, useUnits } = constraints.supply;
  const room = roomOf(constraints);
  return {
    divisor: room?.map((_, use) => capacity[useResource[use]] / (useUnits?.[use] ?? 1)),
    factor: room?.map((units, use) => capacity[useResource[use]] / units),
  };
});

/** For adding those who are blocked, and asking about a blocker. */
export function ofBlocked(constraints: Constraints): Factors {
  const { capacity, useResource, useUnits } = constraints.supply;
  return {
    divisor: roomOf(constraints),
    factor: useUnits?.map((units, use) => (capacity[useResource[use]] > 1 ? units : 1)),
  };
}

/**
 * Sums Σ b(t, u)·mass over a growing set of elements, in O(log n) for each use.
 *
 * The uses that meet a run of maximal overlaps are those that cover its first overlap and those that start within
 * the rest. A tree holds each kind, so a sum has no subtraction: it is exact at zero, and a rare large value cannot
 * drown a small one. Where two elements may conflict outright in several ways, those conflicts are summed apart.
 */
export class BlockingSums {
  constructor(
    private readonly constraints: Constraints,
    private readonly factors: Factors,
    private readonly covering = new Float64Array(2 * constraints.overlaps.count),
    private readonly starting = new Float64Array(2 * constraints.overlaps.count),
    private readonly outright = constraints.intervalGraph ? undefined : new OutrightSums(constraints),
  ) {}

  add(element: number, mass: number): void {
    if (mass === 0) return;
    const { supply, overlaps } = this.constraints;
    for (let use = supply.useStart[element]; use < supply.useStart[element + 1]; use++) {
      const capacity = supply.capacity[supply.useResource[use]];
      if (capacity > 1 || !this.outright)
        this.addRun(overlaps.first[use], overlaps.end[use], mass / (this.factors.divisor?.[use] ?? capacity));
    }
    this.outright?.add(element, mass);
  }

  /** Adds a weight on the overlaps `first` to `end − 1`. */
  addRun(first: number, end: number, weight: number): void {
    const { covering, starting } = this;
    const leaves = covering.length >> 1;
    if (first === end) return;
    for (let node = first + leaves; node > 0; node >>= 1) starting[node] += weight;
    const nodes = coverRange(leaves, first, end);
    for (let k = 0; k < nodes; k++) covering[coveringNodes[k]] += weight;
  }

  sum(element: number): number {
    const { covering, starting } = this;
    const { supply, overlaps } = this.constraints;
    let sum = this.outright?.sum(element) ?? 0;
    for (let use = supply.useStart[element]; use < supply.useStart[element + 1]; use++) {
      const factor = this.factors.factor?.[use] ?? 1;
      const leaf = overlaps.first[use] + overlaps.count;
      for (let node = leaf; node > 0; node >>= 1) sum += factor * covering[node];
      const nodes = coverRange(overlaps.count, overlaps.first[use] + 1, overlaps.end[use]);
      for (let k = 0; k < nodes; k++) sum += factor * starting[coveringNodes[k]];
    }
    return sum;
  }

  fork(): BlockingSums {
    return new BlockingSums(
      this.constraints,
      this.factors,
      this.covering.slice(),
      this.starting.slice(),
      this.outright?.fork(),
    );
  }
}
