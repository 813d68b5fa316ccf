// Fits the one model of demand to a log. The forecast and the estimate of what was turned away are both read from it.

import { checkLimit } from '@prophet/core/internal/input';
import type { LoggedRequest } from '../requests';
import { groupByResource } from '../requests';
import { type CancelModel, fitCancelling, stayChance } from './cancelling';
import { type Clock, clockOf } from './clock';
import type { Frame } from './frame';
import { type Closures, closuresOf } from './fullness';
import { madeAt, onlyDays } from './knowledge';
import { fitShape, REACH, type Steps } from './model';
import { numbersOf } from './numbers';
import { Season } from './season';
import { poolsOf } from './upgrades';
import type { Stretch, Window } from './window';
import { midnight, WEEKS_A_YEAR } from './window';

/** How many of the latest steps a yearly forecast uses: three years. Older ones say little about the next. */
const YEARLY_STEPS = 3 * WEEKS_A_YEAR;
/** A resource has a season of its own once it has this many requests a step. Until then it follows that of all together. */
const OWN_SEASON = 10;
const MAX_STEPS = 1e5;
/**
 * A price that is too high loses more than one that is as much too low, so a plan counts on less where the evidence is
 * thin. With so many `requests` in the history it counts on half. In weeks that no year has shown it counts on a `share`,
 * beginning some `weeks` ahead. On the new hotels of docs/benchmarks.md that gains half a point.
 */
const THIN = { requests: 5, share: 0.6, weeks: 4 };

/** A season, and the requests that follow it. */
export interface Part {
  readonly season: Season;
  follows(request: LoggedRequest): boolean;
  /** The share of a coming step's demand that a plan counts on. */
  trustAt(step: number): number;
}

export interface Demand {
  readonly parts: readonly Part[];
  readonly clock: Clock;
  readonly closures: Closures;
  readonly cancelling?: CancelModel;
  /** The part of the observed stretch that was used, and how many requests with a value start in it. */
  readonly used: Stretch;
  readonly evidence: number;
  /** The long stretches within it that have none. */
  readonly gaps: readonly Stretch[];
  /** The requests for more units than there are, or were. They say nothing of what can be sold. */
  readonly oversized: readonly LoggedRequest[];
}

/** Stretches of over a week, or in a yearly cycle over four, with no request where there should have been dozens. */
function gapsIn(history: readonly LoggedRequest[], used: Stretch, { period, day, offset, cycle }: Window): Stretch[] {
  const starts = numbersOf(history, ({ start }) => start).sort();
  const least = Math.max(
    cycle === 'year' ? 28 * day : Math.max(period, 7 * day),
    (30 * (used.to - used.from)) / starts.length,
  );
  return [...starts.keys()]
    .filter((i) => starts[i + 1] - starts[i] > least + day)
    .map((i) => ({ from: midnight(starts[i], day, offset) + day, to: midnight(starts[i + 1], day, offset) }));
}

/** The steps from the oldest that is of use to the window's end. The observed stretch ends where the `present` one begins. */
function stepsOf({ step, yearly, from, to }: Window, observed: Stretch): { steps: Steps; present: number } {
  const useful = Math.max(yearly ? YEARLY_STEPS : REACH, (observed.to - from) / step);
  const present = Math.ceil(Math.min((observed.to - observed.from) / step, useful));
  const count = present + Math.max(Math.ceil((to - observed.to) / step), 0) + 1;
  checkLimit('cycles in the window', count, MAX_STEPS, 'Choose a shorter window or a longer cycle.');
  return { steps: { origin: observed.to - present * step, length: step, count }, present };
}

/**
 * The demand that these requests show. All that start in the window's observed stretch are among them, and of the later
 * ones those that were made before `booked`, if that is given.
 */
export function fitDemand(frame: Frame, window: Window, known: readonly LoggedRequest[], booked?: number): Demand {
  const { day, yearly, cycle, observed } = window;
  const clock = clockOf(known, window, frame.zone);
  const from = clock.steadyTime(observed.from);
  const to = clock.steadyTime(observed.to);
  const { steps, present } = stepsOf(window, { from, to });
  const used = { from: Math.max(from, steps.origin), to };
  const [pools, logged] = [frame.resources, frame.logged].map((units) => poolsOf(frame.upgrades, units));
  const most = new Map(
    frame.upgrades.names.map((name, r) => [name, Math.max(pools[r].capacity, logged[r].capacity || 0)]),
  );
  const fits = ({ resource, units = 1 }: LoggedRequest) => units <= (most.get(resource) ?? Infinity);
  const steady = known.filter(fits).map(clock.steady);
  const oversized = steady.length < known.length ? known.filter((request) => !fits(request)) : [];
  const closures = closuresOf(steady.concat(frame.blocks.map(clock.steady)), logged, window, used);
  const end = booked === undefined ? to : steps.origin + steps.count * steps.length;
  const requests = steady.filter(
    ({ start, value, units }) => used.from <= start && start < end && value > 0 && units !== 0,
  );
  const begunOf = (some: readonly LoggedRequest[]) => some.filter(({ start }) => start < to);
  const begun = begunOf(requests);
  const gaps = gapsIn(begun, used, window);
  // In a yearly cycle an empty stretch may be the closed season, so it counts as no demand.
  const unseen = [{ from: -Infinity, to: used.from }, ...(cycle === 'year' ? [] : gaps), { from: to, to: Infinity }];

  const cancelling = fitCancelling(known, booked ?? Infinity, day);
  const wholeDay = onlyDays(steady, day) ? day : 0;
  const stayOf = (request: LoggedRequest, since?: number) =>
    stayChance(cancelling, request, madeAt(request, wholeDay), since);
  function stayed(request: LoggedRequest): number {
    if (request.refused) return stayOf(request);
    if (request.cancelled) return 0;
    return request.start < to ? 1 : stayOf(request, booked);
  }

  function partOf(some: readonly LoggedRequest[], follows: Part['follows']): Part {
    const season = new Season(fitShape(begunOf(some), steps, unseen, closures, stayOf), some, steps, {
      year: yearly ? WEEKS_A_YEAR : 0,
      present,
      booked: clock.steadyTime(booked ?? -Infinity),
      reach: cycle === 'year' && frame.smoothing !== REACH ? frame.smoothing : undefined,
      stayed,
    });
    function trustAt(step: number): number {
      const unknown = yearly ? (1 - season.seenBefore(step)) * (1 - Math.exp((present - 1 - step) / THIN.weeks)) : 0;
      return ((1 - (1 - THIN.share) * Math.max(unknown, 0)) * begun.length) / (begun.length + THIN.requests);
    }
    return { season, follows, trustAt };
  }
  const groups = [...groupByResource(requests)];
  const large = new Map(groups.filter(([, own]) => begunOf(own).length >= OWN_SEASON * present));
  const parts = Array.from(large.values(), (own) => partOf(own, () => true));
  if (large.size < groups.length) parts.push(partOf(requests, ({ resource }) => !large.has(resource)));
  return {
    parts: begun.length > 0 ? parts : [],
    clock,
    closures,
    cancelling,
    used,
    evidence: begun.length,
    gaps,
    oversized,
  };
}
