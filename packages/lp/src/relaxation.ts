// The ex-ante relaxation (Definition 5). The solver's answer is only advice: the plan is shrunk until it fits, and
// the bound is computed from the row prices by weak duality, so both are true even when the solve was approximate.

import type { Constraints } from './constraints';
import { arrivalMass, type Demand, DemandBuilder, outcomesOf, surplus, topValue } from './demand';
import { ProphetError } from './errors';
import { merge, unmerged } from './merge';
import { type Cut, elementPrices, type Rows, rowLoads, selectRows, withCuts } from './rows';
import { Separator } from './separator';
import { simplexEngine } from './simplex';
import { Pacer, type WorkOptions } from './work';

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

export interface Relaxation extends Plan {
  /** The rows that were added to the constraints' own. */
  readonly cuts: readonly Cut[];
  /** The price of each of the constraints' rows, then of each cut. */
  readonly duals: Float64Array;
}

export function checkGap(gap: number | undefined): number | undefined {
  if (gap === undefined || (typeof gap === 'number' && gap >= 0 && gap < 1)) return gap;
  throw new ProphetError('invalid', `gap: expected a share from 0 up to 1, such as 0.001 for 0.1%, but found ${gap}.`);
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

export function withoutLoops(demand: Demand, loops: Uint8Array): Demand {
  if (!loops.includes(1)) return demand;
  const builder = new DemandBuilder();
  for (let e = 0; e < loops.length; e++) builder.add(loops[e] ? [] : outcomesOf(demand, e));
  return builder.build();
}

export async function relax(
  constraints: Constraints,
  allDemand: Demand,
  options: WorkOptions = {},
): Promise<Relaxation> {
  const pacer = new Pacer(options);
  const demand = withoutLoops(allDemand, constraints.loops);
  const crowding = rowLoads(constraints.rows, arrivalMass(demand));
  const binding = selectRows(constraints.rows, (row) => crowding[row] > constraints.rows.capacity[row]);
  const { rows } = binding;
  const separator = new Separator(constraints, pacer);
  // A row that is found later may tell identical requests apart.
  const merged = (separator.active ? unmerged : merge)(rows, demand);

  const engine = await simplexEngine(merged.rows, merged.demand, pacer);
  try {
    const cuts: Cut[] = [];
    for (let round = 0; ; round++) {
      const solution = await engine.solve();
      const raw = merged.split(solution.x);
      const broken = separator.broken(raw);
      const fresh = separator.fresh(broken);
      if (fresh.length > 0) {
        fresh.push(...separator.fresh(separator.likelyRows(demand, elementPrices(rows, solution.duals), round)));
        for (const cut of fresh) cuts.push(cut);
        engine.addCuts(fresh);
        if (pacer.due) await pacer.pause('Solving the relaxation');
        continue;
      }
      const x = separator.repair(raw, broken).map((factor, e) => factor * raw[e]);
      const { y, value } = valuePlan(demand, x);
      const upperBound = Math.max(value, dualBound(withCuts(rows, cuts), demand, solution.duals));
      return { x, y, value, upperBound, ...pricedRows(crowding.length, binding.kept, cuts, solution.duals) };
    }
  } finally {
    engine.dispose();
  }
}

/** Puts the solver's prices back on the constraints' own rows, and keeps the cuts that have a price. */
function pricedRows(count: number, kept: Int32Array, cuts: readonly Cut[], solved: Float64Array) {
  const cutPrices = solved.subarray(kept.length);
  const positive = cutPrices.filter((price) => price > 0);
  const duals = new Float64Array(count + positive.length);
  for (let i = 0; i < kept.length; i++) duals[kept[i]] = solved[i];
  duals.set(positive, count);
  return { cuts: cuts.filter((_, i) => cutPrices[i] > 0), duals };
}
