// When a resource was full, from its log alone. Each moment is judged by itself: one whose bookings stopped at about
// the capacity was closed, and one where they went well past it, or where a refusal was logged, was logged whole.

import type { LoggedRequest } from '../requests';
import { groupByResource } from '../requests';
import type { Grid } from './grid';
import { gridOf, momentAt, unitsHeld } from './grid';
import { goneAt, madeAt, onlyDays } from './knowledge';
import { midnight, type Stretch, type Window } from './window';

/** How a moment filled: the units held after each booking and cancellation, in order of time. */
interface Filling {
  readonly times: number[];
  readonly held: number[];
  /** The most that it held, at which it turned requests away if it was closed. */
  full: number;
  /** When it first held that many. */
  filled: number;
}

interface Fullness {
  /** By moment of the grid, for those that were closed. */
  readonly closed: readonly (Filling | undefined)[];
  /** 1 for the moments that went well past the capacity. */
  readonly past: Uint8Array;
}

/** Real logs are full a little below or above their capacity. A wider margin finds more of that, and more that is chance. */
const MARGIN = 0.05;
/**
 * A log of all requests also stops at the capacity now and then. So a moment counts as closed only when, within this many
 * steps on one side of it, at least this many others did, and they outnumber those that went past it by this factor.
 */
const NEIGHBOURS = { steps: 8, least: 4, factor: 5 };

/** How each of the moments that are `wanted` filled. */
function fillingsOf(requests: readonly LoggedRequest[], grid: Grid, wanted: readonly boolean[], wholeDay: number) {
  const before = prefixSums(wanted.map(Number));
  const changes: { time: number; units: number; first: number; end: number }[] = [];
  for (const request of requests) {
    const { units = 1, cancelled } = request;
    const first = Math.max(momentAt(grid, request.start), 0);
    const end = Math.min(momentAt(grid, request.end), wanted.length);
    const made = madeAt(request, wholeDay);
    const gone = goneAt(request, wholeDay);
    if (!(before[first] < before[end] && made < gone)) continue;
    changes.push({ time: made, units, first, end });
    if (cancelled) changes.push({ time: gone, units: -units, first, end });
  }
  const fillings = wanted.map((is): Filling | undefined =>
    is ? { times: [], held: [], full: 0, filled: 0 } : undefined,
  );
  for (const { time, units, first, end } of changes.sort((a, b) => a.time - b.time || a.units - b.units)) {
    for (let i = first; i < end; i++) {
      const filling = fillings[i];
      if (!filling) continue;
      const { times, held } = filling;
      const now = (held.length > 0 ? held[held.length - 1] : 0) + units;
      if (times.length > 0 && times[times.length - 1] === time) held[held.length - 1] = now;
      else {
        times.push(time);
        held.push(now);
      }
      if (now <= filling.full) continue;
      filling.full = now;
      filling.filled = time;
    }
  }
  return fillings;
}

function prefixSums(marks: ArrayLike<number>): Int32Array {
  const sums = new Int32Array(marks.length + 1);
  for (let i = 0; i < marks.length; i++) sums[i + 1] = sums[i] + marks[i];
  return sums;
}

function fullnessOf(
  requests: readonly LoggedRequest[],
  capacity: number,
  grid: Grid,
  count: number,
  wholeDay: number,
): Fullness {
  const low = capacity - Math.floor(MARGIN * capacity);
  const high = capacity + Math.floor(MARGIN * capacity);
  const ever = unitsHeld(grid, count, requests, ({ units = 1, refused }) => (refused ? 0 : units));
  const stayed = unitsHeld(grid, count, requests, ({ units = 1, refused, cancelled }) =>
    refused || cancelled ? 0 : units,
  );
  const refusals = unitsHeld(grid, count, requests, ({ refused }) => (refused ? 1 : 0));
  const mayBeClosed = Array.from(ever, (units, i) => units >= low && stayed[i] <= high && refusals[i] === 0);
  const fillings = fillingsOf(requests, grid, mayBeClosed, wholeDay);
  // One that overbooks goes past its capacity on the way, and ends at it.
  const stopped = fillings.map(
    (filling, i) => +(filling !== undefined && filling.full >= low && (filling.full <= high || stayed[i] >= low)),
  );
  const past = Uint8Array.from(
    fillings,
    (filling, i) => +(stayed[i] > high || (!stopped[i] && (filling?.full ?? 0) > high)),
  );
  const [stops, passes] = [prefixSums(stopped), prefixSums(past)];
  const reach = Math.round((NEIGHBOURS.steps * grid.step) / grid.spacing);
  const pilesUp = (from: number, to: number) =>
    stops[to] - stops[from] > Math.max(NEIGHBOURS.least, NEIGHBOURS.factor * (passes[to] - passes[from]));
  const isClosed = (i: number) =>
    stopped[i] && (pilesUp(Math.max(i - reach, 0), i + 1) || pilesUp(i, Math.min(i + reach, count)));
  return { closed: fillings.map((filling, i) => (isClosed(i) ? filling : undefined)), past };
}

/**
 * Whether a request for the moments `first` to `end − 1` would have fitted: 2 if so and 0 if not. It is 1 when it
 * came at the same time as the bookings that closed one, which is all day in a log of days.
 */
function wouldFit({ closed }: Fullness, first: number, end: number, made: number, units: number): number {
  let fits = 2;
  for (let i = Math.max(first, 0); i < end && i < closed.length && fits > 0; i++) {
    const filling = closed[i];
    if (!filling || (units === 1 && made < filling.filled)) continue;
    const { times, held, full } = filling;
    let last = -1;
    for (let after = times.length; after - last > 1; ) {
      const middle = (last + after) >> 1;
      if (times[middle] <= made) last = middle;
      else after = middle;
    }
    const before = last >= 0 && times[last] === made ? last - 1 : last;
    if ((before < 0 ? 0 : held[before]) + units > full) fits = 0;
    else if ((last < 0 ? 0 : held[last]) + units > full) fits = 1;
  }
  return fits;
}

/** When the resources of a log were full. */
export interface Closures {
  /** The stretches of time in which some resource was closed, and those in which one went well past its capacity. */
  readonly closed: readonly Stretch[];
  readonly past: readonly Stretch[];
  /** Lowers the mark of each twin that would not have fitted to its chance, in halves. They lie a step apart, around the request. */
  markTwins(request: LoggedRequest, step: number, marks: Uint8Array): void;
}

/** The closures within a stretch, if the log was made in these pools. A request fits when it does in all that have its resource. */
export function closuresOf(
  requests: readonly LoggedRequest[],
  pools: readonly { readonly resources: readonly string[]; readonly capacity: number }[],
  window: Window,
  stretch: Stretch,
): Closures {
  const closed: Stretch[] = [];
  const past: Stretch[] = [];
  const wholeDay = onlyDays(requests, window.day) ? window.day : 0;
  const filled = new Map<string, { grid: Grid; fullness: Fullness }[]>();
  const groups = groupByResource(requests);
  for (const { resources, capacity } of pools) {
    const own = ([] as LoggedRequest[]).concat(...resources.map((resource) => groups.get(resource) ?? []));
    if (own.length === 0 || Number.isNaN(capacity)) continue;
    const grid = gridOf(own, window, stretch);
    const count = momentAt(grid, stretch.to);
    if (!(count > 0)) continue;
    const fullness = fullnessOf(own, capacity, grid, count, wholeDay);
    const first = midnight(grid.origin, window.day, window.offset);
    const stretchOf = (i: number) => ({ from: first + i * grid.spacing, to: first + (i + 1) * grid.spacing });
    fullness.closed.forEach((filling, i) => {
      if (filling) closed.push(stretchOf(i));
      if (fullness.past[i]) past.push(stretchOf(i));
    });
    if (!fullness.closed.some(Boolean)) continue;
    for (const resource of resources) filled.set(resource, [...(filled.get(resource) ?? []), { grid, fullness }]);
  }
  function markTwins(request: LoggedRequest, step: number, marks: Uint8Array): void {
    const made = madeAt(request, wholeDay);
    const units = request.units ?? 1;
    for (const { grid, fullness } of filled.get(request.resource) ?? []) {
      const first = momentAt(grid, request.start);
      const end = momentAt(grid, request.end);
      const moments = Math.round(step / grid.spacing);
      for (let i = 0, j = -(marks.length >> 1); i < marks.length; i++, j++)
        marks[i] = Math.min(
          marks[i],
          wouldFit(fullness, first + j * moments, end + j * moments, made + j * step, units),
        );
    }
  }
  return { closed, past, markTwins };
}
