// The agents are copies of past requests, a whole number of cycles later and a few steps either way. A moment of the
// window can be reached by several such shifts from the observed history, and they share one unit of probability, so
// the forecast expects as many requests as an average cycle had.
import type { AgentSpec, ProblemFile, Time } from '@prophet/core';
import { checkLimit, choices, formatCount, invalid, MAX_ELEMENTS, show, writeTime } from '@prophet/core/internal/input';
import type { Log, LoggedRequest } from './log';
import { type Cycle, checkLog, chooseWindow, midnight, type Stretch, type Window, type WindowOptions } from './window';
import { instantOf, offsetAt } from './zones';

/** The options of {@link fit}. */
export interface FitOptions extends WindowOptions {
  /** The units of each resource, by name, or one number for all. */
  capacity: number | Readonly<Record<string, number>>;
  /**
   * Over how many steps on either side each request is spread. A step is a week in a yearly cycle, and otherwise an
   * hour. By default 2 in a yearly cycle, 1 when the history has fewer than 5 cycles, and otherwise 0.
   */
  smoothing?: number;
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
  readonly notes: readonly string[];
  /** What makes the forecast unfit to rely on, each with the option that mends it. */
  readonly warnings?: readonly string[];
}

/** Older cycles say less about the next one. Fewer are used when they would make more agents than is quick to price. */
const MOST_CYCLES = { year: 3, other: 12 };
const COMFORTABLE_AGENTS = 250_000;
const MAX_SHIFTS = 1e5;
/** A history is tiny beside its window when it has less than this share of the window's length, or of its requests. */
export const TINY = 0.2;

export function capacitiesOf(
  log: Log,
  requests: readonly LoggedRequest[],
  capacity: FitOptions['capacity'],
): Record<string, number> {
  const names = [...new Set(requests.map(({ resource }) => resource))].sort();
  const entries =
    typeof capacity === 'object' && capacity
      ? Object.entries(capacity)
      : names.map((name) => [name, capacity] as const);
  const bad = entries.find(([, units]) => !(Number.isInteger(units) && units >= 1 && units < 2 ** 31));
  if (bad) throw invalid('--capacity', `expected a whole number of at least 1, but found ${show(bad[1])}.`);
  const capacities = Object.fromEntries(entries.map(([name, units]) => [name.normalize('NFC'), units]));
  const stray = requests.find(({ resource }) => !Object.hasOwn(capacities, resource));
  if (!stray) return capacities;
  if (!log.columns.resource)
    throw invalid('--capacity', 'it names resources, but no column does. Add --resource-column, or give one number.');
  throw invalid(
    `line ${stray.line}`,
    `the resource ${show(stray.resource)} has no capacity. Give --capacity a NAME=N for each of ${choices(names)}.`,
  );
}

/** Whether the log knows only the day on which these requests were made. */
export const onlyDays = (requests: readonly LoggedRequest[], day: number): boolean =>
  requests.every(({ at, offset }) => (at + offset) % day === 0);

/** A fixed scramble of an agent's own numbers, so that the order within a day does not depend on the file's. */
function scramble(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i), 0x2c1b3c6d);
  return hash >>> 0;
}

interface Shifted extends LoggedRequest {
  readonly probability: number;
  readonly order: number;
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
function inZone(copy: Shifted, zone: string): Shifted {
  const [at, start, end] = [copy.at, copy.start, copy.end].map((time) => instantOf(zone, time + copy.offset));
  return { ...copy, at, start, end: end > start ? end : start + copy.end - copy.start };
}

/** The requests that count as demand, and what to say of those that do not. */
export function withoutCancelled(log: Log): { log: Log; notes: string[] } {
  const requests = log.requests.filter(({ cancelled }) => !cancelled);
  if (requests.length === 0) throw invalid('', 'Every request was cancelled. --cancelled says which rows were.');
  const notes = [];
  if (requests.length < log.requests.length) notes.push('The cancelled requests are left out.');
  if (requests.some(({ units = 1 }) => units > 1)) notes.push('Units are not yet counted: each request takes one.');
  return { log: { ...log, requests }, notes };
}

function shiftHistory(
  history: readonly LoggedRequest[],
  { from, to, period, observed }: Window,
  cycles: number,
  steps: readonly number[],
  gaps: readonly Stretch[],
): Shifted[] {
  const usedFrom = Math.max(observed.from, observed.to - cycles * period);
  const isUsed = (time: number) =>
    usedFrom <= time && time < observed.to && !gaps.some((gap) => gap.from <= time && time < gap.to);
  /** The numbers of whole cycles that move `time` into [low, high). */
  const multiples = (time: number, low: number, high: number) => {
    const first = Math.max(1, Math.ceil((low - time) / period));
    return Array.from({ length: Math.max(0, Math.ceil((high - time) / period) - first) }, (_, i) => first + i);
  };
  const sources = (start: number) =>
    steps.reduce(
      (count, step) =>
        count +
        multiples(step - start, -observed.to - period, period - usedFrom).filter((k) =>
          isUsed(start - step - k * period),
        ).length,
      0,
    );
  const shifted: Shifted[] = [];
  for (const request of history.filter(({ start, value }) => value > 0 && isUsed(start))) {
    for (const step of steps) {
      for (const shift of multiples(request.start + step, from, to).map((k) => k * period + step)) {
        const [at, start, end] = [request.at + shift, request.start + shift, request.end + shift];
        const order = scramble(`${start} ${end} ${request.value} ${shift} ${request.resource}`);
        checkLimit(
          'or more agents in the forecast',
          shifted.push({ ...request, at, start, end, order, probability: 1 / Math.max(sources(start), 1) }),
          MAX_ELEMENTS,
          'Choose a shorter window.',
        );
      }
    }
  }
  return shifted;
}

/** Where only days are known, a day's agents are spread evenly over it. */
function arrivalTimes(agents: readonly Shifted[], spread: number): number[] {
  const times = agents.map(({ at }) => at);
  for (let first = 0, end = 0; first < agents.length; first = end) {
    while (agents[end]?.at === agents[first].at) end++;
    const room = Math.min(spread, (agents[end]?.at ?? Infinity) - agents[first].at);
    for (let i = first; i < end; i++) times[i] += (room * (i - first + 0.5)) / (end - first);
  }
  return times;
}

export function forecastOf(log: Log, window: Window, options: FitOptions): Forecast {
  const { from, to, cycle, period, day, observed } = window;
  const zone = log.times === 'date' ? log.timeZone : undefined;
  const history = log.requests
    .filter(({ start }) => start < from)
    .map((request) => onLatestClock(request, window, zone));
  const resources = capacitiesOf(log, history, options.capacity);
  const available = Math.ceil((observed.to - observed.from) / period);
  const step =
    cycle === 'year' ? 7 * day : history.every(({ start, offset }) => (start + offset) % day === 0) ? 0 : day / 24;
  const smoothing = step === 0 ? 0 : (options.smoothing ?? (cycle === 'year' ? 2 : available < 5 ? 1 : 0));
  if (!Number.isInteger(smoothing) || smoothing < 0 || smoothing > 26)
    throw invalid('--smoothing', `expected a whole number from 0 to 26, but found ${show(smoothing)}.`);
  checkLimit('cycles in the window', (to - from) / period, MAX_SHIFTS, 'Choose a shorter window or a longer cycle.');
  const steps = Array.from({ length: 2 * smoothing + 1 }, (_, i) => (i - smoothing) * step);
  const agentsPerCycle = (history.length * steps.length * (to - from)) / (observed.to - observed.from);
  const cycles = Math.max(
    1,
    Math.min(
      available,
      MOST_CYCLES[cycle === 'year' ? 'year' : 'other'],
      Math.floor(COMFORTABLE_AGENTS / agentsPerCycle),
    ),
  );

  // In a yearly cycle an empty stretch may be the closed season, so it counts as no demand.
  const gaps = gapsIn(history, window);
  const onClock = (moment: number) => (zone ? moment + offsetAt(zone, moment) - window.offset : moment);
  const copies = shiftHistory(
    history,
    { ...window, from: onClock(from), to: onClock(to) },
    cycles,
    steps,
    cycle === 'year' ? [] : gaps,
  );
  const shifted = (zone ? copies.map((copy) => inZone(copy, zone)) : copies).sort(
    (a, b) => a.at - b.at || a.order - b.order,
  );
  const time = (moment: number, offset = window.offset) =>
    writeTime(moment, log.times, zone ? offsetAt(zone, moment) : offset);
  const notes = [...window.notes];
  if (gaps.length > 0) {
    const taken = cycle === 'year' ? 'counts as a time with no demand' : 'is taken as missing from the log';
    notes.push(`No request starts from ${time(gaps[0].from)} until ${time(gaps[0].to)}. Such a stretch ${taken}.`);
  }
  if (step === 0 && options.smoothing)
    notes.push('--smoothing was not used: the log has no times of day, and the cycle is not a year.');
  if (observed.to - observed.from < 0.95 * period) {
    const short = `The history, from ${time(observed.from)} to ${time(observed.to)}, is shorter than one cycle`;
    if (shifted.length === 0)
      throw invalid('--cycle', `${short}, and none of it falls in the window. Choose a shorter cycle.`);
    notes.push(`${short}, so part of each cycle has no forecast. A shorter --cycle would use it better.`);
  }
  if (log.times === 'number' && typeof cycle !== 'number' && !(options.timeUnit ?? log.timeUnit)) {
    notes.push(
      `The times are plain numbers, so a day was taken as ${formatCount(day)} of them. --time-unit changes that.`,
    );
  }
  const times = arrivalTimes(shifted, onlyDays(history, day) ? day : 0);
  const agents = shifted.map(
    ({ start, end, value, probability, resource, offset }, t): AgentSpec => ({
      id: `f${t + 1}`,
      at: time(log.times === 'date' ? Math.floor(times[t] / 1000) * 1000 : times[t], offset),
      values: [{ value, probability }],
      uses: [{ resource, from: time(start, offset), to: time(end, offset) }],
    }),
  );
  const description = `A forecast of the requests that start from ${time(from)} until ${time(to)}, fitted to a log.`;
  const expected = shifted.reduce((sum, { probability }) => sum + probability, 0);
  const problem: ProblemFile = { version: 1, kind: 'selection', description, resources, agents };
  const tiny = `The history, from ${time(observed.from)} to ${time(observed.to)}, is tiny beside the window. Choose a later --from or an earlier --to.`;
  return {
    ...(observed.to - observed.from < TINY * (to - from) && { warnings: [tiny] }),
    problem,
    from: time(from),
    to: time(to),
    cycle,
    cycles,
    smoothing,
    history: history.length,
    expected,
    notes,
  };
}

/** Turns the history of a log into a problem. By default its window is what follows the log. */
export const fit = (log: Log, options: FitOptions): Forecast => {
  checkLog(log, options);
  const { log: kept, notes } = withoutCancelled(log);
  const forecast = forecastOf(kept, chooseWindow(kept, options, 'fit'), options);
  return { ...forecast, notes: [...notes, ...forecast.notes] };
};
