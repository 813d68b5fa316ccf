import type { PolicyOptions } from '@prophet/core';
import { type BacktestReport, backtest, type LoggedRequest, loadLog } from '@prophet/forecast';
import { nested } from '@prophet/forecast/internal/settings';
import type { Order } from './reading';

const HOUR = 3_600_000;
const DAY = 86_400_000;
const POINTS = 120;

/** The window in equal periods, and what some requests earn and hold in each. */
function periodsOf({ window: { from, to }, resources }: BacktestReport, dates: boolean) {
  const whole = dates
    ? [HOUR, DAY, 7 * DAY].find((length) => (to - from) / length <= POINTS && to - from >= 4 * length)
    : undefined;
  const period = whole ?? (to - from) / POINTS;
  const count = Math.ceil((to - from) / period - 1e-9);
  const capacity = Object.values(resources).reduce((sum, units) => sum + units, 0);
  return (requests: readonly Pick<LoggedRequest, 'start' | 'end' | 'value' | 'units' | 'cancelled'>[]) => {
    const points = Array.from({ length: count }, (_, i) => ({
      time: Math.min(from + (i + 1) * period, to),
      since: from + i * period,
      revenue: 0,
      occupancy: 0,
    }));
    for (const { start, end, value, units = 1 } of requests.filter(({ cancelled }) => !cancelled)) {
      const first = Math.min(count - 1, Math.floor((start - from) / period));
      points[first].revenue += value;
      for (let i = first; i < count && points[i].since < end; i++) {
        const { time, since } = points[i];
        points[i].occupancy += (units * (Math.min(end, time) - Math.max(start, since))) / (time - since) / capacity;
      }
    }
    for (let i = 1; i < count; i++) points[i].revenue += points[i - 1].revenue;
    return points;
  };
}

export async function runBacktest({ bytes, settings, times }: Order, work: PolicyOptions) {
  const log = await loadLog(bytes, nested(settings));
  const found = await backtest(log, { ...settings, ...times, ...work, policies: ['guarded', 'first-come'] });
  const { forecast, requests, results, hindsight, estimated, headline, warnings, accuracy } = found;
  const dates = log.times === 'date';
  const seriesOf = periodsOf(found, dates);
  const [logged, lost] = [requests, estimated?.lost ?? []].map(seriesOf);
  return {
    ...{
      dates,
      headline,
      warnings,
      accuracy,
      requests: requests.length,
      from: forecast.from,
      to: forecast.to,
      notes: forecast.notes,
    },
    replays: Object.entries({ ...results, hindsight }).map(([name, { taken, ...figures }]) => ({
      name,
      ...figures,
      points: seriesOf(requests.filter((_, i) => taken[i])),
    })),
    estimated: estimated && {
      ...estimated,
      lost: logged.map(({ time, occupancy }, i) => ({
        time,
        logged: occupancy,
        wanted: occupancy + lost[i].occupancy,
      })),
    },
  };
}

export type Backtested = Awaited<ReturnType<typeof runBacktest>>;
