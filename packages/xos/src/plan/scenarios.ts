// Under a matroid, τ prices whole bundles, so the plan must say which grants happen together. A column is a feasible
// allocation; the weights form a distribution that uses no valuation more often than it occurs. At the optimum this is
// the paper's prophet, who chooses the correlation. With a fee μ ≥ 0 on each valuation, no prophet beats
// Σ p·μ + the best allocation net of fees, which the integer program bounds.
import { randomStream } from '@prophet/core/internal/market';
import { Program, SparseMatrix } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { allocate } from './allocate';
import { type Limits, solveConfiguration } from './configuration';
import { deal } from './deal';
import {
  type AuctionPlan,
  demandAll,
  favourites,
  type Grant,
  keyOf,
  planValue,
  type Scenario,
  totalWorth,
} from './grant';
import { LocalSearch } from './search';

/** Up to this many terms in all clauses, the integer programs are quick enough to reach the optimum. */
const SMALL = 300;
const DEFAULT_GAP = 0.01;
/** The default budget of a larger auction, in which a round costs the number of valuations. */
const WORK = 8000;
const TRIES_PER_ROUND = 12;
const MAX_NODES = 200;
/** The default budget of the master, in which a simplex step costs the number of valuations. */
const MASTER_WORK = 4e6;
/** While the plan is further than this from the bound, the default budgets are twice as large. */
const FAR = 0.04;
const STAGE = 'Generating scenarios';

/** Lowers the weights until they keep every limit. */
function repair(model: AuctionModel, columns: readonly (readonly Grant[])[], weights: Float64Array): Scenario[] {
  const used = new Float64Array(model.probability.length);
  const positive = columns
    .map((grants, j) => ({ probability: weights[j], grants }))
    .filter(({ probability }) => probability > 0);
  for (const { probability, grants } of positive) for (const { valuation } of grants) used[valuation] += probability;
  const fit = (least: number, { valuation }: Grant) => Math.min(least, model.probability[valuation] / used[valuation]);
  const all = [
    ...positive.map(({ probability, grants }) => ({ probability: probability * grants.reduce(fit, 1), grants })),
    ...favourites(model).rare,
  ];
  const total = all.reduce((sum, { probability }) => sum + probability, 0);
  return all.map(({ probability, grants }) => ({ probability: probability / Math.max(total, 1), grants }));
}

/** Improves each allocation in turn, raising the fee of a valuation that is being used too often, and lowering the others. */
function balance(
  model: AuctionModel,
  allocations: readonly Grant[][],
  search: LocalSearch,
  fees: Float64Array,
  pacer: Pacer,
): Grant[][] {
  const steps = favourites(model).grants.map(({ worth }) => 0.01 * worth);
  return allocations.map((start, done) => {
    pacer.tick(STAGE, done / allocations.length);
    const grants = search.improve(start, fees);
    for (const { valuation } of grants) fees[valuation] += steps[valuation];
    for (let k = 0; k < fees.length; k++) fees[k] = Math.max(0, fees[k] - steps[k] * model.probability[k]);
    return grants;
  });
}

export async function generateScenarios(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<AuctionPlan> {
  const { grants: alone, unit, isRare, rare } = favourites(model);
  const terms = model.clauses.flat().reduce((sum, { items }) => sum + items.length, 0);
  const gap = Math.max(limits.gap ?? (terms <= SMALL ? 0 : DEFAULT_GAP), 1e-9);
  const rounds = limits.rounds ?? (terms <= SMALL ? 2000 : Math.ceil(WORK / model.probability.length));
  // An integer program takes far longer than a round, and more so on a larger auction.
  const programRounds = terms <= SMALL ? 0 : terms / 10;
  const relaxed = await solveConfiguration(model, {}, pacer);
  let { upperBound } = relaxed;

  const random = randomStream(0, 0);
  const search = new LocalSearch(model, relaxed.itemPrices, random);
  const count = model.probability.length;
  const columns: (readonly Grant[])[] = [];
  const known = new Set<string>();
  const program = await Program.create();
  function add(allocations: readonly (readonly Grant[])[]): number {
    const lines = new SparseMatrix();
    for (const grants of allocations) {
      if (grants.length === 0 || known.size === known.add(grants.map(keyOf).sort().join(';')).size) continue;
      for (const { valuation } of grants) lines.put(valuation);
      lines.put(count);
      lines.closeColumn(totalWorth(grants) / unit, Infinity);
      columns.push(grants);
    }
    program.addColumns(lines);
    return lines.count;
  }

  try {
    const rows = new SparseMatrix();
    for (const limit of [...model.probability, 1]) rows.closeRow(limit);
    program.addRows(rows);
    add(alone.filter(({ valuation, worth }) => worth > 0 && !isRare[valuation]).map((grant) => [grant]));
    const centre = new Float64Array(count);
    demandAll(model, relaxed.itemPrices, (valuation, _, surplus) => {
      centre[valuation] = surplus;
    });
    add(balance(model, deal(model, relaxed.scenarios, Math.min(4 * count, 400)), search, centre, pacer));
    for (let round = 1; ; round++) {
      const { primal, duals } = await program.solve(pacer, STAGE);
      const scenarios = repair(model, columns, primal);
      const close = () => planValue(scenarios) >= (1 - gap) * upperBound;
      const far = planValue(scenarios) < (1 - FAR) * upperBound;
      const spent = Math.max(round / rounds, (program.steps * count) / MASTER_WORK) >= (far ? 2 : 1);
      if (close() || (limits.rounds === undefined ? spent : round >= rounds)) return { scenarios, upperBound };

      const fees = duals.map((dual) => Math.max(dual, 0) * unit);
      const improves = (grants: readonly Grant[]) =>
        grants.reduce((net, { worth, valuation }) => net + worth - fees[valuation], 0) > fees[count] + 1e-9 * unit;
      // The master's fees swing widely, so most searches use a blend with their running mean.
      for (let k = 0; k < count; k++) centre[k] += 0.05 * (fees[k] - centre[k]);
      const smooth = centre.map((mean, k) => 0.8 * mean + 0.2 * fees[k]);
      const tried = Array.from({ length: TRIES_PER_ROUND }, (_, i) =>
        search.improve(scenarios[Math.floor(random() * scenarios.length)]?.grants ?? [], i % 4 === 0 ? fees : smooth),
      );
      if (add(tried.filter(improves)) === 0 && round + programRounds <= rounds) {
        const candidates = alone
          .filter(({ valuation }) => !isRare[valuation])
          .map(({ valuation }) => ({ valuation, fee: fees[valuation] }));
        const { grants, bound } = await allocate(model, candidates, relaxed.cuts, pacer, {
          nodes: MAX_NODES,
          searches: terms <= SMALL ? 50 : 1,
          stage: STAGE,
        });
        const paid = candidates.reduce((sum, { valuation, fee }) => sum + model.probability[valuation] * fee, 0);
        upperBound = Math.min(upperBound, paid + Math.max(bound, 0) + planValue(rare));
        if (close() || add([grants].filter(improves)) === 0) return { scenarios, upperBound };
        round += programRounds;
      }
      if (pacer.due) await pacer.pause(STAGE, Math.min(1, round / rounds));
    }
  } finally {
    program.dispose();
  }
}
