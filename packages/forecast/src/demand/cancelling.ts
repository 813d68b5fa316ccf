// A booking is cancelled at a rate that depends on its notice and on the time left, each in bands, times a factor for
// its segment. Every served booking counts for as long as it was seen to be at risk, also one that has not begun.
import type { LoggedRequest } from '../requests';
import { goneAt, madeAt, onlyDays } from './knowledge';

export interface CancelModel {
  /** The length of the first band. A booking is at risk until that long after its start, which covers no-shows. */
  readonly unit: number;
  /** By band of notice, and then of time left: cancellations for each `unit` at risk. */
  readonly rates: readonly (readonly number[])[];
  readonly segments: Readonly<Record<string, number>>;
}

/** Where the bands begin, in units. More would follow the rate more closely, from fewer cases each. */
const BANDS = [0, 1, 3, 7, 14, 30, 60, 120, 240];
/** A band, and a segment, start with this many cancellations at the common rate. More trusts their own few cases less. */
const PRIOR = { band: 5, segment: 5 };
/** The most times of cancelling that a booking is given. More make a plan slower, for little. */
const MOST_TIMES = 3;
/** No booking is quite sure to cancel, or it could have no price. */
const LEAST_STAY = 0.02;

function bandOf(left: number): number {
  let band = 0;
  while (band + 1 < BANDS.length && BANDS[band + 1] < left) band++;
  return band;
}

/** How much of a band lies between two times left. */
const within = (band: number, low: number, high: number) =>
  Math.max(0, Math.min(high, band + 1 < BANDS.length ? BANDS[band + 1] : Infinity) - Math.max(low, BANDS[band]));

/** Undefined when nothing has been cancelled. */
export function fitCancelling(known: readonly LoggedRequest[], now: number, day: number): CancelModel | undefined {
  const served = known.filter(({ refused }) => !refused);
  const notices = Float64Array.from(
    served.filter(({ cancelled }) => cancelled),
    ({ at, start }) => start - at,
  ).sort();
  if (notices.length === 0) return undefined;
  const wholeDay = onlyDays(served, day) ? day : 0;
  const unit = wholeDay > 0 || notices[notices.length >> 1] >= 2 * day ? day : day / 24;
  const cases = served.map((request) => {
    const left = (time: number) => Math.max((request.start - time) / unit + 1, 0);
    const high = left(madeAt(request, wholeDay));
    const low = Math.min(left(request.cancelled ? goneAt(request, wholeDay) : now), high);
    return { notice: bandOf(high), low, high, gone: request.cancelled ? 1 : 0, segment: request.segment };
  });

  const table = () => BANDS.map(() => BANDS.map(() => 0));
  const [events, exposure] = [table(), table()];
  for (const { notice, low, high, gone } of cases) {
    events[notice][bandOf(low)] += gone;
    for (let band = 0; band <= notice; band++) exposure[notice][band] += within(band, low, high);
  }
  const total = (counts: number[][], band: number) => counts.reduce((sum, row) => sum + row[band], 0);
  const common = BANDS.map((_, band) => total(events, band) / Math.max(total(exposure, band), 1));
  const rates = events.map((row, notice) =>
    row.map(
      (count, band) => (common[band] * (count + PRIOR.band)) / (common[band] * exposure[notice][band] + PRIOR.band),
    ),
  );

  const bySegment = new Map<string, { seen: number; expected: number }>();
  for (const { notice, low, high, gone, segment } of cases) {
    if (segment === undefined) continue;
    const sums = bySegment.get(segment) ?? { seen: PRIOR.segment, expected: PRIOR.segment };
    sums.seen += gone;
    for (let band = 0; band <= notice; band++) sums.expected += rates[notice][band] * within(band, low, high);
    bySegment.set(segment, sums);
  }
  return {
    unit,
    rates,
    segments: Object.fromEntries(Array.from(bySegment, ([name, { seen, expected }]) => [name, seen / expected])),
  };
}

const factorOf = ({ segments }: CancelModel, segment: string | undefined) =>
  segment !== undefined && Object.hasOwn(segments, segment) ? segments[segment] : 1;

export interface Chances {
  /** After `since`, and no later than the start, where a no-show is put. Empty for a booking that has begun. */
  readonly cancels: { at: number; probability: number }[];
  readonly stay: number;
}

/** When a booking that was `made` then, and still stands at `since`, may be cancelled. */
export function chancesOf(
  model: CancelModel | undefined,
  { start, segment }: Pick<LoggedRequest, 'start' | 'segment'>,
  made: number,
  since = made,
): Chances {
  if (!model) return { cancels: [], stay: 1 };
  const { unit } = model;
  const rates = model.rates[bandOf((start - made) / unit + 1)];
  const factor = factorOf(model, segment);
  const high = (start - since) / unit + 1;
  const parts: { left: number; probability: number }[] = [];
  let stay = 1;
  for (let band = bandOf(high); band >= 0; band--) {
    const length = within(band, 0, high);
    const after = Math.max(stay * Math.exp(-factor * rates[band] * length), LEAST_STAY);
    if (after < stay) parts.push({ left: BANDS[band] + length / 2, probability: stay - after });
    stay = after;
  }
  const cancels: Chances['cancels'] = [];
  let mass = 0;
  let moment = 0;
  for (let i = 0; since < start && i < parts.length; i++) {
    mass += parts[i].probability;
    moment += parts[i].probability * parts[i].left;
    if (mass < (1 - stay) / MOST_TIMES && i + 1 < parts.length) continue;
    const at = start - Math.max(Math.floor(moment / mass - 1), 0) * unit;
    cancels.push({ at: at > since ? at : start, probability: Math.floor(1e6 * mass) / 1e6 });
    mass = 0;
    moment = 0;
  }
  return { cancels, stay };
}

/** The `stay` of {@link chancesOf} alone, which is far quicker. */
export function stayChance(
  model: CancelModel | undefined,
  { start, segment }: Pick<LoggedRequest, 'start' | 'segment'>,
  made: number,
  since = made,
): number {
  if (!model) return 1;
  const rates = model.rates[bandOf((start - made) / model.unit + 1)];
  const high = (start - since) / model.unit + 1;
  let hazard = 0;
  for (let band = bandOf(high); band >= 0; band--) hazard += rates[band] * within(band, 0, high);
  return Math.max(Math.exp(-factorOf(model, segment) * hazard), LEAST_STAY);
}
