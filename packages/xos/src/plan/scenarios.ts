// Under a matroid, τ prices whole bundles, so the plan must say which grants happen together. A column is a feasible
// allocation; the weights sum to at most 1, and to at most its probability for each valuation. At the optimum this is
// the paper's prophet, who chooses the correlation. With a fee μ ≥ 0 on each valuation, no prophet beats
// Σ p·μ + the best allocation net of fees, which the integer program bounds.
import { randomStream } from '@prophet/core/internal';
import { Lines, type Pacer, Program } from '@prophet/lp/internal';
import type { AuctionModel } from '../auction';
import { allocate } from './allocate';
import { type Limits, solveConfiguration } from './configuration';
import { type AuctionPlan, favourites, type Grant, keyOf, planValue, type Scenario, totalWorth } from './grant';
import { deal, improvise } from './heuristics';

/** Up to this many terms in all clauses, the integer programs are quick enough to reach the optimum. */
const SMALL = 300;
const DEFAULT_GAP = 0.01;
/** The default budget, in which a round costs the number of terms. */
const WORK = 5e5;
const TRIES_PER_ROUND = 12;
const MAX_NODES = 200;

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

export async function generateScenarios(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<AuctionPlan> {
  const { grants: alone, unit, isRare, rare } = favourites(model);
  const terms = model.clauses.flat().reduce((sum, { items }) => sum + items.length, 0);
  const gap = Math.max(limits.gap ?? (terms <= SMALL ? 0 : DEFAULT_GAP), 1e-9);
  const rounds = limits.rounds ?? Math.min(2000, Math.ceil(WORK / (terms + 1)));
  // An integer program takes far longer than a round, and more so on a larger auction.
  const programRounds = terms <= SMALL ? 0 : terms / 20;
  const relaxed = await solveConfiguration(model, {}, pacer);
  let { upperBound } = relaxed;

  const count = model.probability.length;
  const columns: (readonly Grant[])[] = [];
  const known = new Set<string>();
  const program = await Program.create();
  function add(allocations: readonly (readonly Grant[])[]): number {
    const lines = new Lines();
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
    const rows = new Lines();
    for (const limit of [...model.probability, 1]) rows.closeRow(limit);
    program.addRows(rows);
    add(alone.filter(({ valuation, worth }) => worth > 0 && !isRare[valuation]).map((grant) => [grant]));
    add(deal(model, relaxed.scenarios, Math.min(4 * count, 400)));
    for (let round = 1; ; round++) {
      const { primal, duals } = await program.solve(pacer, 'Generating scenarios');
      const scenarios = repair(model, columns, primal);
      const close = () => planValue(scenarios) >= (1 - gap) * upperBound;
      if (close() || round >= rounds) return { scenarios, upperBound };

      const fees = duals.map((dual) => Math.max(dual, 0) * unit);
      const improves = (grants: readonly Grant[]) =>
        grants.reduce((net, { worth, valuation }) => net + worth - fees[valuation], 0) > fees[count] + 1e-9 * unit;
      const random = randomStream(0, round);
      const tried = Array.from({ length: TRIES_PER_ROUND }, () => improvise(model, fees, relaxed.itemPrices, random));
      if (add(tried.filter(improves)) === 0 && round + programRounds <= rounds) {
        const candidates = alone
          .filter(({ valuation }) => !isRare[valuation])
          .map(({ valuation }) => ({ valuation, fee: fees[valuation] }));
        const { grants, bound } = await allocate(model, candidates, relaxed.cuts, pacer, { nodes: MAX_NODES });
        const paid = candidates.reduce((sum, { valuation, fee }) => sum + model.probability[valuation] * fee, 0);
        upperBound = Math.min(upperBound, paid + Math.max(bound, 0) + planValue(rare));
        if (close() || add([grants].filter(improves)) === 0) return { scenarios, upperBound };
        round += programRounds;
      }
      if (pacer.due) await pacer.pause('Generating scenarios', round / rounds);
    }
  } finally {
    program.dispose();
  }
}
