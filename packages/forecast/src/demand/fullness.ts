// When one resource was full, from its log alone. Each moment is judged by itself: one whose bookings stopped at about
// the capacity was closed, and one where they went well past it, or where a refusal was logged, was logged whole.

import type { LoggedRequest } from '../requests';
import type { Grid } from './grid';
import { momentAt, unitsHeld } from './grid';
import { goneAt, madeAt } from './knowledge';

/** How a closed moment filled: the units held after each booking and cancellation, in order of time. */
export interface Filling {
  readonly times: Float64Array;
  readonly held: Float64Array;
  /** The most that it held, at which it turned requests away. */
  readonly full: number;
  /** When it first held that many. */
  readonly filled: number;
}

export interface Fullness {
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

function fillingOf(changes: readonly number[]): Filling {
  const order = Array.from({ length: changes.length / 2 }, (_, i) => 2 * i).sort(
    (a, b) => changes[a] - changes[b] || changes[a + 1] - changes[b + 1],
  );
  let sum = 0;
  const held = Float64Array.from(order, (i) => {
    sum += changes[i + 1];
    return sum;
  });
  const [times, full] = [Float64Array.from(order, (i) => changes[i]), held.reduce((a, b) => Math.max(a, b), 0)];
  return { times, held, full, filled: times[held.indexOf(full)] };
}

function prefixSums(marks: ArrayLike<number>): Int32Array {
  const sums = new Int32Array(marks.length + 1);
  for (let i = 0; i < marks.length; i++) sums[i + 1] = sums[i] + marks[i];
  return sums;
}

export function fullnessOf(
  requests: readonly LoggedRequest[],
  capacity: number,
  grid: Grid,
  count: number,
  wholeDay: number,
): Fullness {
  const [low, high] = [capacity - Math.floor(MARGIN * capacity), capacity + Math.floor(MARGIN * capacity)];
  const ever = unitsHeld(grid, count, requests, ({ units = 1, refused }) => (refused ? 0 : units));
  const stayed = unitsHeld(grid, count, requests, ({ units = 1, refused, cancelled }) =>
    refused || cancelled ? 0 : units,
  );
  const refusals = unitsHeld(grid, count, requests, ({ refused }) => (refused ? 1 : 0));
  const changes = Array.from(ever, (units, i): number[] | undefined =>
    units >= low && stayed[i] <= high && refusals[i] === 0 ? [] : undefined,
  );
  for (const request of requests) {
    const { start, end, units = 1, cancelled } = request;
    const [made, gone] = [madeAt(request, wholeDay), goneAt(request, wholeDay)];
    for (let i = Math.max(momentAt(grid, start), 0); i < Math.min(momentAt(grid, end), count) && made < gone; i++) {
      changes[i]?.push(made, units);
      if (cancelled) changes[i]?.push(gone, -units);
    }
  }

  const fillings = changes.map((list) => list && fillingOf(list));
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
export function wouldFit({ closed }: Fullness, first: number, end: number, made: number, units: number): number {
  let fits = 2;
  for (let i = Math.max(first, 0); i < end && i < closed.length && fits > 0; i++) {
    const filling = closed[i];
    if (!filling || (units === 1 && made < filling.filled)) continue;
    const { times, held, full } = filling;
    let next = times.length;
    while (next > 0 && times[next - 1] >= made) next--;
    if ((held[next - 1] ?? 0) + units > full) fits = 0;
    while (times[next] === made) next++;
    if ((held[next - 1] ?? 0) + units > full) fits = Math.min(fits, 1);
  }
  return fits;
}
