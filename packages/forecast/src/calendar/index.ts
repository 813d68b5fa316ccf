import type { Time } from '@prophet/core';
import { formatCount, invalid } from '@prophet/core/internal/input';
import { cached } from '@prophet/lp/internal/work';
import { option } from '../base/options';
import type { Forecast } from '../demand/fit';
import type { Log } from '../requests';
import { csvOf } from './csv';
import { floorOf } from './floor';
import { type CalendarPrice, cellsOf, nightly, type PriceCalendar } from './grid';
import { explainNights, type Night } from './nights';
import { type FloorOptions, MAX_PRICES, type Planned, plansOf } from './plans';
import { floorsOf, type NightlyFloors } from './stretches';
import { usualRatesOf } from './usual';

/** The options of {@link priceCalendar}. */
export interface CalendarOptions extends FloorOptions {
  /** In nights or hours, whichever suits the log. By default up to seven that span its usual requests. */
  lengths?: readonly number[];
}

/** Longer than any hire, and short enough that a mistyped one does not forecast for centuries. */
const MAX_LENGTH = 1000;

/** The least to accept for what is still to be booked, given what is on the books. `now` is by default the end of the log's bookings. */
export async function priceCalendar(
  log: Log,
  options: CalendarOptions,
): Promise<PriceCalendar & { readonly now: Time; readonly forecast: Forecast }> {
  const { head, pattern, place, starts, planUntil, offerFor } = plansOf(log, options, false);
  const lengths = checkLengths(options.lengths ?? pattern.lengths);
  const prices: CalendarPrice[] = [];
  for (const { use, label } of cellsOf(place, { ...pattern, lengths }, starts, MAX_PRICES))
    prices.push({ ...label, ...offerFor(await planUntil(use.to), use) });
  return { ...head, prices };
}

/** The least to accept for each single night, by default of the whole plan. A stay should pay the sum of its nights. */
export async function nightlyFloors(
  log: Log,
  options: FloorOptions,
): Promise<NightlyFloors & { readonly now: Time; readonly forecast: Forecast }> {
  const { head, place, starts, planUntil, offerFor, leftOf, books, ...found } = plansOf(log, options, true);
  const pattern = nightly(found.pattern);
  const explainerOf = cached(({ problem, outlook }: Planned) =>
    explainNights({ ...books, problem, pattern, usual: usualRatesOf(outlook, pattern) }),
  );
  const nights: Night[] = [];
  for (const cell of cellsOf(place, pattern, starts, MAX_PRICES)) {
    const { use } = cell;
    // A night belongs to the plan in which it begins, though it may end on the morning after that plan.
    const planned = await planUntil(use.from + pattern.step / 1000);
    const price = floorOf(pattern, use, books.now, (one) => offerFor(planned, one).price);
    nights.push(explainerOf(planned)(cell, { price, left: leftOf(planned, use) }));
  }
  return { ...head, ...floorsOf(head.unit, nights) };
}

export function checkLengths(lengths: readonly number[], place = option('lengths')): readonly number[] {
  if (lengths.length > 0 && lengths.every((length) => Number.isInteger(length) && length >= 1 && length <= MAX_LENGTH))
    return lengths;
  throw invalid(place, `expected whole numbers from 1 to ${formatCount(MAX_LENGTH)}, such as 1,2,7.`);
}

const inCents = (price: number | null, round = Math.ceil) =>
  price === null ? null : price < 1 ? Number(price.toPrecision(3)) : round(100 * price) / 100;

/** A table with a last column that marks the rows outside the forecast, if there are any. */
function markedCsv<Row extends Pick<Night, 'outsideForecast'>>(
  header: string[],
  rows: readonly Row[],
  fieldsOf: (row: Row) => (string | number | null)[],
): string {
  if (!rows.some(({ outsideForecast }) => outsideForecast)) return csvOf([header, ...rows.map(fieldsOf)]);
  return csvOf([
    [...header, 'outside_forecast'],
    ...rows.map((row) => [...fieldsOf(row), row.outsideForecast ? 'yes' : '']),
  ]);
}

/** A calendar or nightly floors as CSV, with prices rounded up to the cent. No cell can be a formula. */
export function calendarAsCsv(calendar: PriceCalendar | NightlyFloors): string {
  if ('prices' in calendar)
    return markedCsv(
      ['resource', 'start', 'end', calendar.unit, 'least_to_accept', 'units_left'],
      calendar.prices,
      ({ resource, start, end, length, price, left }) => [resource, start, end, length, inCents(price), left],
    );
  return markedCsv(
    ['resource', 'start', 'units_left', 'expected', 'usual_rate', 'floor'],
    calendar.nights,
    ({ resource, start, left, expected, usual, price }) => [
      resource,
      start,
      left,
      expected,
      inCents(usual, Math.round),
      inCents(price),
    ],
  );
}
