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
interface Law {
  /** P(V ≥ value). */
  chance(value: number): number;
  /** E[V; V ≥ value]. */
  worth(value: number): number;
  /** The value with this chance. */
  valueAt(chance: number): number;
}

export const lawOf = cached((given: Continuous): Law => {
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

/** A value, and the chance of at least that. */
export interface Quantile {
  readonly value: number;
  readonly chance: number;
}

/** The least value of each bin, highest first, given that she comes. */
export function edgesOf(given: Continuous): Quantile[] {
  const law = lawOf(given);
  const positive = law.chance(0);
  return positive > 1e-200
    ? EDGES.map((share) => ({ value: Math.max(law.valueAt(share * positive), 0), chance: share * positive }))
    : [];
}

export function outcomesOfDistribution(given: Distribution, place: () => string): Outcome[] {
  const { probability: comes = 1 } = given;
  if (given.distribution === 'samples')
    return given.samples.map((value) => ({ value, probability: comes / given.samples.length }));
  if (given.distribution === 'uniform' && !(given.min < given.max))
    throw invalid(place(), '"min" must be below "max".');
  let chanceAbove = 0;
  let worthAbove = 0;
  let top = Infinity;
  return edgesOf(given).map(({ value: least, chance }) => {
    const width = chance - chanceAbove;
    const worth = lawOf(given).worth(least);
    // Rounding in a very narrow distribution must not move a mean out of its bin.
    const value = Math.min(Math.max((worth - worthAbove) / width, least), top);
    if (!(value <= MAX_VALUE))
      throw invalid(place(), 'this distribution has values above 1e100. Make its tail lighter.');
    chanceAbove = chance;
    worthAbove = worth;
    top = least;
    return { value, probability: comes * width };
  });
}

/** Each has about 85 bins, and more would not fit in memory. */
const MAX_CONTINUOUS = 100_000;

/** Collects the agents' continuous distributions as they are read. */
export class DistributionReader {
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
