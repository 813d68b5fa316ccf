import type { WorkOptions } from '@prophet/lp';
import { Pacer } from '@prophet/lp/internal/work';
import { checkOptions } from '../base/arguments';
import { Budget, isTooLarge } from '../base/budget';
import { checkLimit, invalid, show } from '../base/faults';
import { checkSeed, drawOutcomes } from '../game/draws';
import { type Estimate, estimate, type Game, type Player, playDraw, slotCount } from '../game/game';
import { expectProphet, samplingProphet } from '../game/prophet';
import { buildStateGraph } from '../game/state-graph';
import { expectExactly } from './exact';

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
}

/** A policy's expected welfare: the sum of the values that it accepts. */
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
  readonly start?: () => Player;
}

export const MAX_RUNS = 10_000_000;

/** 1,000, or fewer on a long horizon, so that an evaluation with no options stays quick. */
export const defaultRuns = (slots: number): number => Math.max(10, Math.min(1000, Math.floor(5e6 / slots)));

function checkSampling(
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

async function compareExactly(game: Game, contestants: readonly Contestant[], pacer: Pacer): Promise<Result[]> {
  const results: Result[] = [];
  for (const { name, start } of contestants) {
    if (start) {
      const { welfare, payments } = await expectExactly(game, start(), name, pacer);
      results.push({ mean: welfare, stdErr: 0, payments: { mean: payments, stdErr: 0 } });
    } else {
      const budget = () => new Budget('Evaluating the prophet exactly', 'Simulate it instead, with a number of runs.');
      results.push({ mean: expectProphet(buildStateGraph(game, budget()), budget()), stdErr: 0 });
    }
  }
  return results;
}

async function simulate(
  game: Game,
  contestants: readonly Contestant[],
  { runs, seed, firstRun }: ReturnType<typeof checkSampling>,
  pacer: Pacer,
): Promise<Result[]> {
  const welfare = contestants.map(() => new Float64Array(runs));
  const payments = contestants.map(() => new Float64Array(runs));
  const prophet = contestants.some(({ start }) => !start) ? samplingProphet(game, pacer) : undefined;
  for (let run = 0; run < runs; run++) {
    const draw = drawOutcomes(game, seed, firstRun + run);
    for (let i = 0; i < contestants.length; i++) {
      const player = contestants[i].start?.();
      if (player) welfare[i][run] = playDraw(player, draw);
      else if (prophet) welfare[i][run] = await prophet(draw);
      payments[i][run] = player?.payments ?? 0;
    }
    if (pacer.due) await pacer.pause('Simulating', run / runs);
  }
  return contestants.map(({ start }, i) => ({
    ...estimate(welfare[i]),
    ...(start && { payments: estimate(payments[i]) }),
  }));
}

/** Evaluates the entries, exactly or on common draws, and returns their results by name. `enter` readies a policy. */
export async function compare<Entry>(
  game: Game,
  entries: readonly (Entry | 'prophet')[],
  options: SamplingOptions,
  enter: (entry: Entry) => Promise<Contestant & { game: Game }>,
): Promise<Record<string, Result>> {
  checkOptions(options, ['policies', 'exact', 'runs', 'seed', 'firstRun']);
  const sampling = checkSampling(game, options);
  const contestants: Contestant[] = [];
  for (const entry of entries) {
    const next = entry === 'prophet' ? { name: 'prophet', game } : await enter(entry as Entry);
    if (next.game !== game) throw invalid('policies', `${show(next.name)} was made for another problem.`);
    if (contestants.some(({ name }) => name === next.name)) {
      throw invalid('policies', `${show(next.name)} is listed twice. Give each its own: { ...policy, name }.`);
    }
    contestants.push(next);
  }
  const pacer = new Pacer(options);
  const results = await (sampling.exact
    ? compareExactly(game, contestants, pacer)
    : simulate(game, contestants, sampling, pacer));
  return Object.fromEntries(
    contestants.map(({ name, floor }, i) => [name, floor === undefined ? results[i] : { ...results[i], floor }]),
  );
}

/** As `compare`, for a line-up that the caller did not choose: one that has too many states is left out, with a notice. */
export async function compareWhereTractable<Name extends string>(
  game: Game,
  names: readonly (Name | 'prophet')[],
  options: SamplingOptions,
  enter: (name: Name) => Promise<Contestant & { game: Game }>,
): Promise<Record<string, Result>> {
  if (!options.exact) return compare(game, names, options, enter);
  const results: Record<string, Result> = {};
  for (const name of names) {
    try {
      Object.assign(results, await compare(game, [name], options, enter));
    } catch (error) {
      // When the plainest policy is out of reach, so is exact evaluation.
      if (!isTooLarge(error) || name === 'first-come') throw error;
      options.onNotice?.(`${name} is left out: it has too many states to evaluate exactly.`);
    }
  }
  return results;
}
