// The service's own time. A live service keeps to the wall clock, and no request moves it. A replay follows its requests.
import { goneAt, madeAt } from '@prophet/forecast/internal/planning';
import type { Clock } from './records';
import type { State } from './state';
import { DAY } from './times';

/** In a replay, a request may be this many days ahead of the service's time. More would let a mistyped month through. */
export const BELIEVED_DAYS = 31;

/** Live prices move in steps of time, so that a quote is not undone by a change in its seventh digit. */
const STEP_MS = { nights: 3_600_000, other: 60_000 };

export interface Moment {
  /** The clock once this has happened. Its time is the one to price at. */
  readonly clock: Clock;
  /** The time that the history gives it. */
  readonly logged?: number;
  readonly notice?: string;
}

const NOT_BELIEVED = `"at" is far ahead of the service's time, so this was taken as made now.`;

/**
 * A replay's clock after something that is dated `asked`. Time never goes back. It jumps far ahead only to the time on
 * the wall, or when two requests in a row say so and the plan reaches that far.
 */
function advance(state: State, { time, doubted }: Clock, asked: number): Clock {
  if (time !== undefined && asked <= time) return { time };
  const { planning, times, day } = state.setup;
  const { end } = state.prices;
  const sinceAsked = times === 'date' ? Date.now() - asked : undefined;
  // A fixed policy may be replayed through the past at any pace.
  const isPaced = planning !== undefined || (sinceAsked !== undefined && sinceAsked < 0);
  const isNear = time === undefined || !isPaced || asked <= time + BELIEVED_DAYS * day;
  if ((isNear && asked <= end) || (sinceAsked !== undefined && Math.abs(sinceAsked) <= DAY)) return { time: asked };
  if (asked > end) return { time };
  return doubted === undefined ? { time, doubted: asked } : advance(state, { time: Math.min(doubted, asked) }, asked);
}

function liveMoment({ prices }: State, at: number | undefined): Moment {
  const now = Date.now();
  const step = prices.plan.pattern?.unit === 'nights' ? STEP_MS.nights : STEP_MS.other;
  // A time with no zone can be most of a day ahead of the clock and still mean now.
  const notice = at !== undefined && at > now + DAY ? NOT_BELIEVED : undefined;
  return { clock: { time: now - (now % step) }, logged: Math.min(at ?? now, now), notice };
}

/** When something is taken to happen. In a log of days, a day's requests come at noon, and its cancellations last. */
export function momentOf(state: State, at?: number, kind: 'request' | 'cancellation' = 'request'): Moment {
  const { setup, times } = state;
  if (setup.clock === 'live') return liveMoment(state, at);
  if (at === undefined) return { clock: state.clock, logged: state.clock.time };
  const row = { at, cancelledAt: at, offset: times.offsetAt(at), end: Infinity };
  const wholeDay = setup.onlyDays && (at + row.offset) % setup.day === 0 ? setup.day : 0;
  const asked = kind === 'cancellation' ? goneAt(row, wholeDay) : madeAt(row, wholeDay);
  const clock = advance(state, state.clock, asked);
  const isBelieved = asked <= (clock.time ?? -Infinity);
  return isBelieved ? { clock, logged: at } : { clock, logged: clock.time, notice: NOT_BELIEVED };
}
