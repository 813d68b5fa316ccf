// The dual half of the primal-dual hybrid gradient method for max f(x) subject to A·x ≤ capacity, in the reflected
// Halpern form of Lu and Yang. One iteration is
//
//     x' = prox(x − τ·Aᵀλ),    λ' = max(0, λ + σ·(A·(2x' − x) − capacity)),
//
// after which (x, λ) moves to the reflection (2x' − x, 2λ' − λ), pulled back by 1/(k + 2) towards where the round
// began. For any positive scales d and s, the steps τ = d / Aᵀs and σ = s / A·d are safe (Pock and Chambolle).
import type { Rows } from './rows';

export class DualSteps {
  /** λ', which is never negative. */
  readonly duals: Float64Array;
  /** The sums of λ over the first r rows: a run's price is the difference of two. */
  readonly sums: Float64Array;
  /** Where the primal half adds 2x' − x at the first row of each run, and takes it away at the end. */
  readonly changes: Float64Array;
  private readonly current: Float64Array;
  private readonly anchor: Float64Array;
  private iteration = 0;

  constructor(
    private readonly rows: Rows,
    start: Float64Array,
    private readonly sigma: Float64Array,
  ) {
    this.duals = start.slice();
    this.current = start.slice();
    this.anchor = start;
    this.changes = new Float64Array(start.length + 1);
    this.sums = new Float64Array(start.length + 1);
    for (let r = 0; r < start.length; r++) this.sums[r + 1] = this.sums[r] + start[r];
  }

  /** How far this iteration is pulled back towards the start. */
  get pull(): number {
    return 1 / (this.iteration + 2);
  }

  step(): void {
    const { duals, current, anchor, changes, sums, sigma, pull } = this;
    const { capacity } = this.rows;
    let load = 0;
    let sum = 0;
    for (let r = 0; r < duals.length; r++) {
      load += changes[r];
      changes[r] = 0;
      const moved = current[r] + sigma[r] * (load - capacity[r]);
      const twice = moved + Math.abs(moved); // 2·max(moved, 0), without a branch
      duals[r] = twice / 2;
      current[r] = (1 - pull) * (twice - current[r]) + pull * anchor[r];
      sum += current[r];
      sums[r + 1] = sum;
    }
    this.iteration++;
  }
}
