import type { PolicyName, PolicyOptions, Time } from '@prophet/core';
import { createPolicy, parseProblem, price, startRun } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { csvOf } from '../csv';
import type { FitOptions, Forecast } from '../fit';
import { forecastAt } from '../fit';
import type { Log } from '../log/types';
import { problemOf } from '../outlook';
import { chancesOf } from '../outlook/cancelling';
import { presentOf } from '../present';
import { readBound } from '../window';
import type { PriceCalendar } from './grid';
import { patternOf, quoteCalendar, startsOf } from './grid';
/** The options of {@link priceCalendar}. `from` and `to` are those of the calendar's starts. */
export interface CalendarOptions extends FitOptions, PolicyOptions {
  /** In nights or hours, whichever suits the log. By default up to seven that span its usual requests. */
  lengths?: readonly number[];
  /** `guarded` by default. */
  policy?: PolicyName;
}

/** Longer than any hire, and short enough that a mistyped one does not forecast for centuries. */
const MAX_LENGTH = 1000;
const MAX_PRICES = 200_000;

/** The least to accept for what is still to be booked, given what is on the books. `now` is by default the end of the log's bookings. */
export async function priceCalendar(
  log: Log,
  options: CalendarOptions,
): Promise<PriceCalendar & { readonly now: Time; readonly forecast: Forecast }> {
  const present = presentOf(log, { ...options, from: undefined, to: undefined });
  const { now, held } = present;
  const usual = patternOf(present.known, log.times, present.frame.window.day);
  const pattern = { ...usual, lengths: checkLengths(options.lengths ?? usual.lengths) };
  const [from, to] = [readBound(log, 'from', options.from), readBound(log, 'to', options.to)];
  const starts = startsOf(pattern, present.frame.window.offset, Math.max(from ?? now, now), to);
  const { window } = present.frame;
  // A price depends on the requests that it would block, and theirs on those beyond.
  const frame = {
    ...present.frame,
    window: { ...window, to: Math.max(window.to, starts.to + 2 * Math.max(...pattern.lengths) * pattern.step) },
  };
  const { forecast, outlook } = forecastAt(log, { ...present, frame }, options);
  const { signal, onProgress, onNotice } = options;
  const pricing = await price(parseProblem(problemOf(frame, outlook, held)), { signal, onProgress });
  const run = startRun(await createPolicy(pricing, options.policy, { signal, onProgress, onNotice }));
  const place = { resources: Object.keys(frame.resources), zone: frame.zone, offset: window.offset };
  const calendar = quoteCalendar(place, pattern, starts, MAX_PRICES, (use) => {
    const { cancels } = chancesOf(outlook.cancelling, { start: use.from }, now);
    return { price: run.quote({ at: now, uses: [use], cancels }).price, left: run.unitsLeft(use) };
  });
  return { now: writeTime(now, log.times, window.offset), forecast, ...calendar };
}

export function checkLengths(lengths: readonly number[]): readonly number[] {
  if (lengths.length > 0 && lengths.every((length) => Number.isInteger(length) && length >= 1 && length <= MAX_LENGTH))
    return lengths;
  throw invalid('--lengths', `expected whole numbers from 1 to ${formatCount(MAX_LENGTH)}, such as 1,2,7.`);
}

/** A calendar as CSV, with prices rounded up to the cent. No cell can be a formula. */
export function calendarAsCsv({ unit, prices }: PriceCalendar): string {
  const rounded = (price: number) => (price < 1 ? Number(price.toPrecision(3)) : Math.ceil(100 * price) / 100);
  const rows = prices.map(({ resource, start, end, length, price, left }) => [
    resource,
    start,
    end,
    length,
    price === null ? null : rounded(price),
    left,
  ]);
  return csvOf([['resource', 'start', 'end', unit, 'least_to_accept', 'units_left'], ...rows]);
}
