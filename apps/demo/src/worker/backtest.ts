import { type Policy, type PolicyOptions, savePolicy, startRun } from '@prophet/core';
import {
  backtest,
  type FitOptions,
  type LoggedRequest,
  type LogOptions,
  loadLog,
  loadPreview,
} from '@prophet/forecast';

interface Input {
  readonly bytes: Uint8Array;
  readonly options: LogOptions & FitOptions;
}

export interface PriceCell {
  readonly resource: string;
  readonly start: number;
  readonly length: number;
  readonly price: number | null;
}

const [HOUR, DAY] = [3_600_000, 86_400_000];
const POINTS = 120;
const MOST = { starts: 400, lengths: 14, resources: 12, skipped: 50 };

export const preview = (bytes: Uint8Array) => loadPreview(bytes);

/** What has been earned by the end of each period, and the share of all units in use during it. */
function series(
  requests: readonly LoggedRequest[],
  taken: Uint8Array,
  from: number,
  period: number,
  periods: number,
  units: number,
) {
  const points = Array.from({ length: periods }, (_, i) => ({
    time: from + (i + 1) * period,
    revenue: 0,
    occupancy: 0,
  }));
  for (const { start, end, value } of requests.filter(({ cancelled }, i) => taken[i] && !cancelled)) {
    const first = Math.min(periods - 1, Math.floor((start - from) / period));
    points[first].revenue += value;
    for (let i = first; i < periods && points[i].time - period < end; i++) {
      points[i].occupancy +=
        (Math.min(end, points[i].time) - Math.max(start, points[i].time - period)) / period / units;
    }
  }
  for (let i = 1; i < periods; i++) points[i].revenue += points[i - 1].revenue;
  return points;
}

/** The policy's prices before anything is sold, on a grid that suits the length of the requests. */
function priceTable(
  policy: Policy,
  resources: readonly string[],
  requests: readonly LoggedRequest[],
  from: number,
  to: number,
  dates: boolean,
) {
  const lengths = Float64Array.from(requests, ({ start, end }) => end - start).sort();
  const long = lengths[Math.floor(0.95 * lengths.length)];
  const base = dates
    ? lengths[lengths.length >> 1] >= DAY / 2
      ? DAY
      : HOUR
    : 10 ** Math.floor(Math.log10(lengths[lengths.length >> 1]));
  const step = base * Math.ceil(long / base / MOST.lengths);
  const time = (moment: number) => (dates ? new Date(moment).toISOString() : moment);
  const run = startRun(policy);
  const cells: PriceCell[] = [];
  for (const resource of resources.slice(0, MOST.resources)) {
    for (let i = 0, start = from; i < (base === HOUR ? 168 : MOST.starts) && start < to; start = from + ++i * step) {
      for (let steps = 1; steps <= Math.ceil(long / step); steps++) {
        const { price } = run.quote({ uses: [{ resource, from: time(start), to: time(start + steps * step) }] });
        cells.push({ resource, start, length: (steps * step) / (dates ? base : 1), price });
      }
    }
  }
  return { cells, step, unit: dates ? (base === DAY ? 'days' : 'hours') : "the log's units" };
}

export async function runBacktest({ bytes, options }: Input, work: PolicyOptions) {
  const log = await loadLog(bytes, options);
  const { forecast, requests, results, hindsight, policies, window, resources } = await backtest(log, {
    ...options,
    ...work,
  });
  const { from, to } = window;
  const dates = log.times === 'date';
  const whole = dates
    ? [HOUR, DAY, 7 * DAY].find((length) => (to - from) / length <= POINTS && to - from >= 4 * length)
    : undefined;
  const period = whole ?? (to - from) / POINTS;
  const units = Object.values(resources).reduce((sum, capacity) => sum + capacity, 0);
  const { problem: _, ...chosen } = forecast;
  work.onProgress?.({ stage: 'Making the price table' });
  return {
    dates,
    forecast: chosen,
    notes: [...log.notes, ...forecast.notes],
    requests: requests.length,
    skipped: { count: log.skipped.length, rows: log.skipped.slice(0, MOST.skipped) },
    replays: Object.entries({ ...results, hindsight }).map(([name, { taken, ...figures }]) => ({
      name,
      ...figures,
      points: series(requests, taken, from, period, Math.ceil((to - from) / period - 1e-9), units),
    })),
    prices: priceTable(policies.guarded, Object.keys(resources), requests, from, to, dates),
    policy: new Blob([savePolicy(policies.guarded)], { type: 'application/json' }),
  };
}

export type Backtested = Awaited<ReturnType<typeof runBacktest>>;
