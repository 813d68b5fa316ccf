// A replay of served requests can only show a loss, so the window is also replayed with those that were turned away.

import type { PolicyOptions } from '@prophet/core';
import { randomStream } from '@prophet/core/internal/sampling';
import { type Demand, fitDemand } from '../demand/demand';
import { drawLost, isNegligible } from '../demand/lost';
import { splitStrays } from '../demand/strays';
import type { Stretch } from '../demand/window';
import type { LoggedRequest } from '../requests';
import { meanByResource } from './by-resource';
import { boundInHindsight } from './hindsight';
import { intervalOf, squaresOf } from './interval';
import type { Entry, World } from './replay';
import type { Replay } from './score';
import { score } from './score';

/** A policy's figures with the lost requests, as the mean of several draws of them. */
export interface EstimatedReplay extends Omit<Replay, 'taken'> {
  /** The least and the most `gain` of any draw. `interval` says more: it also allows for the error of the estimate itself. */
  readonly spread: { readonly low: number; readonly high: number };
}

/** The replay of a window that looks like served requests only, with those that are estimated to have been turned away. */
export interface Estimated {
  /** How many requests there are in a draw on average, the logged ones included. */
  readonly requests: number;
  /** The best in hindsight, on average. It may serve part of a group. */
  readonly hindsight: number;
  readonly results: Record<string, EstimatedReplay>;
  readonly draws: number;
  /** The lost requests of the first draw. */
  readonly lost: readonly LoggedRequest[];
  /** The stretches in which a resource was full. */
  readonly full: readonly { readonly from: number; readonly to: number }[];
}

/** Each is a whole backtest. Fewer would show no spread, and more take longer than the spread is worth. */
const DRAWS = 3;
/** A draw makes only every so many plans. That costs it some tenths of a point, so the estimate errs low, and saves half the time. */
const STRIDE = 3;
/** A window holds served requests only when its closed moments outnumber those past the capacity by this factor. */
const MOSTLY_CLOSED = 3;

/** The standard error of the method, as a share of the gain: about how far it is off on the resort hotel, where chance is small. */
const METHOD_ERROR = 0.15;
/**
 * The estimate errs low, so its interval leans up by this share of its half width. An even one missed 11 of 42 years of
 * the small hotels of docs/benchmarks.md on the high side, and one on the low. That of a loss stays even, so as to hide none.
 */
const LEAN = 0.3;

export interface Losses {
  readonly demand: Demand;
  readonly full: readonly Stretch[];
}

/** The demand of the whole log, unless the window looks as if it were logged whole. */
export function lossesIn({ frame, history, requests }: World): Losses | undefined {
  const { window } = frame;
  const observed = { from: window.observed.from, to: window.to };
  const demand = fitDemand(frame, { ...window, observed }, splitStrays(history.concat(requests), window.day).usual);
  const inWindow = (stretches: readonly Stretch[]) => stretches.filter(({ from }) => from >= window.from);
  const full = inWindow(demand.closures.closed);
  const isServed = full.length > MOSTLY_CLOSED * inWindow(demand.closures.past).length;
  return isServed && !isNegligible(drawLost(demand, window.from), requests) ? { demand, full } : undefined;
}

/** One draw to replay. It is plain data, unless a policy is the caller's own. */
export interface Draw {
  readonly world: World;
  readonly entries: readonly Entry[];
  readonly stage: string;
}

export interface DrawResult {
  readonly hindsight: number;
  readonly results: Record<string, Omit<Replay, 'taken'> & { readonly variance: number }>;
}

export async function replayDraw({ world, entries, stage }: Draw, options: PolicyOptions = {}): Promise<DrawResult> {
  const { resultsOf, varianceOf } = await score(world, entries, stage, options);
  const hindsight = await boundInHindsight(world, options);
  const figures = Object.entries(resultsOf(hindsight)).map(([name, { taken, ...own }]) => [
    name,
    { ...own, variance: varianceOf(taken) },
  ]);
  return { hindsight, results: Object.fromEntries(figures) };
}

export function drawsOf(world: World, { demand }: Losses, entries: readonly Entry[]): Draw[] {
  return Array.from({ length: DRAWS }, (_, draw) => {
    const random = randomStream(1, draw);
    const lost = drawLost(demand, world.frame.window.from, () => -Math.log(1 - random()));
    // A request that was turned away came after those that filled its day, so it keeps that place in a tie.
    const requests = world.requests.concat(lost).sort((a, b) => a.at - b.at);
    const stage = `Replaying with the turned-away demand (${draw + 1} of ${DRAWS})`;
    return { world: { ...world, requests, stride: STRIDE }, entries, stage };
  });
}

export function estimateOf(
  world: World,
  { full }: Losses,
  draws: readonly Draw[],
  found: readonly DrawResult[],
): Estimated {
  const meanOf = (numbers: readonly number[]) => numbers.reduce((sum, number) => sum + number, 0) / DRAWS;
  function figuresOf(name: string): EstimatedReplay {
    const each = (key: Exclude<keyof DrawResult['results'][string], 'interval' | 'byResource'>) =>
      found.map(({ results }) => results[name][key]);
    const byResource = found.map(({ results }) => results[name].byResource).filter((own) => own !== undefined);
    const gains = each('gain');
    const gain = meanOf(gains);
    const variance = Math.max(meanOf(each('variance')), squaresOf(gains) / (DRAWS - 1)) + (METHOD_ERROR * gain) ** 2;
    return {
      value: meanOf(each('value')),
      accepted: meanOf(each('accepted')),
      share: meanOf(each('share')),
      gain,
      interval: intervalOf(gain, variance, world.frame.window, gain > 0 ? LEAN : 0),
      occupancy: meanOf(each('occupancy')),
      ...(byResource.length > 0 && { byResource: meanByResource(byResource) }),
      spread: { low: Math.min(...gains), high: Math.max(...gains) },
    };
  }
  const logged = new Set(world.requests);
  return {
    requests: Math.round(meanOf(draws.map((draw) => draw.world.requests.length))),
    hindsight: meanOf(found.map(({ hindsight }) => hindsight)),
    results: Object.fromEntries(Object.keys(found[0].results).map((name) => [name, figuresOf(name)])),
    draws: DRAWS,
    lost: draws[0].world.requests.filter((request) => !logged.has(request)),
    full,
  };
}
