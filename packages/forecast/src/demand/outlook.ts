// What is expected from some moment on, in plain numbers. `fit` writes it as a file, and plans are made from it.

import type { LoggedRequest } from '../requests';
import { isByNight, singleNightsIn } from './by-night';
import type { Chances } from './cancelling';
import { chancesOf } from './cancelling';
import { type Demand, fitDemand, type Part } from './demand';
import type { Frame } from './frame';
import { typicalLength } from './grid';
import { madeAt, onlyDays } from './knowledge';
import { arrivalTimes, type Twin, twinsIn } from './twins';
import type { Window } from './window';
import { windowAt } from './window';

/** A twin, with the time at which it asks, and its chances of coming and of cancelling. */
export interface Expected extends Chances {
  readonly twin: Twin;
  readonly asks: number;
  readonly probability: number;
}

export interface Outlook {
  /** The frame's window, less what has passed, with the stretch that has been observed. */
  readonly window: Window;
  readonly history: readonly LoggedRequest[];
  readonly demand: Demand;
  /** Over how many hours either way each request is spread, where the cycle and the log allow that. */
  readonly hours?: number;
  /** Whether a typical request lasts under half a day. */
  readonly isHourly: boolean;
  readonly agents: readonly Expected[];
  /** When a booking that stands now may still be cancelled. */
  chancesOfHeld(booking: Pick<LoggedRequest, 'at' | 'start' | 'segment'>): Chances;
}

/** With fewer cycles than this, a request's time of day is taken as give or take an hour. */
const FEW_CYCLES = 5;

function hoursOf({ smoothing }: Frame, { cycle, day, period, observed }: Window, history: readonly LoggedRequest[]) {
  if (cycle === 'year' || history.every(({ start, offset }) => (start + offset) % day === 0)) return undefined;
  return smoothing ?? (Math.ceil((observed.to - observed.from) / period) < FEW_CYCLES ? 1 : 0);
}

/**
 * The forecast from the requests that are `known`, which hold no strays. With `now`, history is what has begun by then,
 * and only the bookings that are made from `since` on are forecast. Without it, history is what starts before the window.
 */
export function outlookOf(frame: Frame, known: readonly LoggedRequest[], now?: number, since = now): Outlook {
  const history = known.filter(({ start }) => start < (now ?? frame.window.from));
  const window = now === undefined ? frame.window : windowAt(frame.window, history, now);
  const { day } = window;
  const demand = fitDemand(frame, window, now === undefined ? history : known, since);
  const { clock, cancelling } = demand;
  const hours = hoursOf(frame, window, history);
  const side = hours ?? 0;
  const wanted = {
    from: clock.steadyTime(window.from),
    to: clock.steadyTime(window.to),
    since: clock.steadyTime(since ?? -Infinity),
    nudges: Array.from({ length: 2 * side + 1 }, (_, i) => ((i - side) * day) / 24),
  };
  const twinsOf = (part: Part) =>
    isByNight(part.season.shape.sources.filter(part.follows), window)
      ? singleNightsIn(part, wanted, window)
      : twinsIn(part, wanted);
  const twins = ([] as Twin[])
    .concat(...demand.parts.map(twinsOf))
    .map(clock.real)
    .sort((a, b) => a.at - b.at || a.order - b.order);
  const times = arrivalTimes(twins, onlyDays(history, day) ? day : 0);
  const agents = twins.map((twin, t): Expected => {
    const { cancels, stay } = chancesOf(cancelling, twin, times[t]);
    // One who is made after her start cannot be given a time of cancelling, so she comes that much less often.
    const probability = cancels.length > 0 ? twin.probability : twin.probability * stay;
    return { twin, asks: times[t], probability, cancels, stay: cancels.length > 0 ? stay : 1 };
  });
  const wholeDay = onlyDays(known, day) ? day : 0;
  const chancesOfHeld: Outlook['chancesOfHeld'] = (booking) =>
    chancesOf(cancelling, booking, madeAt(booking, wholeDay), now);
  return { window, history, demand, hours, isHourly: typicalLength(history) < day / 2, agents, chancesOfHeld };
}

/**
 * For a plan after whose end business goes on. A stay that runs past the end keeps only its part before it, or the last
 * nights would be priced for the whole value of such stays.
 */
export function cutAtEnd(outlook: Outlook): Outlook {
  const { to } = outlook.window;
  const agents = outlook.agents.map((agent) => {
    const { start, end, values } = agent.twin;
    if (end <= to || start >= to) return agent;
    const share = (to - start) / (end - start);
    return { ...agent, twin: { ...agent.twin, end: to, values: values.map((value) => share * value) } };
  });
  return { ...outlook, agents };
}
