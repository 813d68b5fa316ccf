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

/**
 * The starts of a calendar, from the first whole night or hour that has not begun at `from`. Nights are counted on the
 * clock, so they are given as if summer time never changed the place's `offset`.
 */
export function startsOf({ unit, step }: Pattern, { zone, offset }: Place, from: number, to?: number): Stretch {
  const steady = (time: number) => (zone && unit === 'nights' ? time + offsetAt(zone, time) - offset : time);
  const first = 0 - midnight(-steady(from), step, -offset);
  return { from: first, to: to === undefined ? first + USUAL.starts[unit] * step : steady(to) };
}

/** One unit of a resource, from one start for one length. */
export interface Cell {
  readonly use: { readonly resource: string; readonly from: number; readonly to: number };
  readonly label: Pick<CalendarPrice, 'resource' | 'start' | 'end' | 'length'>;
}

/** Each start and length of each resource, unless there are more than `limit`. */
export function* cellsOf(
  { resources, zone, offset }: Place,
  { unit, step, checkIn, checkOut, lengths, times }: Pattern,
  starts: Stretch,
  limit: number,
): Iterable<Cell> {
  const count = Math.ceil((starts.to - starts.from) / step);
  const prices = resources.length * count * lengths.length;
  checkLimit('prices in the calendar', prices, limit, 'Ask for fewer days or lengths.');
  const onClock = (moment: number) => (zone && unit === 'nights' ? instantOf(zone, moment + offset) : moment);
  const time = (moment: number) => writeTime(moment, times, zone ? offsetAt(zone, moment) : offset);
  for (const resource of resources) {
    for (let i = 0; i < count; i++) {
      for (const length of lengths) {
        const from = onClock(starts.from + (i * step + checkIn));
        const to = onClock(starts.from + ((i + length) * step + checkOut));
        yield { use: { resource, from, to }, label: { resource, start: time(from), end: time(to), length } };
      }
    }
  }
}
