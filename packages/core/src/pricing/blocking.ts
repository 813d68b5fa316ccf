// The blocking weight b(t, u) is 1 for an outright conflict, plus 1/C for each overlap on a pool of capacity C.
// Whenever accepted elements block u, their weights sum to at least 1, which is all that Lemma 2 needs.
import { type Constraints, coveringNodes, coverRange, OutrightSums } from '@prophet/lp/internal/model';

/**
 * Sums Σ b(t, u)·mass(u) over a growing set of elements u, in O(log n) for each use.
 *
 * The uses that meet a run of maximal overlaps are those that cover its first overlap and those that start within
 * the rest. A tree holds each kind, so a sum has no subtraction: it is exact at zero, and a rare large value cannot
 * drown a small one. Where two elements may conflict outright in several ways, those conflicts are summed apart.
 */
export class BlockingSums {
  constructor(
    private readonly constraints: Constraints,
    private readonly covering = new Float64Array(2 * constraints.overlaps.count),
    private readonly starting = new Float64Array(2 * constraints.overlaps.count),
    private readonly outright = constraints.intervalGraph ? undefined : new OutrightSums(constraints),
  ) {}

  add(element: number, mass: number): void {
    if (mass === 0) return;
    const { supply, overlaps } = this.constraints;
    for (let use = supply.useStart[element]; use < supply.useStart[element + 1]; use++) {
      const capacity = supply.capacity[supply.useResource[use]];
      if (capacity > 1 || !this.outright) this.addRun(overlaps.first[use], overlaps.end[use], mass / capacity);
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
      const leaf = overlaps.first[use] + overlaps.count;
      for (let node = leaf; node > 0; node >>= 1) sum += covering[node];
      const nodes = coverRange(overlaps.count, overlaps.first[use] + 1, overlaps.end[use]);
      for (let k = 0; k < nodes; k++) sum += starting[coveringNodes[k]];
    }
    return sum;
  }

  fork(): BlockingSums {
    return new BlockingSums(this.constraints, this.covering.slice(), this.starting.slice(), this.outright?.fork());
  }
}

/**
 * The graph price of equations (5) and (19), by backward induction: π(t) = Σ over later u of b(t, u)·surplus(u).
 * `surplusOf` gives what the plan earns from an element above a price: x·max(y − π, 0) in (5).
 */
export function graphPrices(constraints: Constraints, surplusOf: (element: number, pi: number) => number) {
  const { slotOf } = constraints.supply;
  const later = new BlockingSums(constraints);
  const pi = new Float64Array(constraints.size);
  const surplus = new Float64Array(constraints.size);
  for (let t = constraints.size - 1, u = t; t >= 0; t--) {
    for (; slotOf[u] > slotOf[t]; u--) later.add(u, surplus[u]);
    pi[t] = later.sum(t);
    surplus[t] = surplusOf(t, pi[t]);
  }
  return { pi, surplus };
}

/** The largest Σ over earlier t of b(t, u)·x(t), over the u in the plan. It takes the place of d2 in Proposition 2. */
export function planLoad(constraints: Constraints, x: Float64Array): number {
  const { slotOf } = constraints.supply;
  const earlier = new BlockingSums(constraints);
  let load = 0;
  for (let u = 0, t = 0; u < x.length; u++) {
    for (; slotOf[t] < slotOf[u]; t++) earlier.add(t, x[t]);
    if (x[u] > 0) load = Math.max(load, earlier.sum(u));
  }
  return load;
}
