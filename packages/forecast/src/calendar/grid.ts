// The prices of a run on a grid of starts and lengths that suits a log.

import type { Time } from '@prophet/core';
import { checkLimit, writeTime } from '@prophet/core/internal/input';
import { instantOf, offsetAt } from '../base/zones';
import { typicalLength } from '../demand/grid';
import type { Stretch } from '../demand/window';
import { midnight } from '../demand/window';
import type { Log, LoggedRequest } from '../requests';

/** The least to accept for one unit, from a start for a length. */
export interface CalendarPrice {
  readonly resource: string;
  readonly start: Time;
  readonly end: Time;
  /** In the calendar's `unit`. */
  readonly length: number;
  /** Null when it cannot be sold. */
  readonly price: number | null;
  /** The units that are free throughout. */
  readonly left: number;
  /** Present when the plan foresees nothing at that time, so that its price says nothing about demand. */
  readonly outsideForecast?: true;
}

/** Prices by resource, start and length. */
export interface PriceCalendar {
  /** `steps` are those of a log in plain numbers that count no days. */
  readonly unit: 'nights' | 'hours' | 'steps';
  readonly prices: readonly CalendarPrice[];
}

/** How a log's requests usually lie in time. It is plain data. */
export interface Pattern {
  readonly times: Log['times'];
  readonly unit: PriceCalendar['unit'];
  /** The length of one `unit`, and the times of day at which a stay of nights begins and ends. */
  readonly step: number;
  readonly checkIn: number;
  readonly checkOut: number;
  readonly lengths: readonly number[];
}

/** How many starts a calendar has by default, and how many lengths: about what a screen shows. */
const USUAL = { starts: { nights: 28, hours: 48, steps: 28 }, lengths: 7 };

type Span = Pick<LoggedRequest, 'start' | 'end' | 'offset'>;

export function patternOf(requests: readonly Span[], times: Log['times'], day: number): Pattern {
  const typical = typicalLength(requests);
  const unit =
    times === 'number' && day === 1 && (typical < 0.5 || typical > 30)
      ? 'steps'
      : typical >= day / 2
        ? 'nights'
        : 'hours';
  const step = { nights: day, hours: day / 24, steps: 10 ** Math.floor(Math.log10(typical)) }[unit];
  const usualTime = (of: (request: Span) => number) =>
    unit === 'nights'
      ? Float64Array.from(
          requests,
          (request) => of(request) + request.offset - midnight(of(request) + request.offset, day, 0),
        ).sort()[requests.length >> 1]
      : 0;
  const longest = Math.max(
    Math.ceil(typicalLength(requests, 0.9) / step),
    Math.min(USUAL.lengths, Math.ceil(typicalLength(requests, 1) / step)),
  );
  const lengths = Array.from({ length: USUAL.lengths }, (_, i) =>
    Math.max(i + 1, Math.round(longest ** (i / (USUAL.lengths - 1)))),
  );
  return {
    times,
    unit,
    step,
    checkIn: usualTime(({ start }) => start),
    checkOut: usualTime(({ end }) => end),
    lengths: lengths.filter((length) => length <= longest),
  };
}

/** The resources of a calendar, and its zone. With no named zone, the clock is always `offset` ahead of UTC. */
export interface Place {
  readonly resources: readonly string[];
  readonly zone?: string;
  readonly offset: number;
}

type Zone = Omit<Place, 'resources'>;

/** Nights are counted on the clock, so their times are given as if summer time never changed the place's `offset`. */
export const steadyTime = ({ zone, offset }: Zone, { unit }: Pattern, time: number): number =>
  zone && unit === 'nights' ? time + offsetAt(zone, time) - offset : time;

/** The starts of a calendar in steady time, from the first whole night or hour that has not begun at `from`. */
export function startsOf(pattern: Pattern, place: Place, from: number, to?: number): Stretch {
  const { unit, step } = pattern;
  const first = 0 - midnight(-steadyTime(place, pattern, from), step, -place.offset);
  return { from: first, to: to === undefined ? first + USUAL.starts[unit] * step : steadyTime(place, pattern, to) };
}

/** The pattern of single nights. One ends no later than the next begins, so that their floors can be added. */
export const nightly = (pattern: Pattern): Pattern => ({
  ...pattern,
  checkOut: Math.min(pattern.checkOut, pattern.checkIn),
  lengths: [1],
});

/** The nights that a stay meets, numbered from the clock's zero. An hour counts only for the part that is used. */
export function nightsIn({ unit, step, checkIn, checkOut }: Pattern, start: number, end: number): Stretch {
  if (unit !== 'nights') return { from: start / step, to: end / step };
  const from = Math.floor((start - checkOut) / step);
  return { from, to: Math.max(Math.ceil((end - checkIn) / step), from) };
}

/** One unit of a resource, from one start for one length. */
export interface Cell {
  readonly use: { readonly resource: string; readonly from: number; readonly to: number };
  readonly label: Pick<CalendarPrice, 'resource' | 'start' | 'end' | 'length'>;
}

/** The use of some nights or hours, from a start in steady time. */
export function useAt({ zone, offset }: Zone, pattern: Pattern, resource: string, start: number, length: number) {
  const { unit, step, checkIn, checkOut } = pattern;
  const onClock = (moment: number) => (zone && unit === 'nights' ? instantOf(zone, moment + offset) : moment);
  return { resource, from: onClock(start + checkIn), to: onClock(start + (length * step + checkOut)) };
}

/** Each start and length of each resource, unless there are more than `limit`. */
export function* cellsOf(place: Place, pattern: Pattern, starts: Stretch, limit: number): Iterable<Cell> {
  const { resources, zone, offset } = place;
  const { step, lengths, times } = pattern;
  const count = Math.ceil((starts.to - starts.from) / step);
  const prices = resources.length * count * lengths.length;
  checkLimit('prices in the calendar', prices, limit, 'Ask for fewer days or lengths, or for one resource.');
  const time = (moment: number) => writeTime(moment, times, zone ? offsetAt(zone, moment) : offset);
  const stays = Array.from({ length: count }, (_, i) =>
    lengths.map((length) => {
      const { from, to } = useAt(place, pattern, '', starts.from + i * step, length);
      return { from, to, label: { start: time(from), end: time(to), length } };
    }),
  ).flat();
  for (const resource of resources)
    for (const { from, to, label } of stays) yield { use: { resource, from, to }, label: { resource, ...label } };
}
