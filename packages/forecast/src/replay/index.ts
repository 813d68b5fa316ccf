import type { Policy, PolicyName, PolicyOptions, Pricing } from '@prophet/core';
import { checkLimit, formatCount, invalid, show, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { nightly, patternOf } from '../calendar/grid';
import { TINY } from '../demand/account';
import { isByNight } from '../demand/by-night';
import { type FitOptions, type Forecast, forecastOf } from '../demand/fit';
import { type Frame, frameOf } from '../demand/frame';
import { completeCancellations } from '../demand/knowledge';
import { outlookOf } from '../demand/outlook';
import { noteStrays, outsizeAmong, splitStrays } from '../demand/strays';
import type { Window } from '../demand/window';
import { checkLog, chooseWindow, dayLength, usualReplan } from '../demand/window';
import type { Log, LoggedRequest } from '../requests';
import type { Accuracy } from './accuracy';
import { AccuracyMeter } from './accuracy';
import type { Draw, DrawResult, Estimated } from './estimate';
import { drawsOf, estimateOf, lossesIn, replayDraw } from './estimate';
import type { Refresh } from './floors';
import { headlineOf } from './headline';
import { hindsightOf } from './hindsight';
import { planTimes } from './replay';
import type { Replay } from './score';
import { measure, score } from './score';

/** The options of {@link backtest}. */
export interface BacktestOptions extends Omit<FitOptions, 'now'>, PolicyOptions {
  /** Names, or functions that make a policy from each plan's pricing. By default the five that suit any size. */
  policies?: readonly (PolicyName | ((pricing: Pricing) => Policy | Promise<Policy>))[];
  /**
   * The time between plans, in days, or in the log's own numbers. By default 28 days in a yearly cycle, and otherwise
   * one cycle, or three times that for many single units. `never` makes one plan, from all that starts before the window.
   */
  replan?: number | 'never';
  /**
   * Policies then act only through a floor for each night or hour, which is set this often, in the units of `replan`.
   * A request must pay the sum of its nights' floors. By default each request is priced by itself, as it comes.
   */
  refresh?: number;
  /** @internal Begins to replay draws on other threads. Each function waits for one, or gives it back if it is not yet begun. */
  elsewhere?: (draws: readonly Draw[]) => (() => Promise<DrawResult | undefined>)[];
}

/** What a backtest found. */
export interface Backtest {
  /** The forecast of the whole window from all that starts before it. It is the plan only when there is just one. */
  readonly forecast: Forecast;
  /** The window, in the times of the log's requests. */
  readonly window: { readonly from: number; readonly to: number };
  /** The units of each resource. */
  readonly resources: Readonly<Record<string, number>>;
  /** The requests that start in the window, in the order that they were made. */
  readonly requests: readonly LoggedRequest[];
  /** The best choice among those that were not cancelled. It is exact, unless the forecast's notes say otherwise. */
  readonly hindsight: Replay;
  readonly results: Record<string, Replay>;
  /** The policies that were in force when the window opened, by name. */
  readonly policies: Record<string, Policy>;
}

/** A backtest, with what is needed to read it rightly. */
export interface BacktestReport extends Backtest {
  /** What makes the result unfit to rely on, each with the option that mends it. Show these first. */
  readonly warnings: readonly string[];
  /** The result in a few sentences. */
  readonly headline: string;
  /** Present when the window looks like served requests only. It then says more than `results` do. */
  readonly estimated?: Estimated;
  /** The time between plans, as the option gives it. */
  readonly replan: number | 'never';
  /** The time between floors, if the policies acted through them. */
  readonly refresh?: number;
  /** When the plans were made, in the times of the log's requests. */
  readonly plans: readonly number[];
  readonly accuracy: readonly Accuracy[];
}

const DEFAULT_POLICIES = ['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'] as const;

/** A long window gets no more plans than this by default, since each takes about a second. */
const USUAL_PLANS = 60;
const MAX_PLANS = 5000;
/** Plans of single nights are large, and a booking changes only its own nights, so they are made this much less often. */
const BY_NIGHT_STRIDE = 3;

/** An option's length, in the times of the log's requests. `other` is what else it may be. */
function readLength(log: Log, { day }: Window, name: 'replan' | 'refresh', asked: unknown, other = ''): number {
  if (typeof asked === 'number' && asked > 0 && asked < Infinity) return log.times === 'date' ? asked * day : asked;
  throw invalid(option(name), `expected a positive length${other}, but found ${show(asked)}.`);
}

function replanOf(
  log: Log,
  history: readonly LoggedRequest[],
  window: Window,
  asked: BacktestOptions['replan'],
): number | undefined {
  const length = window.to - window.from;
  if (asked === 'never') return undefined;
  const usual = usualReplan(window) * (isByNight(history, window) ? BY_NIGHT_STRIDE : 1);
  if (asked === undefined) return usual * Math.ceil(length / usual / USUAL_PLANS);
  const replan = readLength(log, window, 'replan', asked, ' or "never"');
  checkLimit('plans in the window', length / replan, MAX_PLANS, `Give a longer ${option('replan')}.`);
  return replan;
}

function refreshOf(log: Log, { window, zone }: Frame, history: readonly LoggedRequest[], asked: number): Refresh {
  return {
    every: readLength(log, window, 'refresh', asked),
    pattern: nightly(patternOf(history, log.times, window.day)),
    place: { zone, offset: window.offset },
  };
}

/**
 * What pricing would have earned. Each policy is offered the window's real requests, by booking time and then by line,
 * and is told of their cancellations. It plans again as time passes, from only what was known by then.
 * By default the window is the last part of the log.
 */
export async function backtest(given: Log, options: BacktestOptions): Promise<BacktestReport> {
  checkLog(given, options);
  const { log, notes } = completeCancellations(given);
  const { usual } = splitStrays(log.requests, dayLength(log, log.requests, options));
  const window = chooseWindow({ ...log, requests: usual }, options, 'backtest');
  const time = (moment: number) => writeTime(moment, log.times, window.offset);
  const history = log.requests.filter(({ start }) => start < window.from);
  const logged = log.requests
    .filter(({ start }) => window.from <= start && start < window.to)
    .sort((a, b) => a.at - b.at);
  const outsize = outsizeAmong(history.concat(logged), window.day);
  const requests = logged.filter((request) => !outsize.has(request));
  if (requests.length === 0)
    throw invalid(
      '',
      `No request starts from ${time(window.from)} until ${time(window.to)}. Choose another window with ${option('from')} and ${option('to')}.`,
    );
  const frame = frameOf(log, [...history, ...requests], window, options);
  const refresh = options.refresh === undefined ? undefined : refreshOf(log, frame, history, options.refresh);
  const world = { frame, history, requests, replan: replanOf(log, history, window, options.replan), refresh };
  const entries = options.policies ?? DEFAULT_POLICIES;
  const losses = lossesIn(world);
  const draws = losses ? drawsOf(world, losses, entries) : [];
  const begun = options.elsewhere?.(draws);
  const past = splitStrays(history, window.day);
  const found = forecastOf(log, frame, outlookOf(frame, past.usual), options);
  const tiny = `The history is tiny beside the window: it foresees ${formatCount(found.expected)} requests, and ${formatCount(requests.length)} came. Choose a later ${option('from')}, or a shorter ${option('cycle')}.`;

  const meter = new AccuracyMeter(world, losses !== undefined);
  const { firstCome, figuresOf, resultsOf, policies } = await score(
    world,
    entries,
    'Replaying the logged requests',
    options,
    (outlook, now) => meter.add(outlook, now),
  );
  const best = await hindsightOf(world, firstCome, options);
  const most = measure(best.taken, world).value;
  const results = resultsOf(most);
  const replayed: DrawResult[] = [];
  // Other threads begin with the first draw, so this one begins with the last.
  for (let i = draws.length - 1; i >= 0; i--)
    replayed[i] = (await begun?.[i]()) ?? (await replayDraw(draws[i], options));
  const estimated = losses && estimateOf(world, losses, draws, replayed);
  const shortfall = 1 - most / best.bound;
  const inexact = `With groups the best in hindsight is hard to find: the one shown is proven within ${(100 * shortfall).toPrecision(2)}% of it.`;
  return {
    warnings: found.expected < TINY * requests.length ? [tiny] : (found.warnings ?? []),
    headline: headlineOf(world, results, estimated),
    forecast: {
      ...found,
      notes: [
        ...notes,
        ...found.notes,
        ...noteStrays([...past.strays, ...outsize]),
        ...(shortfall > 1e-6 ? [inexact] : []),
      ],
    },
    window: { from: window.from, to: window.to },
    resources: frame.resources,
    requests,
    hindsight: figuresOf(best.taken, most),
    results,
    policies,
    ...(estimated && { estimated }),
    replan: world.replan === undefined ? 'never' : world.replan / (log.times === 'date' ? window.day : 1),
    ...(refresh && { refresh: options.refresh }),
    plans: [...new Set(planTimes(world))].filter((now) => now !== undefined),
    accuracy: meter.read(),
  };
}
