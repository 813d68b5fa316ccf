// The ex-ante relaxation (Definition 5). The solver's answer is only advice: the plan is shrunk until it fits, and
// the bound is computed from the row prices by weak duality, so both are true even when the solve was approximate.

import type { Constraints } from './constraints';
import { findLoops, knownRows } from './constraints';
import { arrivalMass, type Demand, DemandBuilder, outcomesOf, surplus, topValue } from './demand';
import { ProphetError } from './errors';
import { gradientEngine } from './gradient';
import { merge, unmerged } from './merge';
import {
  type Cut,
  countNonzeros,
  elementPrices,
  type Rows,
  rowLoads,
  selectRows,
  shrinkFactors,
  withCuts,
} from './rows';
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
function dualBound(rows: Rows, demand: Demand, duals: Float64Array): number {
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

/** How closely to solve the relaxation. */
export interface RelaxOptions extends WorkOptions {
  /**
   * A large problem stops once its plan is proven within this share of the upper bound: 0.001 by default, and 0 for
   * the optimum. A small problem, or one that merges into few columns, is always solved exactly.
   */
  gap?: number;
}

export const DEFAULT_GAP = 1e-3;
/** The primal-dual method hands over to the simplex method when it is this close, or has had this many rounds. */
const CLOSE = 3e-5;
const MAX_ROUNDS = 40;

/** Whether the problem is small enough to solve exactly in any case, and whether HiGHS is quick on it unaided. */
function sizeUp(rows: Rows, demand: Demand): { small: boolean; direct: boolean } {
  const columns = demand.value.length;
  let nonzeros = 0;
  for (let e = 0; e + 1 < demand.start.length; e++)
    nonzeros += countNonzeros(rows, e) * (demand.start[e + 1] - demand.start[e]);
  return { small: columns <= 15_000, direct: columns <= 3000 && nonzeros <= 300_000 };
}

const shrink = (x: Float64Array, factors: Float64Array) => factors.map((factor, e) => factor * x[e]);

export async function relax(
  constraints: Constraints,
  allDemand: Demand,
  options: RelaxOptions = {},
  size = sizeUp,
): Promise<Relaxation> {
  const pacer = new Pacer(options);
  const demand = withoutLoops(allDemand, findLoops(constraints));
  const crowding = rowLoads(knownRows(constraints), arrivalMass(demand));
  const binding = selectRows(knownRows(constraints), (row) => crowding[row] > knownRows(constraints).capacity[row]);
  // A row that is found later may tell identical requests apart.
  const merged = (Separator.isNeeded(constraints) ? unmerged : merge)(binding.rows, demand);
  const { small, direct } = constraints.matroid.forest
    ? size(merged.rows, merged.demand)
    : { small: true, direct: true };
  const asked = checkGap(options.gap) ?? DEFAULT_GAP;
  const gap = small ? 0 : asked;
  const separator = new Separator(constraints, pacer);
  const cuts: Cut[] = [];
  let { rows } = merged;

  let engine = direct ? await simplexEngine(rows, merged.demand, pacer) : gradientEngine(rows, merged.demand);
  try {
    for (let round = 0; ; round++) {
      const solution = await engine.solve();
      const bound = dualBound(rows, merged.demand, solution.duals);
      let mass = solution.x;
      if (!engine.exact) {
        mass = shrink(mass, shrinkFactors(rows, mass));
        const reached = bound > 0 ? 1 - valuePlan(merged.demand, mass).value / bound : 0;
        if (pacer.due)
          await pacer.pause(
            'Solving the relaxation',
            Math.log(Math.max(reached, gap, CLOSE)) / Math.log(Math.max(gap, CLOSE)),
          );
        if (gap === 0 || reached > gap || round >= MAX_ROUNDS) {
          if (reached <= CLOSE || round >= MAX_ROUNDS)
            engine = await simplexEngine(rows, merged.demand, pacer, { x: mass, duals: solution.duals });
          continue;
        }
      }

      const raw = merged.split(mass);
      const broken = separator.broken(raw);
      const fresh = separator.fresh(broken);
      // The primal-dual method's plan already fits the rows that it knows.
      const x = engine.exact || broken.length > 0 ? shrink(raw, separator.repair(raw, broken)) : raw;
      const { y, value } = valuePlan(demand, x);
      if (engine.exact ? fresh.length === 0 : !(value < (1 - gap) * bound)) {
        return {
          x,
          y,
          value,
          upperBound: Math.max(value, bound),
          ...pricedRows(crowding.length, binding.kept, cuts, solution.duals),
        };
      }
      if (engine.exact)
        fresh.push(
          ...separator.fresh(separator.likelyRows(demand, elementPrices(binding.rows, solution.duals), round)),
        );
      for (const cut of fresh) cuts.push(cut);
      engine.addCuts(fresh);
      rows = withCuts(rows, fresh);
      if (pacer.due) await pacer.pause('Solving the relaxation');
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
