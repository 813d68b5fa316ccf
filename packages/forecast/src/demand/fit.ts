import type { ProblemFile, Time } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { offsetAt } from '../base/zones';
import type { Log } from '../requests';
import { describeLost, thinHistory } from './account';
import { warnOfCapacity } from './capacities';
import { type ForecastOptions, type Frame, frameOf } from './frame';
import { completeCancellations } from './knowledge';
import { REACH } from './model';
import { rounded } from './numbers';
import { type Expected, type Outlook, outlookOf } from './outlook';
import type { Present } from './present';
import { presentOf } from './present';
import { heldOf, problemOf } from './problem';
import { noteStrays, splitStrays } from './strays';
import { specsOf } from './upgrades';
import { type Cycle, checkLog, chooseWindow, dayLength } from './window';

/** The options of {@link fit}. */
export interface FitOptions extends ForecastOptions {
  /** Starts from this time: what was booked by then and is still to end is held, and only later bookings are forecast. */
  now?: Time;
}

/** A forecast, and what was chosen to make it. */
export interface Forecast {
  /** An ordinary problem file. With upgrades, its resources are as in `WithCalendars<ProblemFile>`. */
  readonly problem: ProblemFile;
  readonly from: Time;
  readonly to: Time;
  readonly cycle: Cycle;
  /** How many of the latest cycles were used. */
  readonly cycles: number;
  readonly smoothing: number;
  /** How many requests start before the window, and how many the forecast expects in it. */
  readonly history: number;
  readonly expected: number;
  /** How many requests the history is estimated to have turned away, and the span of their starts. Absent when none were. */
  readonly lost?: { readonly requests: number; readonly from: Time; readonly to: Time };
  readonly notes: readonly string[];
  /** What makes the forecast unfit to rely on, each with the option that mends it. */
  readonly warnings?: readonly string[];
}

/** Writes times as the log does. A forecast has many alike, so each is written once. */
export function timeWriter(log: Log, { zone, window }: Frame): (moment: number, offset?: number) => Time {
  const written = new Map<number, Time>();
  return (moment, offset = window.offset) => {
    let time = offset === window.offset ? written.get(moment) : undefined;
    if (time !== undefined) return time;
    const whole = log.times === 'date' ? Math.floor(moment / 1000) * 1000 : moment;
    time = writeTime(whole, log.times, zone ? offsetAt(zone, moment) : offset);
    if (offset === window.offset) written.set(moment, time);
    return time;
  };
}

/** An outlook as a problem file, with an account of what was chosen. */
export function forecastOf(
  log: Log,
  frame: Frame,
  outlook: Outlook,
  options: FitOptions,
  held: Present['held'] = [],
): Forecast {
  const { window, demand, hours, agents, history } = outlook;
  const { from, to, cycle, period, day, observed } = window;
  const time = timeWriter(log, frame);
  const notes = [...window.notes, ...noteStrays(demand.oversized, 'more units than the capacity')];
  const [gap] = demand.gaps;
  if (gap && cycle !== 'year')
    notes.push(
      `No request starts from ${time(gap.from)} until ${time(gap.to)}. Such a stretch is taken as missing from the log.`,
    );
  if (hours === undefined && cycle !== 'year' && options.smoothing)
    notes.push(`${option('smoothing')} was not used: the log has no times of day, and the cycle is not a year.`);
  if (cycle !== 'year' && observed.to - observed.from < 0.95 * period) {
    const short = `The history, from ${time(observed.from)} to ${time(observed.to)}, is shorter than one cycle`;
    if (agents.length === 0)
      throw invalid(option('cycle'), `${short}, and none of it falls in the window. Choose a shorter cycle.`);
    notes.push(`${short}, so part of each cycle has no forecast. A shorter ${option('cycle')} would use it better.`);
  }
  if (log.times === 'number' && typeof cycle !== 'number' && !(options.timeUnit ?? log.timeUnit)) {
    notes.push(
      `The times are plain numbers, so a day was taken as ${formatCount(day)} of them. ${option('timeUnit')} changes that.`,
    );
  }
  const lost = describeLost(log, outlook, time);
  if (lost) notes.push(lost.note);
  if (agents.some(({ twin }) => twin.share !== undefined))
    notes.push('The resources share one season, and each is forecast night by night, at its own demand and rates.');
  const requestsOf = ({ twin: { share = 1 }, probability }: Expected) => share * probability;
  const expected = agents.reduce((sum, agent) => sum + requestsOf(agent), 0);
  const leaving = agents.reduce((sum, agent) => sum + requestsOf(agent) * (1 - agent.stay), 0);
  if (leaving > 0)
    notes.push(`Of the requests to come, ${Math.round((100 * leaving) / expected)}% are expected to cancel.`);
  const warnings = [...warnOfCapacity(log.requests, options.capacity), ...thinHistory(outlook, time)];
  const description = `A forecast of the requests that start from ${time(from)} until ${time(to)}, fitted to a log.`;
  // The released type of a forecast's problem has only numbers as resources.
  const resources = specsOf(frame) as Frame['resources'];
  const { version, kind, ...content } = problemOf(resources, outlook, heldOf(held, outlook, time), time);
  return {
    ...(warnings.length > 0 && { warnings }),
    problem: { version, kind, description, ...content },
    from: time(from),
    to: time(to),
    cycle,
    cycles: Math.ceil((demand.used.to - demand.used.from) / period),
    smoothing: cycle === 'year' ? (frame.smoothing ?? REACH) : (hours ?? 0),
    history: history.length,
    expected: rounded(expected),
    ...(lost && { lost: lost.span }),
    notes,
  };
}

/** The forecast from a moment on, with what is then on the books. */
export function forecastAt(log: Log, present: Present, options: FitOptions): { forecast: Forecast; outlook: Outlook } {
  const outlook = outlookOf(present.frame, present.known, present.now, present.since);
  const found = forecastOf(log, present.frame, outlook, options, present.held);
  const holding = `Bookings that are held: ${formatCount(present.held.length)}. Only later ones are forecast.`;
  const warnings = [...present.warnings, ...(found.warnings ?? [])];
  return {
    outlook,
    forecast: {
      ...found,
      notes: [...present.notes, ...found.notes, holding],
      ...(warnings.length > 0 && { warnings }),
    },
  };
}

/** Turns the history of a log into a problem. By default its window is what follows the log. */
export const fit = (given: Log, options: FitOptions): Forecast => {
  checkLog(given, options);
  if (options.now !== undefined) return forecastAt(given, presentOf(given, options), options).forecast;
  const { log: whole, notes } = completeCancellations(given);
  const { usual, strays } = splitStrays(whole.requests, dayLength(whole, whole.requests, options));
  const log = { ...whole, requests: usual };
  const window = chooseWindow(log, options, 'fit');
  const history = log.requests.filter(({ start }) => start < window.from);
  const frame = frameOf(log, history, window, options);
  const forecast = forecastOf(log, frame, outlookOf(frame, history), options);
  return { ...forecast, notes: [...notes, ...noteStrays(strays), ...forecast.notes] };
};
