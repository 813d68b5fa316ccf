import type { ProblemFile, Time } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { offsetAt } from '../base/zones';
import type { Log } from '../requests';
import { completeCancellations } from './knowledge';
import type { ForecastOptions, Frame, Outlook } from './outlook';
import { frameOf, outlookOf, problemOf } from './outlook';
import type { Present } from './present';
import { presentOf } from './present';
import { type Cycle, checkLog, chooseWindow } from './window';

/** The options of {@link fit}. */
export interface FitOptions extends ForecastOptions {
  /** Starts from this time: what was booked by then and is still to end is held, and only later bookings are forecast. */
  now?: Time;
}

/** A forecast, and what was chosen to make it. */
export interface Forecast {
  /** An ordinary problem file. */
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
  /** The requests that were added to the history as turned away, and the span of their starts. Absent when none were. */
  readonly lost?: { readonly requests: number; readonly from: Time; readonly to: Time };
  readonly notes: readonly string[];
  /** What makes the forecast unfit to rely on, each with the option that mends it. */
  readonly warnings?: readonly string[];
}

/** A history is tiny beside its window when it has less than this share of the window's length, or of its requests. */
export const TINY = 0.2;

/** How many of the busiest months a note names. */
const MONTHS_NAMED = 3;

/** How many requests were added as turned away, and when. */
function describeLost(log: Log, { lost, history }: Outlook, time: (moment: number) => Time) {
  const starts = Float64Array.from(lost, ({ start }) => start).sort();
  const span = { requests: lost.length, from: time(starts[0]), to: time(starts[starts.length - 1]) };
  const months = new Map<string, number>();
  for (const start of log.times === 'date' ? starts : []) {
    const month = new Date(start).toISOString().slice(0, 7);
    months.set(month, (months.get(month) ?? 0) + 1);
  }
  const most = [...months]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MONTHS_NAMED)
    .map(([month, count]) => `${formatCount(count)} in ${month}`);
  const when = `starting from ${span.from} to ${span.to}${months.size > 1 ? ` (${most.join(', ')})` : ''}`;
  const note = `The history looks like served requests only, so an estimated ${formatCount(lost.length)} that were turned away are added to its ${formatCount(history.length)}, ${when}. ${option('loggedCapacity', 'none')} turns that off.`;
  return { span, note };
}

/** An outlook as a problem file, with an account of what was chosen. */
export function forecastOf(
  log: Log,
  frame: Frame,
  outlook: Outlook,
  options: FitOptions,
  held: Present['held'] = [],
): Forecast {
  const { window, spread, agents, history } = outlook;
  const { from, to, cycle, period, day, observed } = window;
  const { gaps, cycles, smoothing } = spread;
  const time = (moment: number, offset = window.offset) =>
    writeTime(
      log.times === 'date' ? Math.floor(moment / 1000) * 1000 : moment,
      log.times,
      frame.zone ? offsetAt(frame.zone, moment) : offset,
    );
  const notes = [...window.notes];
  if (gaps.length > 0) {
    const taken = cycle === 'year' ? 'counts as a time with no demand' : 'is taken as missing from the log';
    notes.push(`No request starts from ${time(gaps[0].from)} until ${time(gaps[0].to)}. Such a stretch ${taken}.`);
  }
  if (spread.step === 0 && options.smoothing)
    notes.push(`${option('smoothing')} was not used: the log has no times of day, and the cycle is not a year.`);
  if (observed.to - observed.from < 0.95 * period) {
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
  const lost = outlook.lost.length > 0 ? describeLost(log, outlook, time) : undefined;
  if (lost) notes.push(lost.note);
  const expected = agents.reduce((sum, { probability }) => sum + probability, 0);
  const leaving = agents.reduce((sum, { probability, stay }) => sum + probability * (1 - stay), 0);
  if (leaving > 0)
    notes.push(`Of the requests to come, ${Math.round((100 * leaving) / expected)}% are expected to cancel.`);
  const tiny = `The history, from ${time(observed.from)} to ${time(observed.to)}, is tiny beside the window. Choose a later ${option('from')} or an earlier ${option('to')}.`;
  const description = `A forecast of the requests that start from ${time(from)} until ${time(to)}, fitted to a log.`;
  const { version, kind, ...content } = problemOf(frame, outlook, held, time);
  return {
    ...(observed.to - observed.from < TINY * (to - from) && { warnings: [tiny] }),
    problem: { version, kind, description, ...content },
    from: time(from),
    to: time(to),
    cycle,
    cycles,
    smoothing,
    history: history.length,
    expected,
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
  const { log, notes } = completeCancellations(given);
  const window = chooseWindow(log, options, 'fit');
  const history = log.requests.filter(({ start }) => start < window.from);
  const frame = frameOf(log, history, window, options);
  const forecast = forecastOf(log, frame, outlookOf(frame, history), options);
  return { ...forecast, notes: [...notes, ...forecast.notes] };
};
