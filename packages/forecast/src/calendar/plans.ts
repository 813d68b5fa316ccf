// The plans that a log's calendar is read from.
import { type LiveRun, type PolicyName, type PolicyOptions, type Problem, startRun } from '@prophet/core';
import { choices, invalid, show, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { chancesOf } from '../demand/cancelling';
import { type FitOptions, forecastAt } from '../demand/fit';
import { cutAtEnd, type Outlook, outlookOf } from '../demand/outlook';
import { presentOf } from '../demand/present';
import { heldOf, planPolicy, pricePlan } from '../demand/problem';
import { specsOf } from '../demand/upgrades';
import { horizonOf, readBound } from '../demand/window';
import type { Log } from '../requests';
import { type Cell, patternOf, startsOf } from './grid';

/** The options of {@link nightlyFloors}. `from` and `to` are those of the starts that are shown. */
export interface FloorOptions extends FitOptions, PolicyOptions {
  /** `guarded` by default. */
  policy?: PolicyName;
  /** The one resource to show. It changes no price. */
  resource?: string;
}

export const MAX_PRICES = 200_000;

export interface Planned {
  readonly run: LiveRun;
  readonly problem: Problem;
  readonly outlook: Outlook;
}

/** `now` is by default the end of the log's bookings. The starts end where the plan does if it is to be shown `whole`. */
export function plansOf(log: Log, options: FloorOptions, whole: boolean) {
  const present = presentOf(log, { ...options, from: undefined, to: undefined });
  const { now, since, known, held, frame } = present;
  const { window, zone, upgrades } = frame;
  const pattern = patternOf(known, log.times, window.day);
  const horizon = horizonOf(window, known);
  const shown = options.resource?.normalize('NFC');
  if (shown !== undefined && !upgrades.names.includes(shown))
    throw invalid(option('resource'), `there is no resource ${show(shown)}. Use one of ${choices(upgrades.names)}.`);
  const place = { resources: shown === undefined ? upgrades.names : [shown], zone, offset: window.offset };
  const from = Math.max(readBound(log, 'from', options.from) ?? now, now);
  const end = window.from + horizon;
  const to = readBound(log, 'to', options.to) ?? (whole && from + pattern.step <= end ? end : undefined);
  const starts = startsOf(pattern, place, from, to);
  if (starts.to <= starts.from)
    throw invalid(option('to'), `the calendar is empty. Make it later than ${option('from')}, and than the present.`);

  const frameOver = (horizons: number) => ({ ...frame, window: { ...window, to: window.from + horizons * horizon } });
  const { forecast, outlook: nearest } = forecastAt(log, { ...present, frame: frameOver(1) }, options);
  const plans = new Map<number, Planned>();
  /** So that a price does not depend on what else is shown, it has the plan of 1, 2, 4 or more horizons that first reaches `time`. */
  async function planUntil(time: number): Promise<Planned> {
    const horizons = 2 ** Math.max(Math.ceil(Math.log2((time - window.from) / horizon)), 0);
    const made = plans.get(horizons);
    if (made) return made;
    const outlook = horizons > 1 ? outlookOf(frameOver(horizons), known, now, since) : nearest;
    const pricing = await pricePlan(specsOf(frame), cutAtEnd(outlook), heldOf(held, outlook), options);
    const run = startRun(await planPolicy(pricing, options.policy, outlook, options));
    const planned = { run, problem: pricing.problem, outlook };
    plans.set(horizons, planned);
    return planned;
  }
  const leftOf = ({ run }: Planned, use: Cell['use']) => Math.max(run.unitsLeft(use), 0);
  function offerFor(planned: Planned, use: Cell['use']) {
    const { cancels } = chancesOf(nearest.demand.cancelling, { start: use.from }, now);
    return { price: planned.run.quote({ at: now, uses: [use], cancels }).price, left: leftOf(planned, use) };
  }
  const written = writeTime(now, log.times, window.offset);
  const far = `These dates are far beyond ${written}, the present of the log, so their prices are little more than a guess. Check ${option('from')}.`;
  const warned = from < end + horizon ? forecast : { ...forecast, warnings: [far, ...(forecast.warnings ?? [])] };
  const head = { now: written, forecast: warned, unit: pattern.unit };
  const past = known.filter(({ cancelled, refused, end }) => !cancelled && !refused && end <= now);
  const books = { stays: past.concat(held), day: window.day, now };
  return { head, books, pattern, place, starts, planUntil, offerFor, leftOf };
}
