// A booking is cancelled at a rate that depends on its lead time and on the time left, each in bands, times a factor for
// its segment. Just after it is made it has a rate of its own, since most cancellations of some hotels come then.
// Every served booking counts for as long as it was seen to be at risk, also one that has not begun.
import type { LoggedRequest } from '../requests';
import { goneAt, madeAt, onlyDays } from './knowledge';

export interface CancelModel {
  /** The length of the first band. A booking is at risk until that long after its start, which covers no-shows. */
  readonly unit: number;
  /** For how many units a new booking has a rate of its own. A stored plan may lack it. */
  readonly fresh?: number;
  /** By band of lead time, and then of time left or `FRESH`: cancellations for each `unit` at risk. */
  readonly rates: readonly (readonly number[])[];
  readonly segments: Readonly<Record<string, number>>;
}

/** Where the bands begin, in units. More would follow the rate more closely, from fewer cases each. */
const BANDS = [0, 1, 3, 7, 14, 30, 60, 120, 240];
/** A booking is fresh for this many units: in a log of whole days, until the end of its day. Its `band` follows the others. */
const FRESH = { units: 0.5, band: BANDS.length };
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

/** How much of a band lies between two times left, for a booking that was made with `lead` left. */
function within(band: number, lead: number, low: number, high: number, fresh = FRESH.units): number {
  const stale = Math.max(lead - fresh, 0);
  const from = band === FRESH.band ? stale : BANDS[band];
  const to = band === FRESH.band ? lead : Math.min(BANDS[band + 1] ?? Infinity, stale);
  return Math.max(0, Math.min(high, to) - Math.max(low, from));
}

/** The bands through which a booking passes, in order of time. */
const PATHS = BANDS.map((_, first) => [FRESH.band, ...BANDS.slice(0, first + 1).map((_, i) => first - i)]);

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
    const lead = left(madeAt(request, wholeDay));
    const last = Math.min(left(request.cancelled ? goneAt(request, wholeDay) : now), lead);
    const isFresh = request.cancelled && lead - last <= FRESH.units;
    // A log of whole days does not say when in its first day a booking went, so it is taken to go halfway.
    const low = isFresh && wholeDay > 0 ? (lead + last) / 2 : last;
    const gone = request.cancelled ? 1 : 0;
    return { notice: bandOf(lead), lead, low, gone, end: isFresh ? FRESH.band : bandOf(low), segment: request.segment };
  });

  const table = () => BANDS.map(() => Array<number>(FRESH.band + 1).fill(0));
  const events = table();
  const exposure = table();
  for (const { notice, lead, low, gone, end } of cases) {
    events[notice][end] += gone;
    for (const band of PATHS[notice]) exposure[notice][band] += within(band, lead, low, lead);
  }
  const total = (counts: number[][], band: number) => counts.reduce((sum, row) => sum + row[band], 0);
  const common = events[0].map((_, band) => total(events, band) / Math.max(total(exposure, band), 1));
  const rates = events.map((row, notice) =>
    row.map(
      (count, band) => (common[band] * (count + PRIOR.band)) / (common[band] * exposure[notice][band] + PRIOR.band),
    ),
  );

  const bySegment = new Map<string, { seen: number; expected: number }>();
  for (const { notice, lead, low, gone, segment } of cases) {
    if (segment === undefined) continue;
    const sums = bySegment.get(segment) ?? { seen: PRIOR.segment, expected: PRIOR.segment };
    sums.seen += gone;
    for (const band of PATHS[notice]) sums.expected += rates[notice][band] * within(band, lead, low, lead);
    bySegment.set(segment, sums);
  }
  return {
    unit,
    fresh: FRESH.units,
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
  const { unit, fresh = 0 } = model;
  const lead = (start - made) / unit + 1;
  const notice = bandOf(lead);
  const factor = factorOf(model, segment);
  const high = (start - since) / unit + 1;
  const parts: { left: number; probability: number }[] = [];
  let stay = 1;
  for (const band of PATHS[notice]) {
    const length = within(band, lead, 0, high, fresh);
    if (length === 0) continue;
    const hazard = model.rates[notice][band] * length;
    const after = Math.max(stay * Math.exp(-factor * hazard), LEAST_STAY);
    const left = band === FRESH.band ? Math.min(high, lead) - length / 2 : BANDS[band] + length / 2;
    if (after < stay) parts.push({ left, probability: stay - after });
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
  const { unit, fresh = 0 } = model;
  const lead = (start - made) / unit + 1;
  const notice = bandOf(lead);
  const high = (start - since) / unit + 1;
  let hazard = 0;
  for (const band of PATHS[notice]) {
    const length = within(band, lead, 0, high, fresh);
    if (length > 0) hazard += model.rates[notice][band] * length;
  }
  return Math.max(Math.exp(-factorOf(model, segment) * hazard), LEAST_STAY);
}
