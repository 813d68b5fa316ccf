// The prices of a run on a grid of starts and lengths that suits a log.

import type { LiveRun, Time } from '@prophet/core';
import { checkLimit, invalid, writeTime } from '@prophet/core/internal/input';
import type { Log, LoggedRequest } from '../log/types';
import type { Frame } from '../outlook';
import { typicalLength } from '../outlook/grid';
import type { Stretch, Window } from '../window';
import { midnight } from '../window';
import { instantOf, offsetAt } from '../zones';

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
const MAX_PRICES = 200_000;

export function patternOf(log: Log, { day }: Window): Pattern {
  const { requests, times } = log;
  const typical = typicalLength(requests);
  const unit =
    times === 'number' && day === 1 && (typical < 0.5 || typical > 30)
      ? 'steps'
      : typical >= day / 2
        ? 'nights'
        : 'hours';
  const step = { nights: day, hours: day / 24, steps: 10 ** Math.floor(Math.log10(typical)) }[unit];
  const usualTime = (of: (request: LoggedRequest) => number) =>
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

/** The starts of a calendar: by default from the first whole night or hour that has not begun at `now`. */
export function startsOf({ unit, step }: Pattern, { window }: Frame, now: number, from?: number, to?: number): Stretch {
  const first = -midnight(-(from ?? now), step, -window.offset);
  const end = to ?? first + USUAL.starts[unit] * step;
  if (end <= first) throw invalid('--to', 'the calendar is empty. Make it later than --from, and than the present.');
  return { from: first, to: end };
}

/** Quotes a run whose times are plain numbers, as of `at`. */
export function quoteCalendar(
  run: LiveRun,
  at: number,
  frame: Frame,
  pattern: Pattern,
  starts: Stretch,
): PriceCalendar {
  const { unit, step, checkIn, checkOut, lengths, times } = pattern;
  const { zone, window } = frame;
  const resources = Object.keys(frame.resources);
  const count = Math.ceil((starts.to - starts.from) / step);
  checkLimit(
    'prices in the calendar',
    resources.length * count * lengths.length,
    MAX_PRICES,
    'Ask for fewer days or lengths.',
  );
  const onClock = (moment: number) => (zone && unit === 'nights' ? instantOf(zone, moment + window.offset) : moment);
  const time = (moment: number) => writeTime(moment, times, zone ? offsetAt(zone, moment) : window.offset);
  const prices: CalendarPrice[] = [];
  for (const resource of resources) {
    for (let i = 0; i < count; i++) {
      for (const length of lengths) {
        const [from, to] = [i * step + checkIn, (i + length) * step + checkOut].map((offset) =>
          onClock(starts.from + offset),
        );
        const use = { resource, from, to };
        const { price } = run.quote({ at, uses: [use] });
        prices.push({
          resource,
          start: time(from),
          end: time(to),
          length,
          price,
          left: Math.max(run.unitsLeft(use), 0),
        });
      }
    }
  }
  return { unit, prices };
}
