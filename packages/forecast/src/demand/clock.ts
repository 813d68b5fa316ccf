// A request that is moved by whole weeks keeps its time on the clock, so the forecast is made as if summer time never
// changed the window's offset, and its requests are then put back on the real clock.
import { instantOf, offsetAt } from '../base/zones';
import type { LoggedRequest } from '../requests';
import type { Window } from './window';

type Timed = Pick<LoggedRequest, 'at' | 'start' | 'end' | 'offset' | 'cancelledAt'>;

export interface Clock {
  steadyTime(time: number): number;
  steady<Request extends Timed>(request: Request): Request;
  real<Request extends Timed>(request: Request): Request;
}

const UNCHANGED: Clock = { steadyTime: (time) => time, steady: (request) => request, real: (request) => request };

/** A log whose offset changes more often than this in a year holds several zones, and its instants are left alone. */
const MOST_CHANGES = 8;

/** With no named zone, the offset that the log had then, or else whole years earlier, or else its latest. */
function loggedOffsets(history: readonly LoggedRequest[], { day, offset }: Window) {
  if (history.every((request) => request.offset === offset)) return undefined;
  const sorted = history.toSorted((a, b) => a.start - b.start);
  const changes = sorted.filter((request, i) => request.offset !== sorted[i - 1]?.offset);
  const year = 364 * day;
  const last = sorted[sorted.length - 1].start;
  if (changes.length > MOST_CHANGES * Math.ceil((last - sorted[0].start) / year)) return undefined;
  return (time: number) => {
    const then = time - Math.max(Math.ceil((time - last) / year), 0) * year;
    return changes.findLast(({ start }) => start <= then)?.offset ?? (then < time ? offset : changes[0].offset);
  };
}

function moved<Request extends Timed>(request: Request, move: (time: number) => number, offset: number): Request {
  const start = move(request.start);
  const end = move(request.end);
  const { cancelledAt } = request;
  return {
    ...request,
    at: move(request.at),
    start,
    end: end > start ? end : start + request.end - request.start,
    offset,
    ...(cancelledAt !== undefined && { cancelledAt: move(cancelledAt) }),
  };
}

export function clockOf(history: readonly LoggedRequest[], window: Window, zone: string | undefined): Clock {
  const offsetOf = zone ? (time: number) => offsetAt(zone, time) : loggedOffsets(history, window);
  if (!offsetOf) return UNCHANGED;
  const { offset } = window;
  const steadyTime = (time: number) => (Number.isFinite(time) ? time + offsetOf(time) - offset : time);
  const realTime = (time: number) => (zone ? instantOf(zone, time + offset) : time + offset - offsetOf(time));
  return {
    steadyTime,
    steady: (request) => moved(request, zone ? steadyTime : (time) => time + request.offset - offset, offset),
    real: (request) => moved(request, realTime, offsetOf(realTime(request.start))),
  };
}
