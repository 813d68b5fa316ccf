import type { Time } from '@prophet/core';
import { invalid, parseIso, show, writeTime } from '@prophet/core/internal';
import type { Log } from './log';

/** How demand repeats: by name, or as a length in the log's own numbers (in days, for dates). A year is 364 days. */
export type Cycle = 'year' | 'week' | 'day' | number;

export interface WindowOptions {
  /** The window holds the requests that start in [from, to). History is what starts before it. */
  from?: Time;
  to?: Time;
  /** By default the longest of year, week and day that the history allows. */
  cycle?: Cycle;
}

export interface Window {
  readonly from: number;
  readonly to: number;
  readonly cycle: Cycle;
  /** The lengths of a cycle and of a day, in the log's times. */
  readonly period: number;
  readonly day: number;
  /** The stretch in which the history was observed. */
  readonly observed: { readonly from: number; readonly to: number };
}

const DAYS = { year: 364, week: 7, day: 1 };

/** Plain numbers count days, unless they are so large that they can only be Unix seconds or milliseconds. */
export function dayLength({ times }: Log, typical: number): number {
  if (times === 'date' || typical >= 1e11) return 86_400_000;
  return typical >= 1e8 ? 86_400 : 1;
}

/** The whole days over which sorted starts run, less any stray row that lies more than a month from the rest. */
function extent(starts: Float64Array, day: number, offset: number): { from: number; to: number } {
  let [first, last] = [Math.floor(starts.length / 100), starts.length - 1 - Math.floor(starts.length / 100)];
  const gap = Math.max(31 * day, (starts[last] - starts[first]) / 10);
  while (first > 0 && starts[first] - starts[first - 1] <= gap) first--;
  while (last + 1 < starts.length && starts[last + 1] - starts[last] <= gap) last++;
  const midnight = (time: number) => Math.floor((time + offset) / day) * day - offset;
  return { from: midnight(starts[first]), to: midnight(starts[last]) + day };
}

function readBound(log: Log, name: string, time: Time | undefined): number | undefined {
  if (time === undefined) return undefined;
  if (log.times === 'number') {
    if (String(time).trim() !== '' && Number.isFinite(Number(time))) return Number(time);
    throw invalid(`--${name}`, `the log's times are plain numbers, but this is ${show(time)}. Give a number.`);
  }
  const wall = typeof time === 'string' ? parseIso(time) : undefined;
  if (wall === undefined)
    throw invalid(`--${name}`, `${show(time)} is not a date. Write it like 2026-03-01 or 2026-03-01T14:00.`);
  if (/[T ].*[Z+-]/i.test(String(time))) return wall;
  // With no zone of its own, it is in the zone that the log was in at the time.
  const before = log.requests.filter(({ start, offset }) => start + offset < wall);
  return wall - (before.length > 0 ? before.reduce((a, b) => (b.start > a.start ? b : a)) : log.requests[0]).offset;
}

function periodOf(cycle: Cycle, log: Log, day: number): number {
  const period = typeof cycle === 'number' ? cycle * (log.times === 'date' ? day : 1) : DAYS[cycle] * day;
  if (period > 0 && period < Infinity) return period;
  throw invalid('--cycle', `expected year, week, day or a positive length, but found ${show(cycle)}.`);
}

/** The last part of a log that leaves enough history: up to a year after a year, or else a quarter of it. */
function testWindow(length: number, day: number, period: number | undefined): number {
  const cycle =
    period ??
    [
      [420, 364],
      [21, 7],
      [0, 1],
    ].filter(([needs]) => length >= needs * day)[0][1] * day;
  const whole = Math.floor(length / cycle / 4) * cycle;
  return whole > 0 ? whole : Math.min(cycle, length - cycle);
}

/** Settles the window and the cycle. A backtest's default window is the end of the log, and a forecast's follows it. */
export function chooseWindow(log: Log, options: WindowOptions, purpose: 'fit' | 'backtest'): Window {
  const starts = Float64Array.from(log.requests, ({ start }) => start).sort();
  const day = dayLength(log, starts[0]);
  const { offset } = log.requests.reduce((a, b) => (b.start < a.start ? b : a));
  const all = extent(starts, day, offset);
  const shown = (time: number) => writeTime(time, log.times);
  const span = `The log's requests start from ${shown(starts[0])} to ${shown(starts[starts.length - 1])}.`;
  const asked = options.cycle === undefined ? undefined : periodOf(options.cycle, log, day);
  let [from, to] = [readBound(log, 'from', options.from), readBound(log, 'to', options.to)];
  if (purpose === 'backtest') {
    to ??= all.to;
    const length = testWindow(Math.max(Math.min(to, all.to) - all.from, 0), day, asked);
    if (from === undefined && length <= 0)
      throw invalid(
        '',
        `${span} That is too short to hold both a cycle of history and a window. Give a shorter --cycle.`,
      );
    from ??= Math.min(to, all.to) - length;
  }
  from ??= all.to;
  const opens = from;
  const history = starts.filter((start) => start < opens);
  if (history.length === 0)
    throw invalid('--from', `no request starts before ${shown(from)}, so there is no history. ${span}`);
  const past = extent(history, day, offset);
  const observed = { from: past.from, to: Math.min(past.to, from) };
  const days = (observed.to - observed.from) / day;
  const cycle = options.cycle ?? (days >= 350 ? 'year' : days >= 7 ? 'week' : 'day');
  const period = periodOf(cycle, log, day);
  to ??= from + period * (cycle === 'week' ? 4 : cycle === 'day' ? 7 : 1);
  if (to <= from) throw invalid('--to', `the window from ${shown(from)} to ${shown(to)} is empty. ${span}`);
  return { from, to, cycle, period, day, observed };
}
