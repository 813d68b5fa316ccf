// Values that are given as a distribution. A continuous one is planned as bins, each replaced by its mean. That
// understates every top quantile, so a plan is feasible and its floors are true. The bound needs the real curve.
import type { Outcome } from '@prophet/lp';
import { cached } from '@prophet/lp/internal/work';
import { checkLimit, invalid } from '../base/faults';
import { density, scoreOf, tail } from './normal';
import { MAX_VALUE } from './schema';

/** An agent's `values`, as one distribution. Values of zero or less are never accepted. */
export type Distribution = { /** The chance that she comes: 1 by default. */ readonly probability?: number } & (
  | { readonly distribution: 'uniform'; readonly min: number; readonly max: number }
  | { readonly distribution: 'exponential'; readonly mean: number }
  | { readonly distribution: 'normal'; readonly mean: number; readonly sd: number }
  /** `mu` and `sigma` are those of the logarithm. */
  | { readonly distribution: 'lognormal'; readonly mu: number; readonly sigma: number }
  /** `scale` is the least value, and `shape` is above 1. */
  | { readonly distribution: 'pareto'; readonly scale: number; readonly shape: number }
  | { readonly distribution: 'samples'; readonly samples: readonly number[] }
);

export type Continuous = Exclude<Distribution, { distribution: 'samples' }>;

/** A distribution, given that she comes. It is asked only about values that are finite and not negative. */
interface Curve {
  /** P(V ≥ value). */
  chance(value: number): number;
  /** E[V; V ≥ value]. */
  worth(value: number): number;
  /** The value with this chance. */
  valueAt(chance: number): number;
}

export const curveOf = cached((given: Continuous): Curve => {
  switch (given.distribution) {
    case 'uniform': {
      const { min, max } = given;
      const chance = (value: number) => Math.min(Math.max((max - value) / (max - min), 0), 1);
      return {
        chance,
        worth: (value) => (chance(value) * (max + Math.max(value, min))) / 2,
        valueAt: (s) => max - s * (max - min),
      };
    }
    case 'exponential': {
      const { mean } = given;
      const chance = (value: number) => Math.exp(-value / mean);
      return { chance, worth: (value) => chance(value) * (value + mean), valueAt: (s) => -mean * Math.log(s) };
    }
    case 'normal': {
      const { mean, sd } = given;
      const chance = (value: number) => tail((value - mean) / sd);
      return {
        chance,
        worth: (value) => mean * chance(value) + sd * density((value - mean) / sd),
        valueAt: (s) => mean + sd * scoreOf(s),
      };
    }
    case 'lognormal': {
      const { mu, sigma } = given;
      const score = (value: number) => (Math.log(value) - mu) / sigma;
      const worth = (value: number) => Math.exp(mu + sigma ** 2 / 2) * tail(score(value) - sigma);
      return { chance: (value) => tail(score(value)), worth, valueAt: (s) => Math.exp(mu + sigma * scoreOf(s)) };
    }
    case 'pareto': {
      const { scale, shape } = given;
      const chance = (value: number) => Math.min((scale / value) ** shape, 1);
      const worth = (value: number) => (chance(value) * Math.max(value, scale) * shape) / (shape - 1);
      return { chance, worth, valueAt: (s) => scale * s ** (-1 / shape) };
    }
  }
});

/** The chances at the bins' lower edges, from the top value down. They lose under half a percent of any top quantile. */
const EDGES = [1];
while (EDGES[0] > 2 ** -24) EDGES.unshift(Math.max(EDGES[0] - 1 / 24, EDGES[0] / (EDGES[0] > 2 ** -12 ? 1.2 : 1.4)));

/** The least value of each bin, and the chance of at least that, given that she comes. */
export function edgesOf(given: Continuous): { value: number; chance: number }[] {
  const curve = curveOf(given);
  const positive = curve.chance(0);
  return positive > 1e-200
    ? EDGES.map((share) => ({ value: Math.max(curve.valueAt(share * positive), 0), chance: share * positive }))
    : [];
}

export function outcomesOfDistribution(given: Distribution, place: () => string): Outcome[] {
  const { probability: comes = 1 } = given;
  if (given.distribution === 'samples')
    return given.samples.map((value) => ({ value, probability: comes / given.samples.length }));
  if (given.distribution === 'uniform' && !(given.min < given.max))
    throw invalid(place(), '"min" must be below "max".');
  let [chanceAbove, worthAbove, top] = [0, 0, Infinity];
  return edgesOf(given).map(({ value: least, chance }) => {
    const [width, worth] = [chance - chanceAbove, curveOf(given).worth(least)];
    // Rounding in a very narrow distribution must not move a mean out of its bin.
    const value = Math.min(Math.max((worth - worthAbove) / width, least), top);
    if (!(value <= MAX_VALUE))
      throw invalid(place(), 'this distribution has values above 1e100. Make its tail lighter.');
    [chanceAbove, worthAbove, top] = [chance, worth, least];
    return { value, probability: comes * width };
  });
}

/** Each has about 85 bins, and more would not fit in memory. */
const MAX_CONTINUOUS = 100_000;

/** Collects the agents' continuous distributions as they are read. */
export class SpreadReader {
  list?: (Continuous | null)[];
  private count = 0;

  constructor(private readonly agents: number) {}

  add(agent: number, given: Distribution, place: () => string): Outcome[] {
    if (given.distribution !== 'samples') {
      checkLimit(
        'or more agents with continuous values',
        ++this.count,
        MAX_CONTINUOUS,
        'List a few outcomes for each instead.',
      );
      this.list ??= new Array(this.agents).fill(null);
      this.list[agent] = given;
    }
    return outcomesOfDistribution(given, () => `${place()}.values`);
  }
}

/** E[stay·V − cost; V ≥ price], with the chance that she comes. */
export function gainAbove(given: Continuous, price: number, cost: number, stay = 1): number {
  if (price === Infinity) return 0;
  const [curve, least] = [curveOf(given), Math.max(price, 0)];
  return (given.probability ?? 1) * (stay * curve.worth(least) - cost * curve.chance(least));
}

/** The most that a posted price can expect above a cost. The logarithm of the margin is scanned, and its best step narrowed. */
export function bestMargin(given: Continuous, cost: number): number {
  const curve = curveOf(given);
  const earned = (log: number) => Math.exp(log) * curve.chance(cost + Math.exp(log));
  const middle = Math.log(Math.max(curve.valueAt(curve.chance(0) / 2), cost));
  if (!Number.isFinite(middle)) return 0;
  let best = middle - 30;
  for (let log = best; log <= middle + 30; log += 0.5) if (earned(log) > earned(best)) best = log;
  for (let step = 0.25; step > 1e-12; step /= 2)
    best = [best - step, best + step].reduce((a, b) => (earned(b) > earned(a) ? b : a), best);
  return (given.probability ?? 1) * earned(best);
}
