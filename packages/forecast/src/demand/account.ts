// What a forecast says of its own evidence: what was turned away, and where the history is too thin.

import type { Time } from '@prophet/core';
import { formatCount } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Log } from '../requests';
import { drawLost, isNegligible } from './lost';
import { stepAt } from './model';
import type { Outlook } from './outlook';
import { type Stretch, WEEKS_A_YEAR } from './window';

type Writer = (moment: number) => Time;

/** How many of the busiest months a note names. */
const MONTHS_NAMED = 3;

/** How many requests the history is estimated to have turned away, and when. */
export function describeLost(log: Pick<Log, 'times'>, { demand, history }: Outlook, time: Writer) {
  const lost = drawLost(demand);
  if (isNegligible(lost, history)) return undefined;
  const starts = Float64Array.from(lost, ({ start }) => start).sort();
  const span = { requests: lost.length, from: time(starts[0]), to: time(starts[starts.length - 1]) };
  const months = new Map<string, number>();
  for (const start of log.times === 'date' ? starts : []) {
    const month = new Date(start).toISOString().slice(0, 7);
    months.set(month, (months.get(month) ?? 0) + 1);
  }
  const most = [...months]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MONTHS_NAMED)
    .map(([month, count]) => `${formatCount(count)} in ${month}`);
  const when = `starting from ${span.from} to ${span.to}${months.size > 1 ? ` (${most.join(', ')})` : ''}`;
  const note = `Some dates were sold out, so the forecast adds an estimated ${formatCount(lost.length)} requests that were turned away to the ${formatCount(history.length)} in the history, ${when}. If the log has every request, give ${option('loggedCapacity', 'none')}.`;
  return { span, note };
}

/** A history is tiny beside its window when it has less than this share of the window's length, or of its requests. */
export const TINY = 0.2;
/** With fewer requests than this, the forecast of a week is off by more than half. */
const FEW_REQUESTS = 50;
/** In a weekly cycle, the latest weeks are a fair guide to so many more. */
const NEAR_WEEKS = 8;

/** From the first to the last week of the window that no earlier year has shown, where stays follow the seasons. */
function unseenWeeks({ window, demand, isHourly }: Outlook): Stretch | undefined {
  const season = demand.parts[0]?.season;
  const { cycle, yearly, step, observed, to } = window;
  if (!season || !yearly || (cycle !== 'year' && isHourly)) return undefined;
  const { steps } = season;
  const unseen: number[] = [];
  for (let i = stepAt(steps, window.from); steps.origin + i * step < to; i++)
    if (!season.hasHistory(i)) unseen.push(steps.origin + i * step);
  const last = Math.min((unseen.at(-1) ?? -Infinity) + step, to);
  const matters = last > (cycle === 'year' ? -Infinity : observed.to + NEAR_WEEKS * step);
  return matters ? { from: Math.max(unseen[0], window.from), to: last } : undefined;
}

/** A long stretch with no request, whose weeks come round again in the window. */
function emptyWeeks({ window, demand }: Outlook): Stretch | undefined {
  const year = WEEKS_A_YEAR * window.step;
  if (window.cycle !== 'year') return undefined;
  return demand.gaps.findLast(({ from, to }) => from + year < window.to && to + year > window.from);
}

/** Warnings that the history is too thin, or that some weeks have none. */
export function thinHistory(outlook: Outlook, time: Writer): string[] {
  const { from, to, observed } = outlook.window;
  const { evidence } = outlook.demand;
  const warnings: string[] = [];
  const unseen = unseenWeeks(outlook);
  const empty = emptyWeeks(outlook);
  if (evidence < FEW_REQUESTS)
    warnings.push(
      `The history is too thin to rely on: it has only ${formatCount(evidence)} requests with a value. Export a longer log if there is one.`,
    );
  if (unseen)
    warnings.push(
      `The weeks from ${time(unseen.from)} until ${time(unseen.to)} have no history in an earlier year, so their season is unknown. They are forecast from the latest weeks and from what is booked, and priced cautiously.`,
    );
  else if (observed.to - observed.from < TINY * (to - from))
    warnings.push(
      `The history, from ${time(observed.from)} to ${time(observed.to)}, is tiny beside the window. Choose a later ${option('from')} or an earlier ${option('to')}.`,
    );
  if (empty)
    warnings.push(
      `No request starts from ${time(empty.from)} until ${time(empty.to)}, so those weeks are taken to be closed. If the log only lacks them, their prices a year later are too low.`,
    );
  return warnings;
}
