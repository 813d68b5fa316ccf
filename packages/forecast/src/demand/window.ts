import type { Time } from '@prophet/core';
import { bisect, choices, invalid, parseIso, show, writeTime, zoneOf } from '@prophet/core/internal/input';
import type { TimeUnit } from '../base/options';
import { type OptionName, option } from '../base/options';
import { instantOf } from '../base/zones';
import type { Log, LoggedRequest } from '../requests';
import { serialAsDate } from '../requests';
import { numbersOf } from './numbers';

/** How demand repeats: by name, or as a length in the log's own numbers (in days, for dates). A year is 364 days. */
export type Cycle = 'year' | 'week' | 'day' | number;

export type { TimeUnit };

/** Which part of time to forecast, and from what. */
export interface WindowOptions {
  /** The window holds the requests that start in [from, to). History is what starts before it. */
  from?: Time;
  /** The end of the window. */
  to?: Time;
  /** By default the longest of year, week and day that the history allows. */
  cycle?: Cycle;
  /** For a log whose times are plain numbers. By default days, or Unix time when they are that large. */
  timeUnit?: TimeUnit;
}

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface Window extends Stretch {
  readonly cycle: Cycle;
  /** The lengths of a cycle and of a day, in the log's times. */
  readonly period: number;
  readonly day: number;
  /** The time by which a request is moved to stand for another: a week in a yearly cycle, and otherwise the cycle. */
  readonly step: number;
  /** Whether last year's week is used wherever there is one. */
  readonly yearly: boolean;
  /** How far the log's zone was ahead of UTC at the end of the history. */
  readonly offset: number;
  /** The stretch in which the history was observed. */
  readonly observed: Stretch;
  readonly notes: readonly string[];
}

export const WEEKS_A_YEAR = 52;
const DAYS = { year: 364, week: 7, day: 1 };
const PER_DAY: Record<TimeUnit, number> = {
  days: 1,
  hours: 24,
  minutes: 1440,
  seconds: 86_400,
  milliseconds: 86_400_000,
};

const sorted = (requests: readonly LoggedRequest[], time: (request: LoggedRequest) => number) =>
  numbersOf(requests, time).sort();
const median = (times: Float64Array) => times[times.length >> 1];
const latest = (requests: readonly LoggedRequest[]) => requests.reduce((a, b) => (b.start > a.start ? b : a));

/** The start of a time's day, in the zone that is `offset` ahead of UTC. */
export const midnight = (time: number, day: number, offset: number): number =>
  Math.floor((time + offset) / day) * day - offset;

export function dayLength(
  log: Log,
  requests: readonly LoggedRequest[],
  { timeUnit = log.timeUnit, cycle }: WindowOptions,
): number {
  if (log.times === 'date') return PER_DAY.milliseconds;
  if (timeUnit !== undefined) {
    if (Object.hasOwn(PER_DAY, timeUnit)) return PER_DAY[timeUnit];
    throw invalid(option('timeUnit'), `expected one of ${choices(Object.keys(PER_DAY))}, but found ${show(timeUnit)}.`);
  }
  // Unix time, in seconds or in ever smaller thousandths of them.
  const typical = median(sorted(requests, ({ start }) => start));
  if (typical >= 1e8) return PER_DAY.seconds * 1000 ** Math.floor((Math.log10(typical) - 8) / 3);
  const length = median(sorted(requests, ({ start, end }) => end - start));
  if (length <= 120 || typeof cycle === 'number') return 1;
  throw invalid(
    '',
    `The times are plain numbers, and a typical request lasts ${length} of them, which is unlikely to be days. Give ${option('timeUnit')}: ${Object.keys(PER_DAY).join(', ')}.`,
  );
}

/** The whole days over which sorted times run, less any stray one that lies more than a month from the rest. */
function extent(times: Float64Array, day: number, offset: number): Stretch {
  let first = Math.floor(times.length / 100);
  let last = times.length - 1 - Math.floor(times.length / 100);
  const gap = Math.max(31 * day, (times[last] - times[first]) / 10);
  while (first > 0 && times[first] - times[first - 1] <= gap) first--;
  while (last + 1 < times.length && times[last + 1] - times[last] <= gap) last++;
  return { from: midnight(times[first], day, offset), to: midnight(times[last], day, offset) + day };
}

/** One or two bookings at the end are misdated when the pause before them is so many days, and twice any other. */
const LATE = { rows: 2, days: 7, among: 30 };

/** The end of the last day on which a booking was made. */
function lastBookingDay(requests: readonly LoggedRequest[], day: number, offset: number): number {
  const made = sorted(requests, ({ at }) => at);
  const { from, to } = extent(made, day, offset);
  const times = made.filter((time) => from <= time && time < to);
  if (times.length < LATE.among) return to;
  const pauses = times.subarray(1).map((time, i) => time - times[i]);
  // The first rows of a log are its earliest bookers, so their pauses are long.
  const usual = pauses.subarray(pauses.length >> 2, -LATE.rows).reduce((most, pause) => Math.max(most, pause), 0);
  const late = pauses.subarray(-LATE.rows).findIndex((pause) => pause > Math.max(LATE.days * day, 2 * usual));
  return late < 0 ? to : midnight(times[times.length - 1 - LATE.rows + late], day, offset) + day;
}

/** A tail is that of an export when it has under this share of the usual requests, or lacks so many short-notice ones. */
const TAIL = { share: 0.7, lacking: 10 };

/**
 * The stretch in which the requests are all known. A booking system's export runs on past the day that it was made,
 * with only the early bookers, and that tail is cut off.
 */
function complete(requests: readonly LoggedRequest[], day: number): Stretch & { cut?: boolean } {
  const { offset } = latest(requests);
  const starts = sorted(requests, ({ start }) => start);
  const { from, to } = extent(starts, day, offset);
  const exported = lastBookingDay(requests, day, offset);
  if (to - exported <= 7 * day || exported <= from) return { from, to };
  const tail = starts.filter((start) => start >= exported);
  const thin = tail.length / (to - exported) < (TAIL.share * (starts.length - tail.length)) / (exported - from);
  // A high season is not thin even then, but none of it was booked at short notice.
  const leads = sorted(requests, ({ at, start }) => start - at);
  const shorter = (start: number) => bisect(0, leads.length, (i) => leads[i] < start - exported) / leads.length;
  const lacking = tail.reduce((sum, start) => sum + shorter(start), 0);
  return thin || lacking >= TAIL.lacking ? { from, to: exported, cut: true } : { from, to };
}

export function readBound(log: Log, name: OptionName, time: Time | undefined): number | undefined {
  if (time === undefined) return undefined;
  if (log.times === 'number') {
    if (String(time).trim() !== '' && Number.isFinite(Number(time))) return Number(time);
    throw invalid(option(name), `the log's times are plain numbers, but this is ${show(time)}. Give a number.`);
  }
  // A log of serial dates may be given its bounds in the same form.
  const wall = parseIso(serialAsDate(String(time)));
  if (wall === undefined)
    throw invalid(option(name), `${show(time)} is not a date. Write it like 2026-03-01 or 2026-03-01T14:00.`);
  if (zoneOf(String(time)) !== undefined) return wall;
  if (log.timeZone) return instantOf(log.timeZone, wall);
  // With no zone of its own, it is in the zone that the log was in at the time.
  const before = log.requests.filter(({ start, offset }) => start + offset < wall);
  return wall - latest(before.length > 0 ? before : log.requests).offset;
}

function periodOf(cycle: Cycle, log: Log, day: number): number {
  const period = typeof cycle === 'number' ? cycle * (log.times === 'date' ? day : 1) : DAYS[cycle] * day;
  if (period > 0 && period < Infinity) return period;
  throw invalid(option('cycle'), `expected year, week, day or a positive length, but found ${show(cycle)}.`);
}

/** The longest cycle that leaves both history and a window in a log of this length. */
const cycleFor = (length: number, day: number) => (length >= 420 * day ? 'year' : length >= 21 * day ? 'week' : 'day');

/** The last part of a log that leaves enough history: a quarter of it in whole cycles, or else what follows one cycle. */
const testLength = (length: number, period: number) =>
  Math.floor(length / period / 4) * period || Math.min(period, length - period);

/** A default window is passed over when it, or the history that it is forecast from, has less than this of its due. */
const SPARSE = 0.2;
/** The shares of the log in whose shortest stretch a window is then looked for. A smaller one leaves less to test on. */
const DENSE_SHARES = [0.9, 0.75, 0.5];

/** The shortest run of whole days in which this share of the requests start. */
function densest(starts: Float64Array, share: number, day: number, offset: number): Stretch {
  const span = Math.ceil(share * starts.length) - 1;
  let best = 0;
  for (let i = 1; i + span < starts.length; i++)
    if (starts[i + span] - starts[i] < starts[best + span] - starts[best]) best = i;
  return { from: midnight(starts[best], day, offset), to: midnight(starts[best + span], day, offset) + day };
}

/** The end of the log, or of its dense part, that a backtest replays by default. It names a cycle only in the second case. */
function testWindow(log: Log, all: Stretch, day: number, asked: number | undefined): Stretch & { cycle?: Cycle } {
  const starts = sorted(log.requests, ({ start }) => start);
  const countIn = (from: number, to: number) => starts.filter((start) => from <= start && start < to).length;
  function endOf({ from, to }: Stretch) {
    const cycle: keyof typeof DAYS = cycleFor(to - from, day);
    const period = asked ?? DAYS[cycle] * day;
    const length = testLength(Math.max(to - from, 0), period);
    const inside = countIn(to - length, to);
    const back = Math.ceil(length / period) * period;
    const due = (starts.length * length) / (all.to - all.from);
    const dense = length > 0 && inside >= SPARSE * due && countIn(to - length - back, to - back) >= SPARSE * inside;
    return { from: to - length, to, cycle, dense };
  }
  const { from, to, dense } = endOf(all);
  if (dense || from >= to) return { from, to };
  const { offset } = latest(log.requests);
  const known = starts.filter((start) => start < all.to);
  return (
    DENSE_SHARES.map((share) => endOf(densest(known, share, day, offset))).find((found) => found.dense) ?? { from, to }
  );
}

/** The end of the last day on which a booking was made. */
export function exportedAt(log: Log, options: WindowOptions): number {
  const day = dayLength(log, log.requests, options);
  return lastBookingDay(log.requests, day, latest(log.requests).offset);
}

/** What is left of a window at some time, given the requests that have begun by then. */
export function windowAt(window: Window, history: readonly LoggedRequest[], now: number): Window {
  if (history.length === 0) return { ...window, observed: { from: now, to: now } };
  const past = complete(history, window.day);
  const { offset } = latest(history);
  const from = Math.max(window.from, midnight(now, window.day, offset));
  return { ...window, from, offset, observed: { from: past.from, to: Math.min(past.to, now) } };
}

export function checkLog(log: Log, options: WindowOptions): void {
  if (!Array.isArray(log?.requests) || !options)
    throw invalid('', 'Expected a log, as readLog returns it, and options with a capacity.');
}

/** Settles the window and the cycle. A backtest's default window is the end of the log, and a forecast's follows it. */
export function chooseWindow(log: Log, options: WindowOptions, purpose: 'fit' | 'backtest'): Window {
  const starts = sorted(log.requests, ({ start }) => start);
  const shown = (time: number) => writeTime(time, log.times, latest(log.requests).offset);
  const span = `The log's requests start from ${shown(starts[0])} to ${shown(starts[starts.length - 1])}.`;
  const notes: string[] = [];
  let [from, to] = [readBound(log, 'from', options.from), readBound(log, 'to', options.to)];
  let { cycle } = options;
  if (from === undefined || (to === undefined && purpose === 'backtest')) {
    const day = dayLength(log, log.requests, options);
    const all = complete(log.requests, day);
    if (all.cut)
      notes.push(
        `No booking was made after ${shown(all.to)}, so the log is taken to end there. The later rows are only the early bookers.`,
      );
    if (all.cut && purpose === 'fit') notes.push(`The forecast does not hold them. ${option('now')} does.`);
    if (from === undefined && purpose === 'backtest') {
      const asked = options.cycle === undefined ? undefined : periodOf(options.cycle, log, day);
      const test = testWindow(log, { from: all.from, to: Math.min(to ?? all.to, all.to) }, day, asked);
      if (test.from >= test.to) {
        throw invalid(
          '',
          `${span} That is too short to hold both a cycle of history and a window. Give a shorter ${option('cycle')}.`,
        );
      }
      if (test.cycle)
        notes.push('The end of the log is sparse, or has little history, so the window lies where the log is dense.');
      [from, to, cycle] = [test.from, to ?? test.to, cycle ?? test.cycle];
    }
    from ??= all.to;
    if (purpose === 'backtest') to ??= all.to;
  }

  const opens = from;
  const history = log.requests.filter(({ start }) => start < opens);
  if (history.length === 0)
    throw invalid(option('from'), `no request starts before ${shown(from)}, so there is no history. ${span}`);
  const day = dayLength(log, history, options);
  const past = complete(history, day);
  const observed = { from: past.from, to: Math.min(past.to, from) };
  const days = (observed.to - observed.from) / day;
  cycle ??= days >= 350 ? 'year' : days >= 7 ? 'week' : 'day';
  const period = periodOf(cycle, log, day);
  to ??= from + period * (cycle === 'week' ? 4 : cycle === 'day' ? 7 : 1);
  if (to <= from) throw invalid(option('to'), `the window from ${shown(from)} to ${shown(to)} is empty. ${span}`);
  const yearly = period === DAYS.year * day || (cycle === 'week' && options.cycle === undefined);
  const step = yearly ? DAYS.week * day : period;
  return { from, to, cycle, period, day, step, yearly, offset: latest(history).offset, observed, notes };
}

/** In days. Planning twice as often gains a few tenths of a point, and takes twice as long. */
const YEARLY_REPLAN = 28;

/** The time between plans when none is asked for, in the log's times. */
export const usualReplan = ({ cycle, period, day }: Pick<Window, 'cycle' | 'period' | 'day'>): number =>
  cycle === 'year' ? YEARLY_REPLAN * day : period;

/** How many days a plan looks ahead at least and at most. Between those it goes by the longest lead time in the history. */
const HORIZON = { day: 14, week: 91, most: 364 };

/** How far ahead the bookings that are made now may end, with half as much to spare. */
export const reachOf = (known: readonly LoggedRequest[], day: number): number =>
  1.5 * known.reduce((most, { at, end }) => Math.max(most, end - at), day);

/** How far a plan for live prices looks ahead. */
export function horizonOf({ period, day }: Window, known: readonly LoggedRequest[]): number {
  const least = Math.max(period, (period < 7 * day ? HORIZON.day : HORIZON.week) * day);
  return Math.max(least, Math.min(Math.ceil(reachOf(known, day) / day), HORIZON.most) * day);
}
