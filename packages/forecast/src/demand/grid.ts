import type { LoggedRequest } from '../requests';
import { numbersOf } from './numbers';
import type { Stretch, Window } from './window';
import { midnight } from './window';
/** Evenly spaced moments at which to count the units that are held. Moment i is at `origin + i·spacing`. */
export interface Grid {
  readonly origin: number;
  readonly spacing: number;
  /** The period over which a request has a twin with the same notice and length: a whole number of spacings. */
  readonly step: number;
  /** Whether requests last for days, so that the moments are the nights. */
  readonly nightly: boolean;
}

/** How many moments a typical request of some hours spans. More see a full spell better, and take longer. */
const MOMENTS_A_REQUEST = 8;
/** Late in the evening: after every check-in, and within a day that is given only by its date. */
const EVENING = 0.95;
/** More would take seconds to count over. */
const MOST_MOMENTS = 200_000;

export function typicalLength(requests: readonly { start: number; end: number }[], quantile = 0.5): number {
  const lengths = numbersOf(requests, ({ start, end }) => end - start).sort();
  return lengths[Math.floor(quantile * (lengths.length - 1))];
}

export function gridOf(
  requests: readonly LoggedRequest[],
  { day, period, offset, cycle }: Window,
  span: Stretch,
): Grid {
  const length = typicalLength(requests);
  const nightly =
    length >= day / 2 &&
    (typeof cycle === 'string' || period % (7 * day) === 0) &&
    span.to - span.from <= MOST_MOMENTS * day;
  const step = nightly ? Math.min(period, 7 * day) : typeof cycle === 'string' ? day : period;
  const wanted = Math.max(length / MOMENTS_A_REQUEST, (span.to - span.from) / MOST_MOMENTS);
  const spacing = nightly ? day : step / Math.ceil(step / wanted);
  return { origin: midnight(span.from, day, offset) + spacing * (nightly ? EVENING : 0.5), spacing, step, nightly };
}

/** The first moment at `time` or later. A request holds the moments from that of its start to before that of its end. */
export const momentAt = ({ origin, spacing }: Grid, time: number): number => Math.ceil((time - origin) / spacing);

/** The units held at each of the first `count` moments, when each request holds `weight` of them. */
export function unitsHeld<Request extends { start: number; end: number }>(
  grid: Grid,
  count: number,
  requests: readonly Request[],
  weight: (request: Request) => number,
): Float64Array {
  const held = new Float64Array(count + 1);
  const place = (time: number) => Math.min(Math.max(momentAt(grid, time), 0), count);
  for (const request of requests) {
    const units = weight(request);
    held[place(request.start)] += units;
    held[place(request.end)] -= units;
  }
  for (let i = 1; i < count; i++) held[i] += held[i - 1];
  return held.subarray(0, count);
}
