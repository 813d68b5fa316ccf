// What is expected from some moment on, in plain numbers. `fit` writes it as a file, and plans are made from it.

import type { ProblemFile, Time, Use } from '@prophet/core';
import { option } from '../base/options';
import type { Log, LoggedRequest } from '../requests';
import type { CancelModel, Chances } from './cancelling';
import { chancesOf, fitCancelling } from './cancelling';
import { capacitiesOf } from './capacities';
import type { Copy, Spread } from './copies';
import { copyHistory } from './copies';
import { madeAt, onlyDays } from './knowledge';
import { drawLost, findLosses } from './lost';
import type { Window, WindowOptions } from './window';
import { windowAt } from './window';

/** The options that say how to forecast. */
export interface ForecastOptions extends WindowOptions {
  /** The units of each resource, by name, or one number for all. */
  capacity: number | Readonly<Record<string, number>>;
  /**
   * Over how many steps on either side each request is spread. A step is a week in a yearly cycle, and otherwise an
   * hour. By default 2 in a yearly cycle, 1 when the history has fewer than 5 cycles, and otherwise 0.
   */
  smoothing?: number;
  /**
   * The capacity under which the log was made, from which the requests that were turned away are estimated. By default
   * `capacity`. `none` says that the log holds every request.
   */
  loggedCapacity?: number | Readonly<Record<string, number>> | 'none';
}

/** What stays the same from one plan to the next. It is plain data. */
export interface Frame {
  readonly window: Window;
  readonly zone?: string;
  readonly resources: Readonly<Record<string, number>>;
  /** The capacities under which the log was made. Empty when it holds every request. */
  readonly logged: Readonly<Record<string, number>>;
  readonly smoothing?: number;
}

export function frameOf(log: Log, requests: readonly LoggedRequest[], window: Window, options: ForecastOptions): Frame {
  const { capacity, loggedCapacity = capacity, smoothing } = options;
  const resources = capacitiesOf(log, requests, capacity);
  const logged = loggedCapacity === 'none' ? {} : capacitiesOf(log, requests, loggedCapacity, option('loggedCapacity'));
  return { window, zone: log.times === 'date' ? log.timeZone : undefined, resources, logged, smoothing };
}

export type Expected = Copy & Chances & { readonly asks: number };

export interface Outlook {
  /** The frame's window, less what has passed, with the stretch that has been observed. */
  readonly window: Window;
  readonly history: readonly LoggedRequest[];
  /** The requests that were added to the history, as estimated to have been turned away. */
  readonly lost: readonly LoggedRequest[];
  readonly spread: Spread;
  readonly cancelling?: CancelModel;
  readonly agents: readonly Expected[];
  /** When a booking that stands now may still be cancelled. */
  chancesOfHeld(booking: Pick<LoggedRequest, 'at' | 'start' | 'segment'>): Chances;
}

/** Fewer lost requests than this share of the history are within the estimate's own noise, and are left out. */
export const NEGLIGIBLE = 0.005;

/**
 * The forecast from the requests that are `known`. With `now`, history is what has begun by then, and only the bookings
 * that are made from `since` on are forecast. Without it, history is what starts before the window.
 */
export function outlookOf(
  frame: Frame,
  known: readonly LoggedRequest[],
  now?: number,
  since = now ?? -Infinity,
): Outlook {
  const history = known.filter(({ start }) => start < (now ?? frame.window.from));
  const window = now === undefined ? frame.window : windowAt(frame.window, history, now);
  const { day, observed } = window;
  const drawn = drawLost(findLosses(known, frame.logged, window, observed));
  const lost = drawn.length >= NEGLIGIBLE * history.length ? drawn : [];
  const cancelling = fitCancelling(now === undefined ? history : known, now ?? Infinity, day);
  const ahead = now === undefined || history.length === 0 ? [] : known.filter(({ start }) => start >= now);
  const { spread, copies, times } = copyHistory({ past: [...history, ...lost], ahead }, window, since, frame);
  const agents = copies.map((copy, t): Expected => {
    const { cancels, stay } = chancesOf(cancelling, copy, times[t]);
    // One who is made after her start cannot be given a time of cancelling, so she comes that much less often.
    const probability = cancels.length > 0 ? copy.probability : copy.probability * stay;
    return Object.assign(copy, { asks: times[t], cancels, stay: cancels.length > 0 ? stay : 1, probability });
  });
  const wholeDay = onlyDays(known, day) ? day : 0;
  const chancesOfHeld: Outlook['chancesOfHeld'] = (booking) =>
    chancesOf(cancelling, booking, madeAt(booking, wholeDay), now);
  return { window, history, lost, spread, cancelling, agents, chancesOfHeld };
}

/** How a problem writes a moment, given the offset of the request that it belongs to. */
export type TimeWriter = (moment: number, offset: number) => Time;

export const usesOf = (
  { resource, start, end, units = 1, offset }: Pick<LoggedRequest, 'resource' | 'start' | 'end' | 'units' | 'offset'>,
  time: TimeWriter = (moment) => moment,
): Use[] => {
  const use = { resource, from: time(start, offset), to: time(end, offset) };
  return units === 0 ? [] : [units === 1 ? use : { ...use, units }];
};

/** An outlook as a problem, with some bookings held. By default its times are plain numbers. */
export function problemOf(
  { resources }: Frame,
  outlook: Pick<Outlook, 'agents' | 'chancesOfHeld'>,
  held: readonly (LoggedRequest & { readonly id: string })[],
  time?: TimeWriter,
): ProblemFile {
  const cancelsOf = ({ cancels }: Chances, offset: number) =>
    cancels.length === 0
      ? {}
      : { cancels: time ? cancels.map(({ at, probability }) => ({ at: time(at, offset), probability })) : cancels };
  // A held booking may have any id, so the agents' begin with something that none of those does.
  let prefix = 'f';
  while (held.some(({ id }) => id.startsWith(prefix) && /^\d+$/.test(id.slice(prefix.length)))) prefix += 'f';
  const agents = outlook.agents.map((agent, t) => ({
    id: `${prefix}${t + 1}`,
    at: time ? time(agent.asks, agent.offset) : agent.asks,
    values: [{ value: agent.value, probability: agent.probability }],
    uses: usesOf(agent, time),
    ...cancelsOf(agent, agent.offset),
  }));
  const bookings = held.map((booking) => ({
    id: booking.id,
    uses: usesOf(booking, time),
    ...cancelsOf(outlook.chancesOfHeld(booking), booking.offset),
  }));
  return { version: 1, kind: 'selection', resources, ...(held.length > 0 && { held: bookings }), agents };
}
