// What a plan is worth, and what no plan can beat.

import { ProphetError } from '../base/errors';
import { type Demand, surplus, topValue } from './demand';
import { elementPrices, type Rows } from './rows';

/** A feasible plan, and how far from the best it can be. */
export interface Plan {
  /** The probability with which each agent is accepted. */
  readonly x: Float64Array;
  /** The mean of each agent's top `x` quantile, or 0 where `x` is. */
  readonly y: Float64Array;
  /** Σ x·y. */
  readonly value: number;
  /** No prophet expects more, even one who chooses how the values are correlated. */
  readonly upperBound: number;
}

export function valuePlan(demand: Demand, x: Float64Array): { y: Float64Array; value: number } {
  const y = new Float64Array(x.length);
  let value = 0;
  for (let e = 0; e < x.length; e++) {
    if (x[e] === 0) continue;
    const worth = topValue(demand, e, x[e]);
    y[e] = Math.min(worth / x[e], demand.value[demand.start[e]]);
    value += worth;
  }
  return { y, value };
}

/** Weak duality: for any row prices λ ≥ 0, no plan beats λ·capacity + Σ E[max(V − price, 0)]. */
export function dualBound(rows: Rows, demand: Demand, duals: Float64Array): number {
  const prices = elementPrices(rows, duals);
  let bound = 0;
  for (let r = 0; r < duals.length; r++) bound += duals[r] * rows.capacity[r];
  for (let e = 0; e < prices.length; e++) bound += surplus(demand, e, prices[e]);
  return bound;
}

/** What rounding may cost a sum of millions of terms: a share of it, and an amount where numbers lose their digits. */
const ROUNDING = { share: 1e-9, amount: 1e-300 };

/** The bound, raised to the value of a feasible plan where rounding left it below. Any further below, it is false. */
export function boundAbove(value: number, bound: number): number {
  if (value <= bound * (1 + ROUNDING.share) + ROUNDING.amount) return Math.max(value, bound);
  throw new ProphetError('solver', `The solver's bound of ${bound} is below its own plan, which is worth ${value}.`);
}
