// The configuration LP: a column for each valuation and feasible bundle, under the rows of the relaxation on items.
// Columns come from demand queries at the row prices. The same queries give the bound: for any prices λ ≥ 0, no
// prophet beats λ·capacity + Σ p·(the best surplus at those prices).

import type { Pacer } from '../base/work';
import type { Constraints } from '../model/constraints';
import { knownRows } from '../model/constraints';
import { DEFAULT_GAP } from '../model/input';
import type { Cut, Rows } from '../model/rows';
import { countNonzeros, elementPrices, fillableRows, shrinkFactors, withCuts } from '../model/rows';
import { Separator } from '../model/separator';
import { gradientMaster } from './bundle-gradient';
import { simplexMaster } from './bundle-simplex';
import type { Assignment, AuctionPlan, BundleDemand, Master, Scenario } from './bundles';
import { planValue } from './bundles';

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
  demand: BundleDemand,
  assignments: readonly Assignment[],
  masses: ArrayLike<number>,
): Scenario[] {
  const total = new Float64Array(demand.probability.length);
  for (let j = 0; j < assignments.length; j++) total[assignments[j].valuation] += Math.max(masses[j], 0);
  return assignments.flatMap((assignment, j) => {
    const probability = masses[j] * Math.min(1, demand.probability[assignment.valuation] / total[assignment.valuation]);
    return masses[j] > 0 ? [{ probability, assignments: [assignment] }] : [];
  });
}

/** Shrinks each assignment by the least factor among its items. */
const shrink = (scenarios: readonly Scenario[], factors: Float64Array): Scenario[] =>
  scenarios.map(({ probability, assignments }) => ({
    probability: probability * assignments[0].items.reduce((least, item) => Math.min(least, factors[item]), 1),
    assignments,
  }));

/** Asks each valuation for her best bundle. It returns Σ p·surplus, and the bundles that beat her present `columns`. */
function queryDemand(demand: BundleDemand, columns: readonly Assignment[], itemPrices: Float64Array) {
  const held = new Float64Array(demand.probability.length);
  for (const { valuation, worth, items } of columns) {
    const surplus = items.reduce((left, item) => left - itemPrices[item], worth);
    held[valuation] = Math.max(held[valuation], surplus);
  }
  const better: Assignment[] = [];
  let expectedSurplus = 0;
  demand.query(itemPrices, (valuation, surplus, best) => {
    expectedSurplus += demand.probability[valuation] * surplus;
    if (best && surplus > held[valuation] + LEAST_GAIN * demand.unit) better.push(best());
  });
  return { expectedSurplus, better };
}

/** Solves the master, and gives it the columns that its prices call for. The plan may still overfill rows. */
async function generateColumns(demand: BundleDemand, master: Master, rows: Rows) {
  const { assignments, masses, duals } = await master.solve();
  const itemPrices = elementPrices(rows, duals);
  const { expectedSurplus, better } = queryDemand(demand, assignments, itemPrices);
  let added = 0;
  for (const assignment of better) added += Number(master.add(assignment));
  return {
    draft: [...withinValuations(demand, assignments, masses), ...demand.rare],
    bound: duals.reduce((sum, dual, row) => sum + dual * rows.capacity[row], expectedSurplus),
    itemPrices,
    added,
  };
}

export async function solveConfiguration(
  constraints: Constraints,
  demand: BundleDemand,
  limits: Limits,
  pacer: Pacer,
): Promise<Configuration> {
  const start = fillableRows(knownRows(constraints), demand.comes).rows;
  const nonzeros = demand.comes.reduce((sum, _, item) => sum + countNonzeros(start, item), 0);
  const exact = limits.gap === 0 || nonzeros <= SMALL;
  const gap = limits.gap ?? (exact ? 0 : DEFAULT_GAP);
  const rounds = limits.rounds ?? (exact ? Infinity : DEFAULT_ROUNDS);
  const { common } = demand;
  const separator = new Separator(constraints, pacer);
  const master = exact ? await simplexMaster(demand, start, pacer) : gradientMaster(demand, start);
  const cuts: Cut[] = [];
  let rows = start;
  let upperBound = Infinity;
  const withinGap = (scenarios: readonly Scenario[]) => planValue(scenarios) >= (1 - gap) * upperBound;
  try {
    for (const assignment of common) master.add(assignment);
    for (let round = 1; ; round++) {
      if (pacer.due) await pacer.pause('Planning the auction');
      const { draft, bound, itemPrices, added } = await generateColumns(demand, master, rows);
      upperBound = Math.min(upperBound, bound);

      // Looking for missing rows is slow, so it waits until the plan would do without them.
      const x = itemMasses(constraints.size, draft);
      const last = round >= rounds;
      const optimal = exact && added === 0;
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
