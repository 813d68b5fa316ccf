import type { PolicyName, PolicyOptions, Time } from '@prophet/core';
import { type LiveRun, startRun } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { chancesOf } from '../demand/cancelling';
import type { FitOptions, Forecast } from '../demand/fit';
import { forecastAt } from '../demand/fit';
import { type Outlook, outlookOf } from '../demand/outlook';
import { presentOf } from '../demand/present';
import { heldOf, planPolicy, pricePlan } from '../demand/problem';
import { specsOf } from '../demand/upgrades';
import { horizonOf, readBound } from '../demand/window';
import type { Log } from '../requests';
import { csvOf } from './csv';
import type { CalendarPrice, PriceCalendar } from './grid';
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
  const { now, since, known, held } = present;
  const usual = patternOf(known, log.times, present.frame.window.day);
  const pattern = { ...usual, lengths: checkLengths(options.lengths ?? usual.lengths) };
  const [from, to] = [readBound(log, 'from', options.from), readBound(log, 'to', options.to)];
  const { window, resources, zone } = present.frame;
  const place = { resources: Object.keys(resources), zone, offset: window.offset };
  const starts = startsOf(pattern, place, Math.max(from ?? now, now), to);
  if (starts.to <= starts.from)
    throw invalid(option('to'), `the calendar is empty. Make it later than ${option('from')}, and than the present.`);
  const cells = [...cellsOf(place, pattern, starts, MAX_PRICES)];

  // So that a price does not depend on what else is shown, a stay has the plan of 1, 2, 4 or more horizons that first holds it.
  const horizon = horizonOf(window, known);
  const frameOver = (horizons: number) => ({
    ...present.frame,
    window: { ...window, to: window.from + horizons * horizon },
  });
  const { forecast, outlook: nearest } = forecastAt(log, { ...present, frame: frameOver(1) }, options);
  async function runOf(outlook: Outlook): Promise<LiveRun> {
    const pricing = await pricePlan(specsOf(present.frame), outlook, heldOf(held, outlook), options);
    return startRun(await planPolicy(pricing, options.policy, outlook, options));
  }
  const runs = new Map<number, LiveRun>();
  const prices: CalendarPrice[] = [];
  for (const { use, label } of cells) {
    const horizons = 2 ** Math.max(Math.ceil(Math.log2((use.to - window.from) / horizon)), 0);
    const run =
      runs.get(horizons) ?? (await runOf(horizons > 1 ? outlookOf(frameOver(horizons), known, now, since) : nearest));
    runs.set(horizons, run);
    const { cancels } = chancesOf(nearest.demand.cancelling, { start: use.from }, now);
    const { price } = run.quote({ at: now, uses: [use], cancels });
    prices.push({ ...label, price, left: Math.max(run.unitsLeft(use), 0) });
  }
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
