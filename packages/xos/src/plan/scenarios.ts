// Under a matroid, τ prices whole bundles, so the plan must say which assignments happen together. A column is a feasible
// allocation; the weights form a distribution that uses no valuation more often than it occurs. At the optimum this is
// the paper's prophet, who chooses the correlation. With a fee μ ≥ 0 on each valuation, no prophet beats
// Σ p·μ + the best allocation net of fees, which the integer program bounds.
import { randomStream } from '@prophet/core/internal/sampling';
import { type AuctionPlan, type Configuration, type Limits, planValue } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { allocate } from './allocate';
import { type Allocation, demandAll, favourites, planBundles } from './assignment';
import { deal } from './deal';
import { type MasterSolution, ScenarioMaster } from './scenario-master';
import { LocalSearch } from './search';

/**
 * Up to this many terms in all clauses, the integer programs are quick enough to reach the optimum. The limits on
 * rounds, and on searches that add a matroid's rows, then only stop a rare hard case from running for minutes.
 */
const SMALL = { terms: 300, rounds: 2000, searches: 50 };
/** The last percent of a larger auction takes longer than all the rest. */
const DEFAULT_GAP = 0.01;
/** The solver cannot tell a smaller gap from none. */
const LEAST_GAP = 1e-9;
/** The default budgets, in which a round and a simplex step each cost the number of valuations. More narrows the gap. */
const WORK = { rounds: 8000, steps: 4e6 };
/** While the plan is further than this from the bound, more time is worth spending, and the budgets are doubled. */
const FAR = 0.04;
/** An integer program takes about as long as a round for this many terms. Fewer makes it rarer, and the bound looser. */
const TERMS_PER_ROUND = 10;
/** The nodes of one integer search. More tighten its bound, and take time from the rounds. */
const MAX_NODES = 200;
/** The first allocations. More start the master nearer the optimum, and slow each of its steps. */
const DEALS = { perValuation: 4, most: 400 };
/** While those are made, a fee moves by this share of the worth. More corrects overuse sooner, and overshoots further. */
const FEE_STEP = 0.01;
/** The searches of a round. More give the master more columns for each solve, but at the same stale fees. */
const TRIES_PER_ROUND = 12;
/**
 * The master's fees swing widely, so all but one search in `rawEvery` use a blend with their running mean. Smoother
 * fees find columns that last, and raw ones find columns that improve the plan at once.
 */
const SMOOTHING = { meanStep: 0.05, ofMean: 0.8, ofLatest: 0.2, rawEvery: 4 };
const STAGE = 'Generating scenarios';

/** How far planning goes. */
function budgetOf(model: AuctionModel, limits: Limits) {
  const valuations = model.probability.length;
  const terms = model.clauses.flat().reduce((sum, { items }) => sum + items.length, 0);
  const small = terms <= SMALL.terms;
  const rounds = limits.rounds ?? (small ? SMALL.rounds : Math.ceil(WORK.rounds / valuations));
  return {
    gap: limits.gap ?? (small ? 0 : DEFAULT_GAP),
    rounds,
    /** What an integer program costs, in rounds. */
    programRounds: small ? 0 : terms / TERMS_PER_ROUND,
    searches: small ? SMALL.searches : 1,
    isSpent(round: number, steps: number, far: boolean): boolean {
      if (limits.rounds !== undefined) return round >= rounds;
      return Math.max(round / rounds, (steps * valuations) / WORK.steps) >= (far ? 2 : 1);
    },
  };
}

/** Proposes allocations by local search, which is quick and proves nothing. */
class Proposer {
  private readonly random = randomStream(0, 0);
  private readonly search: LocalSearch;
  /** They begin as the surpluses at the configuration LP's prices. */
  private readonly meanFees: Float64Array;

  constructor(
    private readonly model: AuctionModel,
    private readonly relaxed: Configuration,
  ) {
    this.search = new LocalSearch(model, relaxed.itemPrices, this.random);
    this.meanFees = new Float64Array(model.probability.length);
    demandAll(model, relaxed.itemPrices, (valuation, _, surplus) => {
      this.meanFees[valuation] = surplus;
    });
  }

  /** Deals the configuration LP into allocations and improves each, raising the fees of valuations that are overused. */
  first(pacer: Pacer): Allocation[] {
    const { model, meanFees: fees } = this;
    const steps = favourites(model).assignments.map(({ worth }) => FEE_STEP * worth);
    const dealt = deal(model, this.relaxed.scenarios, Math.min(DEALS.perValuation * fees.length, DEALS.most));
    return dealt.map((start, done) => {
      pacer.tick(STAGE, done / dealt.length);
      const allocation = this.search.improve(start, fees);
      for (const { valuation } of allocation) fees[valuation] += steps[valuation];
      for (let k = 0; k < fees.length; k++) fees[k] = Math.max(0, fees[k] - steps[k] * model.probability[k]);
      return allocation;
    });
  }

  /** Searches from some of the plan's own allocations. */
  next({ scenarios, fees }: MasterSolution): Allocation[] {
    const { meanFees } = this;
    for (let k = 0; k < fees.length; k++) meanFees[k] += SMOOTHING.meanStep * (fees[k] - meanFees[k]);
    const smooth = meanFees.map((mean, k) => SMOOTHING.ofMean * mean + SMOOTHING.ofLatest * fees[k]);
    return Array.from({ length: TRIES_PER_ROUND }, (_, i) => {
      const start = scenarios[Math.floor(this.random() * scenarios.length)]?.assignments ?? [];
      return this.search.improve(start, i % SMOOTHING.rawEvery === 0 ? fees : smooth);
    });
  }
}

/** The best allocation net of the fees, by the integer program, and the upper bound that it proves. */
async function proveBound(
  model: AuctionModel,
  { cuts }: Configuration,
  fees: Float64Array,
  searches: number,
  pacer: Pacer,
) {
  const { common, rare } = favourites(model);
  const candidates = common.map(({ valuation }) => ({ valuation, fee: fees[valuation] }));
  const best = await allocate(model, candidates, cuts, pacer, { nodes: MAX_NODES, searches, stage: STAGE });
  const paid = candidates.reduce((sum, { valuation, fee }) => sum + model.probability[valuation] * fee, 0);
  return { allocation: best.assignments, bound: paid + Math.max(best.bound, 0) + planValue(rare) };
}

export async function generateScenarios(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<AuctionPlan> {
  const { gap, rounds, programRounds, searches, isSpent } = budgetOf(model, limits);
  const relaxed = await planBundles(model, {}, pacer);
  const proposer = new Proposer(model, relaxed);
  const master = await ScenarioMaster.create(model);
  let { upperBound } = relaxed;
  try {
    master.add(favourites(model).common.map((assignment) => [assignment]));
    master.add(proposer.first(pacer));
    for (let round = 1; ; round++) {
      if (pacer.due) await pacer.pause(STAGE, Math.min(1, round / rounds));
      const solution = await master.solve(pacer, STAGE);
      const { scenarios, fees, improves } = solution;
      const within = (share: number) => planValue(scenarios) >= (1 - Math.max(share, LEAST_GAP)) * upperBound;
      if (within(gap) || isSpent(round, master.steps, !within(FAR))) return { scenarios, upperBound, gap };

      const proposed = master.add(proposer.next(solution).filter(improves));
      if (proposed > 0 || round + programRounds > rounds) continue;

      const { allocation, bound } = await proveBound(model, relaxed, fees, searches, pacer);
      upperBound = Math.min(upperBound, bound);
      const found = master.add([allocation].filter(improves));
      if (within(gap) || found === 0) return { scenarios, upperBound, gap };
      round += programRounds;
    }
  } finally {
    master.dispose();
  }
}
