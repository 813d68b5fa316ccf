import {
  bestInHindsight,
  createPolicy,
  type Policy,
  type PolicyName,
  type PolicyOptions,
  type Pricing,
  parseProblem,
  price,
  startRun,
  type Use,
} from '@prophet/core';
import { checkMade, formatCount, invalid, show, writeTime } from '@prophet/core/internal/input';
import { Pacer } from '@prophet/lp/internal/work';
import { capacitiesOf, type FitOptions, type Forecast, forecastOf, onlyDays, TINY, withoutCancelled } from './fit';
import type { Log, LoggedRequest } from './log';
import { checkLog, chooseWindow, type Window } from './window';

/** The options of {@link backtest}. */
export interface BacktestOptions extends FitOptions, PolicyOptions {
  /** Names, or functions that make a policy from the forecast's pricing. By default the five that suit any size. */
  policies?: readonly (PolicyName | ((pricing: Pricing) => Policy | Promise<Policy>))[];
}

/** What one way of deciding made of the window. */
export interface Replay {
  /** The sum of the accepted values. */
  readonly value: number;
  /** How many requests it accepted. */
  readonly accepted: number;
  /** `value` as a share of the best in hindsight. */
  readonly share: number;
  /** `value` above that of first come, first served, as a share of it. */
  readonly gain: number;
  /** The share of all units' time within the window that was sold. */
  readonly occupancy: number;
  /** 1 for each of the backtest's `requests` that it accepted. */
  readonly taken: Uint8Array;
}

/** What a backtest found. */
export interface Backtest {
  readonly forecast: Forecast;
  /** What makes the result unfit to rely on, each with the option that mends it. */
  readonly warnings?: readonly string[];
  /** The window, in the times of the log's requests. */
  readonly window: { readonly from: number; readonly to: number };
  /** The units of each resource. */
  readonly resources: Readonly<Record<string, number>>;
  /** The requests that start in the window, in the order that they were made. */
  readonly requests: readonly LoggedRequest[];
  /** The best choice among them, exactly. */
  readonly hindsight: Replay;
  readonly results: Record<string, Replay>;
  /** The policies that were replayed, by name. */
  readonly policies: Record<string, Policy>;
}

const DEFAULT_POLICIES = ['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'] as const;

interface Live {
  readonly id: string;
  readonly at: string | number;
  readonly uses: Use[];
  readonly value: number;
}

async function replay(policy: Policy, requests: readonly Live[], pacer: Pacer): Promise<Uint8Array> {
  const run = startRun(policy);
  const taken = new Uint8Array(requests.length);
  for (const [i, request] of requests.entries()) {
    if (run.decide(request).accepted) taken[i] = 1;
    if (pacer.due) await pacer.pause(`Replaying ${policy.name}`, i / requests.length);
  }
  return taken;
}

async function takenInHindsight(
  resources: Record<string, number>,
  requests: readonly Live[],
  options: PolicyOptions,
): Promise<Uint8Array> {
  const problem = parseProblem({
    version: 1,
    resources,
    agents: requests.map(({ id, uses }) => ({ id, uses, values: [] })),
  });
  const best = await bestInHindsight(
    problem,
    requests.map(({ id, value }) => ({ agent: id, value })),
    options,
  );
  const accepted = new Set(best.accepted);
  return Uint8Array.from(requests, ({ id }) => (accepted.has(id) ? 1 : 0));
}

function measure(taken: Uint8Array, requests: readonly LoggedRequest[], { from, to }: Window, units: number) {
  const sold = requests.filter((_, i) => taken[i]);
  const time = sold.reduce((sum, { start, end }) => sum + Math.min(end, to) - start, 0);
  return {
    value: sold.reduce((sum, { value }) => sum + value, 0),
    accepted: sold.length,
    occupancy: time / (units * (to - from)),
  };
}

/**
 * What pricing would have earned. It forecasts the window from the history alone, and offers each policy the
 * window's real requests, by booking time and then by line. Nothing is sold at the start.
 * By default the window is the last part of the log.
 */
export async function backtest(whole: Log, options: BacktestOptions): Promise<Backtest> {
  checkLog(whole, options);
  const { log, notes } = withoutCancelled(whole);
  const window = chooseWindow(log, options, 'backtest');
  const time = (moment: number) => writeTime(moment, log.times, window.offset);
  const requests = log.requests
    .filter(({ start }) => window.from <= start && start < window.to)
    .sort((a, b) => a.at - b.at);
  if (requests.length === 0)
    throw invalid(
      '',
      `No request starts from ${time(window.from)} until ${time(window.to)}. Choose another window with --from and --to.`,
    );
  const resources = capacitiesOf(
    log,
    log.requests.filter(({ start }) => start < window.to),
    options.capacity,
  );
  const found = forecastOf(log, window, options);
  const tiny = `The history is tiny beside the window: it foresees ${formatCount(found.expected)} requests, and ${formatCount(requests.length)} came. Choose a later --from, or a shorter --cycle.`;
  const warnings = found.expected < TINY * requests.length ? [tiny] : (found.warnings ?? []);
  const forecast = { ...found, notes: [...notes, ...found.notes] };
  const pricing = await price(parseProblem({ ...forecast.problem, resources }), {
    signal: options.signal,
    onProgress: options.onProgress,
  });

  // A date alone would mean noon, so a request that was made at midnight exactly keeps its time of day.
  const noon =
    onlyDays(
      log.requests.filter(({ start }) => start < window.from),
      window.day,
    ) && onlyDays(requests, window.day)
      ? window.day / 2
      : 0;
  const exactly = (moment: number) => (log.times === 'date' ? new Date(moment).toISOString() : moment);
  const live = requests.map(({ line, at, start, end, value, resource }) => ({
    id: `line ${line}`,
    at: exactly(at + noon),
    uses: [{ resource, from: exactly(start), to: exactly(end) }],
    value,
  }));
  const pacer = new Pacer(options);
  const units = Object.values(resources).reduce((sum, count) => sum + count, 0);
  const best = await takenInHindsight(resources, live, options);
  const firstCome = await replay(await createPolicy(pricing, 'first-come'), live, pacer);
  const [most, baseline] = [best, firstCome].map((taken) => measure(taken, requests, window, units).value);
  function score(taken: Uint8Array): Replay {
    const found = measure(taken, requests, window, units);
    return {
      ...found,
      share: most > 0 ? found.value / most : 1,
      gain: baseline > 0 ? found.value / baseline - 1 : 0,
      taken,
    };
  }

  const [policies, results] = [new Map<string, Policy>(), new Map<string, Replay>()];
  for (const entry of options.policies ?? DEFAULT_POLICIES) {
    const policy = await (typeof entry === 'function' ? entry(pricing) : createPolicy(pricing, entry, options));
    checkMade(policy, 'policy');
    if (policies.has(policy.name))
      throw invalid('policies', `${show(policy.name)} is listed twice. Give each its own name.`);
    policies.set(policy.name, policy);
    results.set(policy.name, score(entry === 'first-come' ? firstCome : await replay(policy, live, pacer)));
  }
  return {
    warnings,
    forecast,
    window: { from: window.from, to: window.to },
    resources,
    requests,
    hindsight: score(best),
    results: Object.fromEntries(results),
    policies: Object.fromEntries(policies),
  };
}
