import type { WorkOptions } from '@prophet/lp';
import { Pacer } from '@prophet/lp/internal/work';
import { Budget, isTooLarge } from '../base/budget';
import { type Estimate, estimate } from '../base/estimate';
import { checkLimit, invalid, show } from '../base/faults';
import { checkSeed, drawRun } from '../game/draws';
import { expectExactly } from '../game/exact';
import { type Game, slotCount } from '../game/game';
import { expectProphet, samplingProphet } from '../game/prophet';
import { playDraw, type Seller } from '../game/seller';
import { buildStateGraph } from '../game/state-graph';
import { AgentSeller } from '../policies/agent-seller';
import { expectByPaths, rankOfFewPaths } from './paths';
import { allowForRare } from './rare';

/** How to compute an expectation: exactly, or by a seeded simulation. */
export interface SamplingOptions extends WorkOptions {
  /** Called when a policy is replaced or left out because of the problem's size. */
  onNotice?: (message: string) => void;
  /** Computes expectations exactly, which suits small problems. By default they are simulated. */
  exact?: boolean;
  /**
   * How many horizons to simulate, from 2 to 10,000,000. By default 1,000, but fewer on more than 5,000 slots.
   * Every policy meets the same draws.
   */
  runs?: number;
  /** A whole number ≥ 0, and 1 by default. The same seed gives the same result. */
  seed?: number;
  /** The number of the first run, 0 by default. A run depends on no other, so threads can each take a range. */
  firstRun?: number;
  /** @internal Results that threads have found for ranges of the runs, to be joined in place of simulating. */
  parts?: readonly Record<string, Result>[];
}

/** A policy's expected welfare: the sum of the values that it accepts. When the objective is revenue, its payments. */
export interface Result extends Estimate {
  /** The expected sum of the posted prices of what it accepts. The prophet posts none. */
  readonly payments?: Estimate;
  /** What the policy is proven to expect, if anything. */
  readonly floor?: number;
}

/** A policy to evaluate, or the prophet when it has no `start`. */
export interface Contestant {
  readonly name: string;
  readonly floor?: number;
  readonly start?: () => Seller;
}

/** Where the arrivals come from. */
export interface Arena {
  readonly game: Game;
  /** The prophet's game, where he counts other values than the policies meet. */
  readonly prophetGame?: Game;
  upperBound(): number | Promise<number>;
  /** Whether the arrivals follow the forecast, so that the floors hold. */
  readonly isForecast: boolean;
}

export const MAX_RUNS = 10_000_000;

/** 1,000, or fewer on a long horizon, so that an evaluation with no options stays quick. */
export const defaultRuns = (slots: number): number => Math.max(10, Math.min(1000, Math.floor(5e6 / slots)));

export function checkSampling(
  game: Game,
  { exact, runs = defaultRuns(slotCount(game)), seed = 1, firstRun = 0 }: SamplingOptions,
) {
  if (!Number.isInteger(runs) || runs < 2)
    throw invalid('runs', `expected a whole number of at least 2, but found ${show(runs)}.`);
  checkLimit('runs', runs, MAX_RUNS, 'Ask for fewer.');
  checkSeed(seed);
  if (firstRun !== (firstRun | 0) || firstRun < 0)
    throw invalid('firstRun', `expected a whole number of at least 0, but found ${show(firstRun)}.`);
  return { exact, runs, seed, firstRun };
}

const SIMULATE = 'Simulate it instead, with a number of runs.';
/** Where every path can be followed instead, merging states is given up after this many: a few tenths of a second. */
const FEW_STATES = 30_000;

async function expectPolicy(game: Game, name: string, start: () => Seller, pacer: Pacer) {
  const stage = `Evaluating ${name}`;
  const seller = start();
  const rank = seller instanceof AgentSeller ? rankOfFewPaths(game, seller) : undefined;
  const budget = new Budget(`${stage} exactly`, SIMULATE, rank === undefined ? undefined : FEW_STATES);
  try {
    return await expectExactly(game, seller, budget, pacer, stage);
  } catch (error) {
    if (!isTooLarge(error) || rank === undefined) throw error;
    return expectByPaths(game, start() as AgentSeller, rank, pacer, stage);
  }
}

async function compareExactly(
  { game, prophetGame = game }: Arena,
  contestants: readonly Contestant[],
  pacer: Pacer,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const { name, start } of contestants) {
    if (start) {
      const { welfare, payments } = await expectPolicy(game, name, start, pacer);
      results.push({ mean: welfare, stdErr: 0, payments: { mean: payments, stdErr: 0 } });
    } else {
      const budget = () => new Budget('Evaluating the prophet exactly', SIMULATE);
      const layers = buildStateGraph(prophetGame.foreseen ?? prophetGame, budget());
      results.push({ mean: expectProphet(layers, budget()), stdErr: 0 });
    }
  }
  return results;
}

async function simulate(
  { game, prophetGame = game }: Arena,
  contestants: readonly Contestant[],
  { runs, seed, firstRun }: ReturnType<typeof checkSampling>,
  pacer: Pacer,
): Promise<Result[]> {
  // Two games with one list of outcomes have the same draws.
  const sharesDraws = prophetGame.probability === game.probability;
  const welfare = contestants.map(() => new Float64Array(runs));
  const payments = contestants.map(() => new Float64Array(runs));
  const prophet = contestants.some(({ start }) => !start) ? samplingProphet(prophetGame, pacer) : undefined;
  for (let run = 0; run < runs; run++) {
    const draw = drawRun(game, seed, firstRun + run);
    for (let i = 0; i < contestants.length; i++) {
      const seller = contestants[i].start?.();
      if (seller) welfare[i][run] = playDraw(seller, draw);
      else if (prophet)
        welfare[i][run] = await prophet(sharesDraws ? draw : drawRun(prophetGame, seed, firstRun + run));
      payments[i][run] = seller?.payments ?? 0;
    }
    if (pacer.due) await pacer.pause('Simulating', run / runs);
  }
  return contestants.map(({ start }, i) => ({
    ...estimate(welfare[i]),
    ...(start && { payments: estimate(payments[i]) }),
  }));
}

function joinParts(contestants: readonly Contestant[], parts: readonly Record<string, Result>[]): Result[] {
  const join = (estimates: readonly (Estimate | undefined)[]) => {
    const samples = new Float64Array(estimates.reduce((length, part) => length + (part?.samples?.length ?? 0), 0));
    let filled = 0;
    for (const part of estimates) {
      samples.set(part?.samples ?? [], filled);
      filled += part?.samples?.length ?? 0;
    }
    return estimate(samples);
  };
  return contestants.map(({ name, start }) => ({
    ...join(parts.map((part) => part[name])),
    ...(start && { payments: join(parts.map((part) => part[name].payments)) }),
  }));
}

/** Evaluates the contestants, exactly or on common draws, and returns their results by name. */
export async function compare(
  arena: Arena,
  contestants: readonly Contestant[],
  options: SamplingOptions,
): Promise<Record<string, Result>> {
  const { game } = arena;
  const pacer = new Pacer(options);
  const sample = async () =>
    options.parts
      ? joinParts(contestants, options.parts)
      : simulate(arena, contestants, checkSampling(game, options), pacer);
  if (options.exact && game.drawValues)
    options.onNotice?.(
      'With continuous values, these expectations are exact for their bins. Simulate for the real curves.',
    );
  const results = options.exact
    ? await compareExactly(arena, contestants, pacer)
    : allowForRare(game, await arena.upperBound(), await sample(), options.onNotice);
  return Object.fromEntries(
    contestants.map(({ name, floor }, i) => [name, floor === undefined ? results[i] : { ...results[i], floor }]),
  );
}
