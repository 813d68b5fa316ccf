// The agents are copies of past requests, a whole number of cycles later and a few steps either way. A moment of the
// window can be reached by several such shifts from the observed history, and they share one unit of probability, so
// the forecast expects as many requests as an average cycle had.

import { checkLimit, invalid, MAX_ELEMENTS, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { instantOf, offsetAt } from '../base/zones';
import type { LoggedRequest } from '../requests';
import { onlyDays } from './knowledge';
import type { Stretch, Window } from './window';
import { midnight } from './window';

/** A past request, moved into the window, and its chance of coming. */
export interface Copy
  extends Pick<LoggedRequest, 'at' | 'start' | 'end' | 'value' | 'resource' | 'offset' | 'units' | 'segment'> {
  readonly probability: number;
  readonly order: number;
}

/** Older cycles say less about the next one. Fewer are used when they would make more agents than is quick to price. */
const MOST_CYCLES = { year: 3, other: 12 };
const COMFORTABLE_AGENTS = 250_000;
const MAX_SHIFTS = 1e5;

const BITS = new DataView(new ArrayBuffer(8));

/** A fixed scramble of an agent's own numbers, so that the order within a day does not depend on the file's. */
function scramble(hash: number, number: number): number {
  BITS.setFloat64(0, number);
  const mixed = Math.imul(hash ^ (hash >>> 15) ^ BITS.getInt32(0), 0x2c1b3c6d);
  const whole = Math.imul(mixed ^ (mixed >>> 12) ^ BITS.getInt32(4), 0x297a2d39);
  return (whole ^ (whole >>> 15)) >>> 2;
}

function remembered<Key>(compute: (key: Key) => number): (key: Key) => number {
  const known = new Map<Key, number>();
  return (key) => known.get(key) ?? (known.set(key, compute(key)).get(key) as number);
}

/** Stretches of over a week, and over a cycle, with no request where there should have been dozens. */
function gapsIn(history: readonly LoggedRequest[], { observed, period, day, offset, cycle }: Window): Stretch[] {
  const starts = Float64Array.from(history, ({ start }) => start)
    .filter((start) => observed.from <= start && start < observed.to)
    .sort();
  const least = Math.max(
    cycle === 'year' ? 28 * day : Math.max(period, 7 * day),
    (30 * (observed.to - observed.from)) / starts.length,
  );
  return [...starts.keys()]
    .filter((i) => starts[i + 1] - starts[i] > least + day)
    .map((i) => ({ from: midnight(starts[i], day, offset) + day, to: midnight(starts[i + 1], day, offset) }));
}

/**
 * Copies keep to the clock when the zone changes for the summer, so they are moved in the window's fixed offset.
 * Without a named zone, a year is left as it is, since it comes back to the same offset.
 */
function onLatestClock(request: LoggedRequest, { cycle, offset }: Window, zone?: string): LoggedRequest {
  if (!zone && (cycle === 'year' || request.offset === offset)) return request;
  const [at, start, end] = [request.at, request.start, request.end].map(
    (time) => time + (zone ? offsetAt(zone, time) : request.offset) - offset,
  );
  return { ...request, at, start, end: end > start ? end : start + request.end - request.start, offset };
}

/** The instants at which a named zone's clock shows a copy's times. */
function inZone(copy: Copy, zone: string): Copy {
  const [at, start, end] = [copy.at, copy.start, copy.end].map((time) => instantOf(zone, time + copy.offset));
  return { ...copy, at, start, end: end > start ? end : start + copy.end - copy.start };
}

/** The copies that start in the window, and are made at `since` or later. */
function shiftHistory(
  history: readonly LoggedRequest[],
  { from, to, period, observed }: Window,
  since: number,
  { cycles, steps, gaps }: Spread,
): Copy[] {
  const usedFrom = Math.max(observed.from, observed.to - cycles * period);
  const isUsed = (time: number) =>
    usedFrom <= time && time < observed.to && !gaps.some((gap) => gap.from <= time && time < gap.to);
  /** The least number of whole cycles that moves `time` to `low` or later. */
  const cyclesTo = (time: number, low: number) => Math.max(1, Math.ceil((low - time) / period));
  const sources = remembered((start: number) => {
    let count = 0;
    for (const step of steps) {
      for (let k = cyclesTo(step - start, -observed.to - period); start - step - k * period >= usedFrom; k++)
        count += +isUsed(start - step - k * period);
    }
    return count;
  });
  const hashOf = remembered((name: string) =>
    [...name].reduce((hash, letter) => scramble(hash, letter.charCodeAt(0)), 0),
  );
  const copies: Copy[] = [];
  for (const request of history) {
    const { value, resource, offset, units, segment } = request;
    const onBooks = request.start >= observed.to;
    if (value <= 0 || units === 0 || !(onBooks || isUsed(request.start))) continue;
    const named = hashOf(resource);
    const own = scramble(scramble(scramble(named, request.start), request.end), value);
    for (const step of steps) {
      for (let k = cyclesTo(request.start + step, from); request.start + step + k * period < to; k++) {
        const shift = k * period + step;
        const at = request.at + shift;
        if (at < since) continue;
        const start = request.start + shift;
        // Where no cycle has been seen whole, what is already booked a cycle earlier is better than nothing.
        if (onBooks && (k > 1 || sources(start) > 0)) continue;
        const order = scramble(own, shift);
        copies.push({
          at,
          start,
          end: request.end + shift,
          value,
          resource,
          offset,
          units,
          segment,
          order,
          probability: 1 / (onBooks ? steps.length : Math.max(sources(start), 1)),
        });
        checkLimit('or more agents in the forecast', copies.length, MAX_ELEMENTS, 'Choose a shorter window.');
      }
    }
  }
  return copies;
}

/** Where only days are known, a day's agents are spread evenly over it. */
function arrivalTimes(agents: readonly Copy[], spread: number): number[] {
  const times = agents.map(({ at }) => at);
  for (let first = 0, end = 0; first < agents.length; first = end) {
    while (agents[end]?.at === agents[first].at) end++;
    const room = Math.min(spread, (agents[end]?.at ?? Infinity) - agents[first].at);
    for (let i = first; i < end; i++) times[i] += (room * (i - first + 0.5)) / (end - first);
  }
  return times;
}

/** How the history is spread over the window. */
export interface Spread {
  /** How many of the latest cycles are used. */
  readonly cycles: number;
  readonly smoothing: number;
  /** The length of a step of smoothing, or 0 when the log allows none, and the shifts that it makes. */
  readonly step: number;
  readonly steps: readonly number[];
  readonly gaps: readonly Stretch[];
}

function chooseSpread(history: readonly LoggedRequest[], window: Window, asked: number | undefined): Spread {
  const { from, to, cycle, period, day, observed } = window;
  const available = Math.ceil((observed.to - observed.from) / period);
  const step =
    cycle === 'year' ? 7 * day : history.every(({ start, offset }) => (start + offset) % day === 0) ? 0 : day / 24;
  const smoothing = step === 0 ? 0 : (asked ?? (cycle === 'year' ? 2 : available < 5 ? 1 : 0));
  if (!Number.isInteger(smoothing) || smoothing < 0 || smoothing > 26)
    throw invalid(option('smoothing'), `expected a whole number from 0 to 26, but found ${show(smoothing)}.`);
  checkLimit('cycles in the window', (to - from) / period, MAX_SHIFTS, 'Choose a shorter window or a longer cycle.');
  const steps = Array.from({ length: 2 * smoothing + 1 }, (_, i) => (i - smoothing) * step);
  const agentsPerCycle = (history.length * steps.length * (to - from)) / (observed.to - observed.from);
  const most = Math.min(
    available,
    MOST_CYCLES[cycle === 'year' ? 'year' : 'other'],
    Math.floor(COMFORTABLE_AGENTS / agentsPerCycle),
  );
  return { cycles: Math.max(1, most || 1), smoothing, step, steps, gaps: gapsIn(history, window) };
}

/** The copies of a history in order of arrival, with the time at which each asks. */
export function copyHistory(
  { past, ahead }: { past: readonly LoggedRequest[]; ahead: readonly LoggedRequest[] },
  window: Window,
  since: number,
  { smoothing, zone }: { smoothing?: number; zone?: string },
) {
  const onLatest = (request: LoggedRequest) => onLatestClock(request, window, zone);
  const history = past.map(onLatest);
  const spread = chooseSpread(history, window, smoothing);
  const onClock = (moment: number) =>
    zone && Number.isFinite(moment) ? moment + offsetAt(zone, moment) - window.offset : moment;
  // In a yearly cycle an empty stretch may be the closed season, so it counts as no demand.
  const gaps = window.cycle === 'year' ? [] : spread.gaps;
  const sources = [...history.filter(({ start }) => start < window.observed.to), ...ahead.map(onLatest)];
  const onWindowClock = { ...window, from: onClock(window.from), to: onClock(window.to) };
  const shifted = shiftHistory(sources, onWindowClock, onClock(since), { ...spread, gaps });
  const copies = (zone ? shifted.map((copy) => inZone(copy, zone)) : shifted).sort(
    (a, b) => a.at - b.at || a.order - b.order,
  );
  return { spread, copies, times: arrivalTimes(copies, onlyDays(history, window.day) ? window.day : 0) };
}
