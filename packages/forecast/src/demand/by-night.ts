// Where many resources share a season, as flats do, each has too few twins to show a pattern: they would claim to know
// which nights of which flat will be asked for. So the stays of all are cut into nights, and each resource expects its
// share of every night, at its own level of rates.
import { groupByResource, type LoggedRequest } from '../requests';
import type { Part } from './demand';
import { typicalLength } from './grid';
import { stepAt } from './model';
import { modulo, numbersOf, scramble } from './numbers';
import type { Season } from './season';
import { pickEvenly, type Twin, type Wanted } from './twins';
import { midnight, WEEKS_A_YEAR, type Window } from './window';

/** From so many `resources` on, a step's twins leave most of their nights out. More `nights` than these take too long. */
const WHEN = { resources: 9, nights: 200_000 };
/** A night's requests come in at least so many `bands` of lead time, unless each would expect less than `least`. */
const BANDS = { bands: 2, least: 0.1 };
/** A band has so many `values`, each the mean of `sample` rates. */
const RATES = { values: 3, sample: 8 };
/** A resource's share fades by e in so many steps, so that one which is new or gone is soon known for it. */
const FADE = WEEKS_A_YEAR;

/** Each resource's share of the demand and its mean rate, and the nights of all by weekday, from the latest booked. */
function nightsOf({ season, follows }: Part, { day, offset }: Window) {
  const { steps, shape, pastRates } = season;
  const stays = shape.sources.flatMap((source, r) => {
    const nights = Math.max(Math.round((source.end - source.start) / day), 1);
    const size = nights * (source.units ?? 1);
    const step = shape.stepOf[r];
    return follows(source) ? { ...source, r, nights, size, step, worth: source.value / pastRates[step] } : [];
  });
  const sumOf = (some: typeof stays, of: (stay: (typeof stays)[number]) => number) =>
    some.reduce((sum, stay) => sum + of(stay), 0);
  const recent = (some: typeof stays) =>
    sumOf(some, ({ r, size, step }) => size * shape.weights[r] * Math.exp((step - steps.count) / FADE));
  const all = recent(stays);
  const resources = new Map(
    Array.from(groupByResource(stays), ([name, own]) => [
      name,
      { share: recent(own) / all, rate: sumOf(own, ({ worth }) => worth) / sumOf(own, ({ size }) => size) },
    ]),
  );
  const usualTime = (key: 'start' | 'end') =>
    numbersOf(stays, (stay) => stay[key] - midnight(stay[key], day, offset)).sort()[stays.length >> 1];
  const checkIn = usualTime('start');
  const first = midnight(steps.origin - checkIn, day, offset) + checkIn;
  const weekdays = Array.from({ length: Math.round(steps.length / day) }, () => [] as PastNight[]);
  for (const { r, at, start, nights, size, worth, resource } of stays)
    for (let k = 0; k < nights; k++) {
      const begins = midnight(start, day, offset) + checkIn + k * day;
      const rate = worth / size / (resources.get(resource)?.rate ?? 1);
      weekdays[modulo(Math.round((begins - first) / day), weekdays.length)].push({ r, lead: begins - at, rate });
    }
  for (const own of weekdays) own.sort((a, b) => a.lead - b.lead);
  const length = day - Math.max(checkIn - usualTime('end'), 0);
  const requestsANight =
    sumOf(stays, ({ r }) => shape.weights[r]) / sumOf(stays, ({ r, size }) => size * shape.weights[r]);
  return { resources, weekdays, first, length, requestsANight };
}

/** One night of a source, with its rate as a share of its resource's mean. */
interface PastNight {
  readonly r: number;
  readonly lead: number;
  readonly rate: number;
}

/** Equally likely bands of lead time, each with its middle night and its rates. */
function bandsOf(nights: readonly PastNight[], chances: Float64Array, total: number, count: number) {
  const each = RATES.values * RATES.sample;
  const picks = pickEvenly(chances, total, count * each, 0.5).map((i) => nights[i]);
  return Array.from({ length: count }, (_, band) => {
    const own = picks.slice(band * each, (band + 1) * each);
    const sorted = numbersOf(own, ({ rate }) => rate).sort();
    const rates = Array.from(
      { length: RATES.values },
      (_, i) => sorted.subarray(i * RATES.sample, (i + 1) * RATES.sample).reduce((a, b) => a + b, 0) / RATES.sample,
    );
    return { ...own[own.length >> 1], rates };
  });
}

/** For each source, the units that her twin is expected to ask for in a step. */
function unitsAskedIn(season: Season, step: number): Float64Array {
  const { sources, stepOf, sizes, weights } = season.shape;
  const mix = season.mixAt(step);
  const size = sizes.reduce((sum, own, r) => sum + mix[stepOf[r]] * weights[r] * own, 0);
  const scale = season.levelAt(step) / size;
  return numbersOf(sources, ({ units = 1 }, r) => scale * mix[stepOf[r]] * weights[r] * units);
}

/** Whether these requests, if they share a season, are forecast night by night. */
export function isByNight(requests: readonly LoggedRequest[], { day, step, from, to }: Window): boolean {
  const { size } = groupByResource(requests);
  const isNightly = step % day === 0 && typicalLength(requests) >= day / 2;
  return isNightly && size >= WHEN.resources && (size * (to - from)) / day <= WHEN.nights;
}

/** The single nights that start in a stretch. */
export function singleNightsIn(part: Part, { from, to, since }: Wanted, window: Window): Twin[] {
  const { season, trustAt } = part;
  const { resources, weekdays, first, length, requestsANight } = nightsOf(part, window);
  const { day, offset } = window;
  const twins: Twin[] = [];
  let ofStep: { step: number; coming: Float64Array; level: number; trust: number } | undefined;
  for (let night = Math.ceil((from - first) / day); first + night * day < to; night++) {
    const start = first + night * day;
    const step = stepAt(season.steps, start);
    if (ofStep?.step !== step)
      ofStep = { step, coming: unitsAskedIn(season, step), level: season.rateAt(step), trust: trustAt(step) };
    const { coming, level, trust } = ofStep;
    const nights = weekdays[modulo(night, weekdays.length)];
    const chances = numbersOf(nights, ({ r, lead }) => (start - lead >= since ? coming[r] : 0));
    const total = chances.reduce((a, b) => a + b, 0);
    const bands: ReturnType<typeof bandsOf>[] = [];
    for (const [resource, { share, rate }] of resources) {
      const expected = share * total;
      if (!(expected > 0)) continue;
      const count = Math.ceil(Math.max(2 * expected, Math.min(BANDS.bands, expected / BANDS.least)));
      bands[count] ??= bandsOf(nights, chances, total, count);
      for (const { r, lead, rates } of bands[count])
        twins.push({
          at: start - lead,
          start,
          end: start + length,
          resource,
          offset,
          segment: season.shape.sources[r].segment,
          probability: expected / count,
          values: rates.map((own) => level * rate * own),
          trust,
          order: scramble(twins.length + 1, night),
          share: requestsANight,
        });
    }
  }
  return twins;
}
