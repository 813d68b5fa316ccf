// The primal-dual hybrid gradient method for max f(x) subject to A·x ≤ capacity, in the reflected Halpern form of Lu
// and Yang. One iteration is
//
//     x' = prox(x − τ·Aᵀλ),    λ' = max(0, λ + σ·(A·(2x' − x) − capacity)),
//
// after which (x, λ) moves to the reflection (2x' − x, 2λ' − λ), pulled back by 1/(k + 2) towards where the round
// began. For any positive scales d and s, the steps τ = d / Aᵀs and σ = s / A·d are safe (Pock and Chambolle).
// Selection problems and auctions differ only in f, which they bring as a `Sweep` or a `Primal`.
import { addRunChanges, elementPrices, type Rows, rowLoads, sumOverRuns } from '../model/rows';

export interface Primal {
  /** x when the round begins. */
  readonly start: Float64Array;
  /** Writes x' into `next`, given x and each element's price Aᵀλ. */
  step(current: Float64Array, prices: Float64Array, next: Float64Array): void;
  /** The mass that the variables put on each element. */
  elementMasses(x: Float64Array): Float64Array;
}

/** How a row's scale s is made from its price, and from the mean value of what it holds. */
export interface RowScale {
  readonly ofPrice: number;
  readonly ofValue: number;
}

/** A row with less mass than this counts as empty. Any lower, and the rounding of a prefix sum would set its step. */
const EMPTY = 1e-12;

/**
 * The rows' steps σ, and each element's Aᵀs, from each element's scale d and its value for each row that it is in.
 * Prices gather on few rows and may differ by orders of magnitude along the horizon, so each row has its own scale.
 */
export function rowSteps(rows: Rows, duals: Float64Array, scale: Float64Array, value: Float64Array, mix: RowScale) {
  const [mass, worth] = [rowLoads(rows, scale), rowLoads(rows, value)];
  const level = new Float64Array(duals.length);
  const sigma = new Float64Array(duals.length);
  for (let r = 0; r < duals.length; r++) {
    level[r] = mix.ofPrice * duals[r] + (mass[r] > EMPTY ? (mix.ofValue * Math.max(worth[r], 0)) / mass[r] : 0);
    sigma[r] = level[r] / Math.max(mass[r], EMPTY);
  }
  return { sigma, levels: elementPrices(rows, level) };
}

/** The prices, with 0 for the rows that were added since. */
export const padDuals = ({ capacity }: Rows, duals: Float64Array): Float64Array =>
  capacity.map((_, r) => duals[r] ?? 0);

class Dual {
  /** λ', which is never negative. */
  readonly next: Float64Array;
  /** The sums of λ over the first r rows. */
  readonly sums: Float64Array;
  /** By how much A·(2x' − x) changes from the row before. A step uses it up. */
  readonly changes: Float64Array;
  private readonly current: Float64Array;

  constructor(
    private readonly capacity: Float64Array,
    private readonly start: Float64Array,
    private readonly sigma: Float64Array,
  ) {
    this.next = start.slice();
    this.current = start.slice();
    this.changes = new Float64Array(start.length + 1);
    this.sums = new Float64Array(start.length + 1);
    for (let r = 0; r < start.length; r++) this.sums[r + 1] = this.sums[r] + start[r];
  }

  step(pull: number): void {
    const { next, current, start, changes, sums, sigma, capacity } = this;
    let load = 0;
    let sum = 0;
    for (let r = 0; r < next.length; r++) {
      load += changes[r];
      changes[r] = 0;
      const moved = current[r] + sigma[r] * (load - capacity[r]);
      const twice = moved + Math.abs(moved); // 2·max(moved, 0), without a branch
      next[r] = twice / 2;
      current[r] = (1 - pull) * (twice - current[r]) + pull * start[r];
      sum += current[r];
      sums[r + 1] = sum;
    }
  }
}

function reflect(current: Float64Array, next: Float64Array, start: Float64Array, pull: number, into: Float64Array) {
  for (let j = 0; j < next.length; j++) {
    const reflected = 2 * next[j] - current[j];
    into[j] = reflected;
    current[j] = (1 - pull) * reflected + pull * start[j];
  }
}

/**
 * The primal half of an iteration. It reads the sums of λ over the first r rows, moves x, and adds to `changes` by how
 * much A·(2x' − x) changes at each row.
 */
type Sweep = (sums: Float64Array, changes: Float64Array, pull: number) => void;

/** One round of the method, from `duals`. It returns the last λ'. */
export function runSweeps(rows: Rows, sweep: Sweep, duals: Float64Array, sigma: Float64Array, iterations: number) {
  const dual = new Dual(rows.capacity, duals, sigma);
  for (let k = 0; k < iterations; k++) {
    const pull = 1 / (k + 2);
    sweep(dual.sums, dual.changes, pull);
    dual.step(pull);
  }
  return dual.next;
}

/** The same for a `Primal`, from its start. It returns the last x' too. */
export function runRound(rows: Rows, primal: Primal, duals: Float64Array, sigma: Float64Array, iterations: number) {
  const [current, next, reflected] = [primal.start.slice(), primal.start.slice(), primal.start.slice()];
  const prices = new Float64Array(rows.start.length - 1);
  const sweep: Sweep = (sums, changes, pull) => {
    sumOverRuns(rows, sums, prices);
    primal.step(current, prices, next);
    reflect(current, next, primal.start, pull, reflected);
    addRunChanges(rows, primal.elementMasses(reflected), changes);
  };
  return { x: next, duals: runSweeps(rows, sweep, duals, sigma, iterations) };
}
