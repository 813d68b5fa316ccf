import {
  type AgentSpec,
  bestInHindsight,
  createPolicy,
  type Decision,
  drawArrivals,
  drawCancellations,
  evaluate,
  explainPi,
  type PolicyOptions,
  type Pricing,
  type Problem,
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
import { toNumber } from '../explore/lanes';
import type { Posed } from '../gallery/example';
import { summarise } from './summary';

interface Input {
  readonly text: string | Uint8Array;
  readonly seed: number;
  readonly options?: Posed['options'];
  readonly truth?: Posed['truth'];
  readonly rivals?: Record<string, Posed>;
}

export interface Step extends Decision {
  readonly value: number;
  /** The largest terms of her π, and how many there are in all. */
  readonly terms: readonly { agent: string; amount: number }[];
  readonly termCount: number;
  /** The bookings that were cancelled just before she came. */
  readonly cancelled: readonly string[];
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

/** One draw under the paper's prices. */
async function playOnce(file: ProblemFile, pricing: Pricing, real: Problem, seed: number) {
  const arrivals = drawArrivals(real, seed);
  const leaving = drawCancellations(real, seed);
  const times = new Map(file.agents.map(({ id, at }) => [id, toNumber(at, -Infinity)]));
  const run = startRun(await createPolicy(pricing, 'threshold'));
  const paid = new Map((file.held ?? []).map(({ id }) => [id, 0]));
  const steps: Step[] = [];
  let next = 0;
  function cancelUntil(time: number): string[] {
    const gone: string[] = [];
    for (; next < leaving.length && toNumber(leaving[next].at, 0) <= time; next++)
      if (paid.delete(leaving[next].id)) gone.push(run.cancel(leaving[next].id).id);
    return gone;
  }
  for (const arrival of arrivals) {
    const cancelled = cancelUntil(times.get(arrival.agent) ?? -Infinity);
    const decision = run.decide(arrival);
    if (decision.accepted) paid.set(decision.id, decision.price ?? 0);
    const terms = steps.length < STEPS_SHOWN && explainPi(pricing, arrival.agent);
    if (terms)
      steps.push({
        ...decision,
        value: arrival.value,
        terms: terms.slice(0, SMALL),
        termCount: terms.length,
        cancelled,
      });
  }
  cancelUntil(Infinity);
  const payments = [...paid.values()].reduce((sum, each) => sum + each, 0);
  return {
    arrivals,
    steps,
    cancelled: leaving.map(({ id }) => id),
    ours: { accepted: [...run.accepted], welfare: run.welfare, payments },
  };
}

async function rivalOf([name, { file, options, truth }]: [string, Posed]) {
  const pricing = await price(parseProblem(file), options);
  const { threshold } = await evaluate(pricing, {
    policies: ['threshold'],
    exact: true,
    truth: truth && parseProblem(truth),
  });
  return {
    name,
    isWrong: truth !== undefined,
    mean: threshold.mean,
    payments: threshold.payments?.mean ?? 0,
    certificate: pricing.certificate,
  };
}

async function solveSelection(file: ProblemFile, input: Input, work: PolicyOptions) {
  const { seed, options, rivals = {} } = input;
  const problem = parseProblem(file);
  const truth = input.truth && parseProblem(input.truth);
  const pricing = await price(problem, { ...work, ...options });
  const size = problem.ids.length;
  const { arrivals, steps, cancelled, ours } = await playOnce(file, pricing, truth ?? problem, seed);
  const hindsight =
    size <= HINDSIGHT_AGENTS ? await bestInHindsight(truth ?? problem, arrivals, { ...work, cancelled }) : undefined;

  const sampling = {
    ...work,
    seed,
    truth,
    runs: Math.max(10, Math.min(size <= SMALL ? 4000 : 1000, Math.floor(1e6 / (size + 1)))),
  };
  const results = await evaluate(pricing, sampling);
  if (!results.prophet && size <= 10 * SMALL)
    Object.assign(results, await evaluate(pricing, { ...sampling, policies: ['prophet'] }));
  if (!results['start-over'] && size <= SMALL && pricing.certificate.d2?.upper === 1) {
    Object.assign(results, await ifSmall(evaluate(pricing, { ...sampling, policies: ['start-over'] })));
  }
  const isListed = file.agents.every(({ values }) => Array.isArray(values));
  const exact =
    size <= SMALL && isListed ? await ifSmall(evaluate(pricing, { policies: ['prophet'], exact: true, truth })) : {};
  const models = await Promise.all(Object.entries(rivals).map(rivalOf));

  const { certificate, witness } = pricing;
  const reach = arrivals.length > STEPS_SHOWN ? problem.ids.indexOf(steps[STEPS_SHOWN - 1].id) + SMALL : size;
  const proof = new Set(witness ? [witness.blocked, ...witness.blockers.slice(0, SMALL)] : []);
  return {
    kind: 'selection' as const,
    isWrong: truth !== undefined,
    certificate,
    witness: witness && { ...witness, agents: file.agents.filter(({ id }) => proof.has(id)) },
    agents: file.agents.slice(0, reach) as readonly AgentSpec[],
    network:
      file.matroid?.type === 'graphic' && size <= SMALL
        ? { edges: file.matroid.edges, conflicts: file.conflicts ?? [] }
        : undefined,
    steps,
    arrivals: arrivals.length,
    ours,
    cancelled,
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
