import type { PolicyName, PolicyOptions, Time } from '@prophet/core';
import { createPolicy, parseProblem, price, startRun } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { chancesOf } from '../demand/cancelling';
import type { FitOptions, Forecast } from '../demand/fit';
import { forecastAt } from '../demand/fit';
import { problemOf } from '../demand/outlook';
import { presentOf } from '../demand/present';
import { readBound } from '../demand/window';
import type { Log } from '../requests';
import { csvOf } from './csv';
import type { PriceCalendar } from './grid';
import { cellsOf, patternOf, startsOf } from './grid';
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
  const { window, resources, zone } = present.frame;
  const place = { resources: Object.keys(resources), zone, offset: window.offset };
  const starts = startsOf(pattern, place, Math.max(from ?? now, now), to);
  if (starts.to <= starts.from)
    throw invalid(option('to'), `the calendar is empty. Make it later than ${option('from')}, and than the present.`);
  // A price depends on the requests that it would block, and theirs on those beyond.
  const frame = {
    ...present.frame,
    window: { ...window, to: Math.max(window.to, starts.to + 2 * Math.max(...pattern.lengths) * pattern.step) },
  };
  const { forecast, outlook } = forecastAt(log, { ...present, frame }, options);
  const { signal, onProgress, onNotice } = options;
  const pricing = await price(parseProblem(problemOf(frame, outlook, held)), { signal, onProgress });
  const run = startRun(await createPolicy(pricing, options.policy, { signal, onProgress, onNotice }));
  const prices = Array.from(cellsOf(place, pattern, starts, MAX_PRICES), ({ use, label }) => {
    const { cancels } = chancesOf(outlook.cancelling, { start: use.from }, now);
    const { price: least } = run.quote({ at: now, uses: [use], cancels });
    return { ...label, price: least, left: Math.max(run.unitsLeft(use), 0) };
  });
  return { now: writeTime(now, log.times, window.offset), forecast, unit: pattern.unit, prices };
}

export function checkLengths(lengths: readonly number[], place = option('lengths')): readonly number[] {
  if (lengths.length > 0 && lengths.every((length) => Number.isInteger(length) && length >= 1 && length <= MAX_LENGTH))
    return lengths;
  throw invalid(place, `expected whole numbers from 1 to ${formatCount(MAX_LENGTH)}, such as 1,2,7.`);
}

/** A calendar as CSV, with prices rounded up to the cent. No cell can be a formula. A last column marks any prices outside the forecast. */
export function calendarAsCsv({ unit, prices }: PriceCalendar): string {
  const rounded = (price: number) => (price < 1 ? Number(price.toPrecision(3)) : Math.ceil(100 * price) / 100);
  const marks = prices.some(({ outsideForecast }) => outsideForecast) ? ['outside_forecast'] : [];
  const rows = prices.map(({ resource, start, end, length, price, left, outsideForecast }) => [
    resource,
    start,
    end,
    length,
    price === null ? null : rounded(price),
    left,
    ...marks.map(() => (outsideForecast ? 'yes' : '')),
  ]);
  return csvOf([['resource', 'start', 'end', unit, 'least_to_accept', 'units_left', ...marks], ...rows]);
}
