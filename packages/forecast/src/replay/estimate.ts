// A replay of served requests can only show a loss, so the window is also replayed with those that were turned away.

import type { PolicyOptions } from '@prophet/core';
import { randomStream } from '@prophet/core/internal/sampling';
import type { Losses } from '../demand/lost';
import { drawLost, findLosses } from '../demand/lost';
import { NEGLIGIBLE } from '../demand/outlook';
import type { LoggedRequest } from '../requests';
import type { Entry, World } from './replay';
import type { Replay } from './score';
import { score } from './score';

/** A policy's figures with the lost requests, as the mean of several draws of them. */
export interface EstimatedReplay extends Omit<Replay, 'taken'> {
  /** The least and the most `gain` of any draw. It leaves out the error of the estimate itself. */
  readonly spread: { readonly low: number; readonly high: number };
}

/** The replay of a window that looks like served requests only, with those that are estimated to have been turned away. */
export interface Estimated {
  /** How many requests there are in a draw on average, the logged ones included. */
  readonly requests: number;
  /** The best in hindsight, on average. */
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

/** The losses of a window, unless it looks as if it were logged whole. */
export function lossesIn({ frame, history, requests }: World): Losses | undefined {
  const { window } = frame;
  const losses = findLosses([...history, ...requests], frame.logged, window, {
    from: window.observed.from,
    to: window.to,
  });
  const [closed, past] = [losses.closed, losses.past].map((list) => list.filter(({ from }) => from >= window.from));
  const lost = drawLost(losses).filter(({ start }) => start >= window.from);
  return closed.length > MOSTLY_CLOSED * past.length && lost.length >= Math.max(1, NEGLIGIBLE * requests.length)
    ? { ...losses, closed }
    : undefined;
}

export async function estimate(
  world: World,
  losses: Losses,
  entries: readonly Entry[],
  options: PolicyOptions,
): Promise<Estimated> {
  const draws: { lost: LoggedRequest[]; hindsight: number; results: Record<string, Replay> }[] = [];
  for (let draw = 0; draw < DRAWS; draw++) {
    const random = randomStream(1, draw);
    const lost = drawLost(losses, () => -Math.log(1 - random())).filter(
      ({ start }) => start >= world.frame.window.from,
    );
    // A request that was turned away came after those that filled its day, so it keeps that place in a tie.
    const requests = [...world.requests, ...lost].sort((a, b) => a.at - b.at);
    const { hindsight, results } = await score(
      { ...world, requests, stride: STRIDE },
      entries,
      `Replaying with the lost requests (${draw + 1} of ${DRAWS})`,
      options,
    );
    draws.push({ lost, hindsight: hindsight.value, results });
  }
  const mean = (of: (draw: (typeof draws)[number]) => number) => draws.reduce((sum, draw) => sum + of(draw), 0) / DRAWS;
  function figuresOf(name: string): EstimatedReplay {
    const [value, accepted, share, gain, occupancy] = (
      ['value', 'accepted', 'share', 'gain', 'occupancy'] as const
    ).map((key) => mean(({ results }) => results[name][key]));
    const gains = draws.map(({ results }) => results[name].gain);
    return { value, accepted, share, gain, occupancy, spread: { low: Math.min(...gains), high: Math.max(...gains) } };
  }
  return {
    requests: world.requests.length + Math.round(mean(({ lost }) => lost.length)),
    hindsight: mean(({ hindsight }) => hindsight),
    results: Object.fromEntries(Object.keys(draws[0].results).map((name) => [name, figuresOf(name)])),
    draws: DRAWS,
    lost: draws[0].lost,
    full: losses.closed,
  };
}
