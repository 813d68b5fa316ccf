// The configuration LP: a column for each valuation and feasible bundle, under the rows of the relaxation on items.
// Columns come from demand queries at the row prices. The same queries give the bound: for any prices λ ≥ 0, no
// prophet beats λ·capacity + Σ p·(the best surplus at those prices).
import { constraintsOf } from '@prophet/core/internal/market';
import {
  type Cut,
  countNonzeros,
  elementPrices,
  knownRows,
  rowLoads,
  selectRows,
  shrinkFactors,
  withCuts,
} from '@prophet/lp/internal/model';
import { DEFAULT_GAP, Separator } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { gradientMaster } from './gradient-master';
import { type AuctionPlan, demandAll, favourites, type Grant, grantOf, planValue, type Scenario } from './grant';
import { simplexMaster } from './master';

export interface Limits {
  /** Stop when the plan is within this share of the bound. Undefined leaves it to the size of the auction. */
  readonly gap?: number;
  readonly rounds?: number;
}

export interface Configuration extends AuctionPlan {
  readonly cuts: Cut[];
  readonly itemPrices: Float64Array;
}

/** Up to this many nonzeros in the items' rows, HiGHS finds the optimum within seconds. */
const SMALL = 3_000;
const DEFAULT_ROUNDS = 400;

function itemMasses(size: number, scenarios: readonly Scenario[]): Float64Array {
  const x = new Float64Array(size);
  for (const { probability, grants } of scenarios)
    for (const { items } of grants) for (const item of items) x[item] += probability;
  return x;
}

/** The solver's masses as scenarios of one grant, in which no valuation has more than her probability. */
function withinValuations(model: AuctionModel, grants: readonly Grant[], masses: ArrayLike<number>): Scenario[] {
  const total = new Float64Array(model.probability.length);
  for (let j = 0; j < grants.length; j++) total[grants[j].valuation] += Math.max(masses[j], 0);
  return grants.flatMap((grant, j) => {
    const probability = masses[j] * Math.min(1, model.probability[grant.valuation] / total[grant.valuation]);
    return masses[j] > 0 ? [{ probability, grants: [grant] }] : [];
  });
}

/** Shrinks each grant by the least factor among its items. */
const shrink = (scenarios: readonly Scenario[], factors: Float64Array): Scenario[] =>
  scenarios.map(({ probability, grants }) => ({
    probability: probability * grants[0].items.reduce((least, item) => Math.min(least, factors[item]), 1),
    grants,
  }));

export async function solveConfiguration(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<Configuration> {
  const constraints = constraintsOf(model);
  const { grants: first, isRare, rare, unit } = favourites(model);
  const comes = new Float64Array(constraints.size);
  model.bidderOf.forEach((t, k) => {
    for (let item = model.itemStart[t]; item < model.itemStart[t + 1]; item++) comes[item] += model.probability[k];
  });
  const crowding = rowLoads(knownRows(constraints), comes);
  let { rows } = selectRows(knownRows(constraints), (row) => crowding[row] > knownRows(constraints).capacity[row]);
  const exact = limits.gap === 0 || comes.reduce((sum, _, item) => sum + countNonzeros(rows, item), 0) <= SMALL;
  const gap = limits.gap ?? (exact ? 0 : DEFAULT_GAP);
  const separator = new Separator(constraints, pacer);
  const master = exact ? await simplexMaster(model, rows, pacer) : gradientMaster(model, rows);
  const cuts: Cut[] = [];
  let upperBound = Infinity;
  try {
    for (const grant of first) if (grant.worth > 0 && !isRare[grant.valuation]) master.add(grant);
    for (let round = 1; ; round++) {
      const { grants, masses, duals } = await master.solve();
      const itemPrices = elementPrices(rows, duals);
      const held = new Float64Array(model.probability.length);
      for (const { valuation, worth, items } of grants)
        held[valuation] = Math.max(
          held[valuation],
          items.reduce((left, item) => left - itemPrices[item], worth),
        );
      let bound = duals.reduce((sum, dual, row) => sum + dual * rows.capacity[row], 0);
      let grown = false;
      demandAll(model, itemPrices, (valuation, items, surplus) => {
        bound += model.probability[valuation] * surplus;
        if (
          !isRare[valuation] &&
          surplus > held[valuation] + 1e-10 * unit &&
          master.add(grantOf(model, valuation, items))
        )
          grown = true;
      });
      upperBound = Math.min(upperBound, bound);

      const raw = [...withinValuations(model, grants, masses), ...rare];
      const x = itemMasses(constraints.size, raw);
      const last = round >= (limits.rounds ?? (exact ? Infinity : DEFAULT_ROUNDS));
      const close = (scenarios: readonly Scenario[]) => planValue(scenarios) >= (1 - gap) * upperBound;
      if (last || (exact && !grown) || close(shrink(raw, shrinkFactors(rows, x)))) {
        const broken = separator.broken(x);
        const fresh = separator.fresh(broken);
        const scenarios = shrink(raw, separator.repair(x, broken));
        if (last || close(scenarios) || (exact && !grown && fresh.length === 0))
          return { scenarios, upperBound, cuts, itemPrices };
        cuts.push(...fresh);
        master.addCuts(fresh);
        rows = withCuts(rows, fresh);
      }
      if (pacer.due) await pacer.pause('Planning the auction');
    }
  } finally {
    master.dispose();
  }
}
