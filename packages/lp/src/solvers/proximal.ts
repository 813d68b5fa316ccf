// The proximal step of the relaxation. An element's new mass is a piecewise linear function of z = x − τ·price: it is z
// plus a constant within one of her outcomes, and constant between two. She seldom changes piece from one iteration to
// the next, so each keeps her last one, and a step is then one test that the processor predicts.
import { cached } from '../base/cached';
import type { Demand } from '../model/demand';
import type { Rows } from '../model/rows';

/** For each outcome, its element's probabilities summed up to and including it. */
const filledOf = cached(({ start, probability }: Demand) => {
  const filled = probability.slice();
  for (let e = 0; e + 1 < start.length; e++)
    for (let k = start[e] + 1; k < start[e + 1]; k++) filled[k] += filled[k - 1];
  return filled;
});

export class ProximalSteps {
  /** x', for the chosen elements. */
  readonly next: Float64Array;
  private readonly current: Float64Array;
  private readonly start: Float64Array;
  /** Four numbers an element: the least and the greatest z of her piece, and its slope and intercept. */
  private readonly pieces: Float64Array;
  private readonly filled: Float64Array;

  /** `rows` and `tau` follow `chosen`, and `x` has every element. */
  constructor(
    private readonly rows: Rows,
    private readonly demand: Demand,
    private readonly chosen: Int32Array,
    private readonly tau: Float64Array,
    x: Float64Array,
  ) {
    this.start = new Float64Array(chosen.length);
    this.pieces = new Float64Array(4 * chosen.length);
    this.filled = filledOf(demand);
    for (let j = 0; j < chosen.length; j++) {
      this.start[j] = x[chosen[j]];
      this.pieces[4 * j] = Infinity;
    }
    this.current = this.start.slice();
    this.next = this.start.slice();
  }

  /** Both matrix products and the step between them, in one pass, which takes about half as long as three. */
  sweep(sums: Float64Array, changes: Float64Array, pull: number): void {
    const { pieces, tau, current, next, start } = this;
    const { start: runs, first, end, units } = this.rows;
    for (let j = 0, at = 0, from = 0; j < next.length; j++, at += 4) {
      const to = runs[j + 1];
      let price = 0;
      for (let i = from; i < to; i++) price += (units ? units[i] : 1) * (sums[end[i]] - sums[first[i]]);
      const z = current[j] - tau[j] * price;
      if (z < pieces[at] || z > pieces[at + 1]) {
        next[j] = z;
        this.findPiece(j);
      } else next[j] = pieces[at + 2] * z + pieces[at + 3];
      const reflected = 2 * next[j] - current[j];
      current[j] = (1 - pull) * reflected + pull * start[j];
      for (; from < to; from++) {
        const mass = units ? units[from] * reflected : reflected;
        changes[first[from]] += mass;
        changes[end[from]] -= mass;
      }
    }
  }

  /** Turns `next[j]` from z into her mass. It lands in the first outcome whose value does not carry it past its end. */
  private findPiece(j: number): void {
    const { pieces, filled, next } = this;
    const { start, value } = this.demand;
    const z = next[j];
    const tau = this.tau[j];
    const first = start[this.chosen[j]];
    const end = start[this.chosen[j] + 1];
    let k = first;
    for (let last = end; k < last; ) {
      const middle = (k + last) >> 1;
      if (z + tau * value[middle] > filled[middle]) k = middle + 1;
      else last = middle;
    }
    const before = k > first ? filled[k - 1] : 0;
    const lift = k < end ? tau * value[k] : -Infinity;
    const at = 4 * j;
    if (z + lift > before) {
      pieces[at] = before - lift;
      pieces[at + 1] = filled[k] - lift;
      pieces[at + 2] = 1;
      pieces[at + 3] = lift;
      next[j] = z + lift;
    } else {
      pieces[at] = k > first ? before - tau * value[k - 1] : -Infinity;
      pieces[at + 1] = before - lift;
      pieces[at + 2] = 0;
      pieces[at + 3] = before;
      next[j] = before;
    }
  }
}
