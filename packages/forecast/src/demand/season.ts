// The level and the mean rate of each step. A small business has too few requests for one week to be a sample, so both
// are smoothed over neighbouring steps, and over the same steps of earlier years. A level counts the units times the
// length of the requests that stay.

import type { LoggedRequest } from '../requests';
import { groupByResource } from '../requests';
import { type Shape, type Steps, sizeOf, stepAt } from './model';
import { numbersOf } from './numbers';

// These were chosen on the small and new hotels of docs/benchmarks.md, and checked on other years of the same logs.

/** Each earlier year counts for this share of the next. */
const YEARLY_FADE = 0.6;
/** The width of the smoothing is √(`requests` / requests a step), within these limits, in steps. */
const SMOOTHING = { requests: 50, least: 1, most: 4 };
/** A step's shape is drawn from others by exp(−distance / fade). The fade is this many widths, and at most so many steps. */
const MIX = { widths: 8, most: 15 };
/** The fade of the latest steps, which stand in where the years hold less than about `weight` of a step. */
const LATEST = { fade: 15, weight: 0.05 };
/** What is booked outweighs the rate that was expected once it is this many requests a step. */
const RATE_PRIOR = 20;
/** It outweighs the level only where no year has shown the step, since the bookings may just be earlier than usual. */
const LEVEL_PRIOR = { steps: 1, yearly: 8 };
/**
 * Growth is taken as none until so many requests show it. It counts from the `usual` factor on, and in full from twice
 * that, as when a business has just begun. Following it from a factor of 1.3 cost the small hotels 0.9 points.
 */
const GROWTH = { requests: 10, usual: 4 };
/** A past step's level is its own, but its neighbours count as this share of it, which matters where it was full early. */
const NEIGHBOURS = 0.3;

/** A figure as the ratio of two totals, each by step. */
interface Ratio {
  readonly above: Float64Array;
  readonly below: Float64Array;
}

export interface SeasonOptions {
  /** The steps in a year, or 0 if demand does not follow the year. */
  readonly year: number;
  /** The first step that has not been observed, and the time up to which bookings have been. */
  readonly present: number;
  readonly booked: number;
  /** How many steps either way a request is spread, if that is limited. */
  readonly reach?: number;
  /** The chance that a request has stayed, or will. */
  stayed(request: LoggedRequest): number;
}

/** By step: the sizes and the values that stay, and what those sizes would be worth at each resource's mean rate. */
function totalsOf(requests: readonly LoggedRequest[], steps: Steps, { stayed }: SeasonOptions) {
  const sizes = new Float64Array(steps.count);
  const values = sizes.slice();
  const usual = sizes.slice();
  for (const own of groupByResource(requests).values()) {
    const rate = own.reduce((sum, { value }) => sum + value, 0) / own.reduce((sum, each) => sum + sizeOf(each), 0);
    for (const request of own) {
      const step = stepAt(steps, request.start);
      const share = stayed(request);
      sizes[step] += share * sizeOf(request);
      values[step] += share * request.value;
      usual[step] += share * rate * sizeOf(request);
    }
  }
  return { sizes, values, usual };
}

export class Season {
  /** The size logged, over the share of the step's demand that is in the log. For a step to come, that is its early bookers. */
  private readonly level: Ratio;
  /** As a multiple of the mean. */
  private readonly rate: Ratio;
  /** The logged requests that have begun, and those of a mean step. */
  private readonly begun: number;
  private readonly requestsEach: number;
  private readonly growth: number;
  /** The weights of the smoothing, from the furthest step before to the furthest after. They sum to 1. */
  private readonly kernel: number[];
  /** By distance, how much a step counts in the shape of another. */
  private readonly nearness: Float64Array;
  /** By step that has been observed, its smoothed rate. */
  readonly pastRates: Float64Array;

  constructor(
    readonly shape: Shape,
    requests: readonly LoggedRequest[],
    readonly steps: Steps,
    private readonly options: SeasonOptions,
  ) {
    const { present, year, reach = Infinity } = options;
    const { sizes, values, usual } = totalsOf(requests, steps, options);
    this.level = { above: sizes, below: shape.logged.slice() };
    this.rate = { above: values, below: usual };

    this.begun = requests.filter(({ start }) => stepAt(steps, start) < present).length;
    const observed = shape.logged.reduce((sum, share, step) => sum + share + shape.lost[step], 0);
    this.requestsEach = this.begun / observed || 1;
    const wanted = Math.sqrt(SMOOTHING.requests / this.requestsEach);
    const width = Math.min(Math.max(wanted, SMOOTHING.least), SMOOTHING.most);
    const side = Math.min(Math.ceil(3 * width), reach);
    const bell = Array.from({ length: 2 * side + 1 }, (_, i) => Math.exp(-0.5 * ((i - side) / width) ** 2));
    const total = bell.reduce((sum, weight) => sum + weight);
    this.kernel = bell.map((weight) => weight / total);
    const fade = Math.min(MIX.widths * width, MIX.most);
    this.nearness = new Float64Array(steps.count + year).map((_, distance) => Math.exp(-distance / fade));

    this.pastRates = new Float64Array(present).map(
      (_, step) => this.around(values, step) / this.around(usual, step) || 1,
    );
    this.growth = this.growthSinceLastYear();
    if (options.booked > -Infinity) this.countEarlyBookers();
  }

  /** The factor by which the latest steps pass what earlier years foretold, as far as that is more than chance. */
  private growthSinceLastYear(): number {
    const { above, below } = this.level;
    const { present } = this.options;
    const prior = (GROWTH.requests * above.subarray(0, present).reduce((sum, size) => sum + size, 0)) / this.begun;
    let seen = 0;
    let foretold = 0;
    for (let step = 0; step < present; step++) {
      const years = this.inEarlierYears(below, step);
      if (years < LATEST.weight) continue;
      const weight = Math.exp((step + 1 - present) / LATEST.fade);
      seen += weight * above[step];
      foretold += (weight * below[step] * this.inEarlierYears(above, step)) / years;
    }
    const shown = Math.abs(Math.log2((seen + prior) / (foretold + prior))) - Math.log2(GROWTH.usual);
    if (!(shown > 0)) return 1;
    const factor = seen / Math.max(foretold, Number.EPSILON);
    // The steps from before a rise dilute it, so the last few measure it better.
    const yearAgo = this.inEarlierYears(above, present - 1) / this.inEarlierYears(below, present - 1);
    const rise = factor > 1 && yearAgo > 0 ? Math.max(factor, this.current(this.level) / yearAgo) : factor;
    return rise ** Math.min(shown, 1);
  }

  private current({ above, below }: Ratio): number {
    const last = this.options.present - 1;
    return this.around(above, last) / this.around(below, last) || 0;
  }

  private countEarlyBookers(): void {
    const { steps, options } = this;
    const { sources, stepOf, sizes, weights } = this.shape;
    const made = numbersOf(sources, ({ at }, r) => at - stepOf[r] * steps.length);
    for (let step = options.present; step < steps.count; step++) {
      const mix = this.mixAt(step);
      const until = options.booked - step * steps.length;
      let all = 0;
      let early = 0;
      for (let r = 0; r < made.length; r++) {
        const size = mix[stepOf[r]] * weights[r] * sizes[r];
        all += size;
        if (made[r] < until) early += size;
      }
      if (!(early > 0)) break;
      this.level.below[step] = early / all;
    }
  }

  private around(byStep: Float64Array, centre: number): number {
    const { kernel } = this;
    const first = centre - (kernel.length >> 1);
    let sum = 0;
    for (let i = Math.max(-first, 0); i < kernel.length && first + i < byStep.length; i++)
      sum += kernel[i] * byStep[first + i];
    return sum;
  }

  /** The same step in each earlier year that comes near the log, the latest first, and what each counts for. */
  private yearsBefore(step: number): { then: number; weight: number }[] {
    const { year, present } = this.options;
    const years = [];
    // A step that is years away looks back to the same ones as a near one.
    const latest = step - year * Math.max(1, Math.floor((step - present) / year));
    for (let then = latest, weight = 1; year > 0 && then > -year; then -= year, weight *= YEARLY_FADE)
      years.push({ then, weight });
    return years;
  }

  private inEarlierYears(byStep: Float64Array, step: number): number {
    return this.yearsBefore(step).reduce((sum, { then, weight }) => sum + weight * this.around(byStep, then), 0);
  }

  /** A ratio at a step to come: that of earlier years, or else the latest, moved by what is already booked. */
  private foresee({ above, below }: Ratio, step: number, prior: typeof LEVEL_PRIOR, growth = 1): number {
    const { present } = this.options;
    const latest = { above: 0, below: 0 };
    let whole = 0;
    for (let past = 0; past < present; past++) {
      const weight = Math.exp((past - present) / LATEST.fade);
      latest.above += weight * above[past];
      latest.below += weight * below[past];
      whole += below[past] / present;
    }
    const years = this.inEarlierYears(below, step);
    const standIn = LATEST.weight * whole;
    const current = this.current({ above, below });
    const usual = this.inEarlierYears(above, step);
    // A slow first month must not multiply the high season, so growth goes no higher than the current level.
    const grown = Math.min(growth * usual, Math.max(usual, current * years));
    const expected = (grown + (standIn * latest.above) / latest.below) / (years + standIn);
    const weight = prior.steps * whole + prior.yearly * years;
    return (weight * expected + this.around(above, step)) / (weight + this.around(below, step));
  }

  /** The size of all the requests that are expected to start in a step to come and stay, those already made included. */
  levelAt(step: number): number {
    return this.foresee(this.level, step, LEVEL_PRIOR, this.growth) || 0;
  }

  rateAt(step: number): number {
    return this.foresee(this.rate, step, { steps: RATE_PRIOR / this.requestsEach, yearly: 0 }) || 1;
  }

  /** Whether the log holds any of this step in an earlier year, or would have but for being full. */
  hasHistory(step: number): boolean {
    return this.yearsBefore(step).some(({ then }) => this.level.below[then] > 0 || this.shape.lost[then] > 0);
  }

  /** How far the level of a step to come rests on earlier years, from 0 to 1. */
  seenBefore(step: number): number {
    const years = this.inEarlierYears(this.level.below, step);
    return years / (years + LATEST.weight);
  }

  pastLevelAt(step: number): number {
    const { above, below } = this.level;
    const nearby = this.around(above, step) / this.around(below, step) || 0;
    return (above[step] + NEIGHBOURS * nearby) / (below[step] + NEIGHBOURS);
  }

  /** By step that has been observed, how much its requests count in the shape of a step to come. */
  mixAt(step: number): Float64Array {
    const { present, reach = Infinity } = this.options;
    const mix = new Float64Array(present);
    for (const { then, weight } of this.yearsBefore(step))
      for (let past = Math.max(then - reach, 0); past < present && past <= then + reach; past++)
        mix[past] += weight * this.nearness[Math.abs(then - past)];
    const hasYears = mix.some(Boolean);
    if (hasYears && reach < Infinity) return mix;
    const from = hasYears ? step : present;
    for (let past = 0; past < present; past++) mix[past] += this.nearness[from - past];
    return mix;
  }
}
