// The configuration LP: a column for each valuation and feasible bundle, under the rows of the relaxation on items.
// Columns come from demand queries at the row prices. The same queries give the bound: for any prices λ ≥ 0, no
// prophet beats λ·capacity + Σ p·(the best surplus at those prices).
import { constraintsOf } from '@prophet/core/internal/market';
import {
  type Cut,
  countNonzeros,
  elementPrices,
  fillableRows,
  knownRows,
  type Rows,
  shrinkFactors,
  withCuts,
} from '@prophet/lp/internal/model';
import { DEFAULT_GAP, Separator } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import {
  type Assignment,
  type AuctionPlan,
  assign,
  demandAll,
  favourites,
  planValue,
  type Scenario,
} from './assignment';
import { gradientMaster } from './gradient-master';
import { type Master, simplexMaster } from './master';

export interface Limits {
  /** Stop when the plan is within this share of the bound. Undefined leaves it to the size of the auction. */
  readonly gap?: number;
  readonly rounds?: number;
}

export interface Configuration extends AuctionPlan {
  readonly cuts: Cut[];
  readonly itemPrices: Float64Array;
}

/** Up to this many nonzeros in the items' rows, HiGHS finds the optimum within seconds, which beats stopping at a gap. */
const SMALL = 3_000;
/** Where the primal-dual method gives up. More rounds narrow the gap ever more slowly. */
const DEFAULT_ROUNDS = 400;
/** A new column must gain this share of the unit of money. Less would chase the solver's noise, and more leave a gap. */
const LEAST_GAIN = 1e-10;

function itemMasses(size: number, scenarios: readonly Scenario[]): Float64Array {
  const x = new Float64Array(size);
  for (const { probability, assignments } of scenarios)
    for (const { items } of assignments) for (const item of items) x[item] += probability;
  return x;
}

/** The solver's masses as scenarios of one assignment, in which no valuation has more than her probability. */
function withinValuations(
  model: AuctionModel,
  assignments: readonly Assignment[],
  masses: ArrayLike<number>,
): Scenario[] {
  const total = new Float64Array(model.probability.length);
  for (let j = 0; j < assignments.length; j++) total[assignments[j].valuation] += Math.max(masses[j], 0);
  return assignments.flatMap((assignment, j) => {
    const probability = masses[j] * Math.min(1, model.probability[assignment.valuation] / total[assignment.valuation]);
    return masses[j] > 0 ? [{ probability, assignments: [assignment] }] : [];
  });
}

/** Shrinks each assignment by the least factor among its items. */
const shrink = (scenarios: readonly Scenario[], factors: Float64Array): Scenario[] =>
  scenarios.map(({ probability, assignments }) => ({
    probability: probability * assignments[0].items.reduce((least, item) => Math.min(least, factors[item]), 1),
    assignments,
  }));

/** The rows that the bidders could overfill. */
function startingRows(model: AuctionModel): Rows {
  const comes = new Float64Array(model.ids.length);
  model.bidderOf.forEach((t, k) => {
    for (let item = model.itemStart[t]; item < model.itemStart[t + 1]; item++) comes[item] += model.probability[k];
  });
  return fillableRows(knownRows(constraintsOf(model)), comes).rows;
}

/** Asks each valuation for her best bundle. It returns Σ p·surplus, and the bundles that beat her present `columns`. */
function queryDemand(model: AuctionModel, columns: readonly Assignment[], itemPrices: Float64Array) {
  const { isRare, unit } = favourites(model);
  const held = new Float64Array(model.probability.length);
  for (const { valuation, worth, items } of columns) {
    const surplus = items.reduce((left, item) => left - itemPrices[item], worth);
    held[valuation] = Math.max(held[valuation], surplus);
  }
  const better: Assignment[] = [];
  let expectedSurplus = 0;
  demandAll(model, itemPrices, (valuation, items, surplus) => {
    expectedSurplus += model.probability[valuation] * surplus;
    if (!isRare[valuation] && surplus > held[valuation] + LEAST_GAIN * unit)
      better.push(assign(model, valuation, items));
  });
  return { expectedSurplus, better };
}

/** Solves the master, and gives it the columns that its prices call for. The plan may still overfill rows. */
async function generateColumns(model: AuctionModel, master: Master, rows: Rows) {
  const { assignments, masses, duals } = await master.solve();
  const itemPrices = elementPrices(rows, duals);
  const { expectedSurplus, better } = queryDemand(model, assignments, itemPrices);
  let added = 0;
  for (const assignment of better) added += Number(master.add(assignment));
  return {
    draft: [...withinValuations(model, assignments, masses), ...favourites(model).rare],
    bound: duals.reduce((sum, dual, row) => sum + dual * rows.capacity[row], expectedSurplus),
    itemPrices,
    added,
  };
}

export async function solveConfiguration(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<Configuration> {
  const start = startingRows(model);
  const nonzeros = model.ids.reduce((sum, _, item) => sum + countNonzeros(start, item), 0);
  const exact = limits.gap === 0 || nonzeros <= SMALL;
  const gap = limits.gap ?? (exact ? 0 : DEFAULT_GAP);
  const rounds = limits.rounds ?? (exact ? Infinity : DEFAULT_ROUNDS);
  const { common } = favourites(model);
  const separator = new Separator(constraintsOf(model), pacer);
  const master = exact ? await simplexMaster(model, start, pacer) : gradientMaster(model, start);
  const cuts: Cut[] = [];
  let rows = start;
  let upperBound = Infinity;
  const withinGap = (scenarios: readonly Scenario[]) => planValue(scenarios) >= (1 - gap) * upperBound;
  try {
    for (const assignment of common) master.add(assignment);
    for (let round = 1; ; round++) {
      if (pacer.due) await pacer.pause('Planning the auction');
      const { draft, bound, itemPrices, added } = await generateColumns(model, master, rows);
      upperBound = Math.min(upperBound, bound);

      // Looking for missing rows is slow, so it waits until the plan would do without them.
      const x = itemMasses(model.ids.length, draft);
      const [last, optimal] = [round >= rounds, exact && added === 0];
      if (!last && !optimal && !withinGap(shrink(draft, shrinkFactors(rows, x)))) continue;

      const broken = separator.broken(x);
      const fresh = separator.fresh(broken);
      const scenarios = shrink(draft, separator.repair(x, broken));
      if (last || withinGap(scenarios) || (optimal && fresh.length === 0))
        return { scenarios, upperBound, gap, cuts, itemPrices };
      cuts.push(...fresh);
      master.addCuts(fresh);
      rows = withCuts(rows, fresh);
    }
  } finally {
    master.dispose();
  }
}
