import {
  type AgentSpec,
  bestInHindsight,
  createPolicy,
  type Decision,
  drawArrivals,
  evaluate,
  explainPi,
  type PolicyOptions,
  type ProblemFile,
  ProphetError,
  parseProblem,
  price,
  type Result,
  startRun,
} from '@prophet/core';
import {
  type AuctionFile,
  createAuctionPolicy,
  drawBids,
  evaluateAuction,
  parseAuction,
  priceAuction,
  startAuction,
} from '@prophet/xos';
import { summarise } from './summary';

interface Input {
  readonly text: string | Uint8Array;
  readonly seed: number;
  readonly rivals?: Record<string, object>;
}

export interface Step extends Decision {
  readonly value: number;
  /** The largest terms of her π, and how many there are in all. */
  readonly terms: readonly { agent: string; amount: number }[];
  readonly termCount: number;
}

/** A large problem is stepped through only this far. */
const STEPS_SHOWN = 200;
const CLAUSES_SHOWN = 12;
const HINDSIGHT_AGENTS = 5000;
const SMALL = 30;

/** What is left out when the problem is too large for it. */
async function ifSmall(work: Promise<Record<string, Result>>): Promise<Record<string, Result>> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ProphetError && error.code === 'too-large') return {};
    throw error;
  }
}

async function solveSelection(file: ProblemFile, { seed, rivals = {} }: Input, work: PolicyOptions) {
  const problem = parseProblem(file);
  const pricing = await price(problem, work);
  const size = problem.ids.length;
  const arrivals = drawArrivals(problem, seed);
  const run = startRun(await createPolicy(pricing, 'threshold'));
  const steps: Step[] = [];
  for (const arrival of arrivals) {
    const decision = run.decide(arrival);
    const terms = steps.length < STEPS_SHOWN && explainPi(pricing, arrival.agent);
    if (terms) steps.push({ ...decision, value: arrival.value, terms: terms.slice(0, SMALL), termCount: terms.length });
  }
  const hindsight = size <= HINDSIGHT_AGENTS ? await bestInHindsight(problem, arrivals, work) : undefined;

  const sampling = {
    ...work,
    seed,
    runs: Math.max(10, Math.min(size <= SMALL ? 4000 : 1000, Math.floor(1e6 / (size + 1)))),
  };
  const results = await evaluate(pricing, sampling);
  if (!results.prophet && size <= 10 * SMALL)
    Object.assign(results, await evaluate(pricing, { ...sampling, policies: ['prophet'] }));
  if (!results['start-over'] && size <= SMALL && pricing.certificate.d2?.upper === 1) {
    Object.assign(results, await ifSmall(evaluate(pricing, { ...sampling, policies: ['start-over'] })));
  }
  const exact = size <= SMALL ? await ifSmall(evaluate(pricing, { policies: ['prophet'], exact: true })) : {};
  const models: { name: string; welfare: number }[] = [];
  for (const [name, rival] of Object.entries(rivals)) {
    const { threshold } = await evaluate(await price(parseProblem(rival)), { policies: ['threshold'], exact: true });
    models.push({ name, welfare: threshold.mean });
  }

  const { certificate, witness } = pricing;
  const reach = arrivals.length > STEPS_SHOWN ? problem.ids.indexOf(steps[STEPS_SHOWN - 1].id) + SMALL : size;
  const proof = new Set(witness ? [witness.blocked, ...witness.blockers.slice(0, SMALL)] : []);
  return {
    kind: 'selection' as const,
    certificate,
    witness: witness && { ...witness, agents: file.agents.filter(({ id }) => proof.has(id)) },
    agents: file.agents.slice(0, reach) as readonly AgentSpec[],
    network:
      file.matroid?.type === 'graphic' && size <= SMALL
        ? { edges: file.matroid.edges, conflicts: file.conflicts ?? [] }
        : undefined,
    steps,
    arrivals: arrivals.length,
    ours: { accepted: [...run.accepted], welfare: run.welfare },
    hindsight,
    models,
    exactProphet: exact.prophet?.mean as number | undefined,
    comparison: summarise(results),
  };
}

async function solveAuction(file: AuctionFile, { seed }: Input, work: PolicyOptions) {
  const auction = parseAuction(file);
  const pricing = await priceAuction(auction, work);
  const run = startAuction(await createAuctionPolicy(pricing));
  const bids = drawBids(auction, seed);
  const steps = bids.slice(0, STEPS_SHOWN).map((bid) => ({
    clauses: bid.clauses.slice(0, CLAUSES_SHOWN),
    clauseCount: bid.clauses.length,
    items: run.quote({ agent: bid.agent }).items,
    ...run.decide(bid),
  }));
  const runs = Math.max(10, Math.min(2000, Math.floor(4e5 / (auction.items.length + 1))));
  const comparison = summarise(await evaluateAuction(pricing, { ...work, seed, runs }));
  const witness = pricing.witness && { ...pricing.witness, agents: [] };
  return {
    kind: 'auction' as const,
    certificate: pricing.certificate,
    witness,
    steps,
    arrivals: bids.length,
    comparison,
  };
}

export type SolvedSelection = Awaited<ReturnType<typeof solveSelection>>;
export type SolvedAuction = Awaited<ReturnType<typeof solveAuction>>;

export async function solve(input: Input, work: PolicyOptions): Promise<SolvedSelection | SolvedAuction> {
  let file: ProblemFile | AuctionFile;
  try {
    file = JSON.parse(input.text as string);
  } catch (error) {
    parseProblem(input.text); // It says where the fault is.
    throw error;
  }
  return file?.kind === 'auction' ? solveAuction(file, input, work) : solveSelection(file, input, work);
}
