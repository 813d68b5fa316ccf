import { ProphetError } from '@prophet/lp';
import { invalid, show } from '../base/faults';
import { bisect } from '../base/search';
import type { Time } from '../base/time';
import { Clock, writeTime, zoneOf } from '../base/time';
import type { Turn } from '../game/seller';
import type { WalkIn } from '../inventory/booking';
import { horizonOf } from '../inventory/placing';
import type { Hold } from '../problem/bookings';
import { readCancels, readStretch, readUses } from '../problem/bookings';
import type { CancelSpec, Use } from '../problem/file';
import type { Market } from '../problem/market';
import { namesOf } from '../problem/market';
import type { Turns } from './turns';

const DAY = 86_400_000;

/** When something happens, and how many slots have then passed. */
export interface Moment {
  readonly time: number;
  readonly passed: number;
}

interface Timed {
  readonly id?: string;
  readonly agent?: string;
  readonly at?: Time;
  readonly uses: readonly Use[];
  readonly cancels?: readonly CancelSpec[];
}

const lengthOf = (at: Time | undefined) => (typeof at === 'string' && at.length === 10 ? DAY : 0);

/** Places requests and events among the slots, and holds them to their order of arrival. */
export class Horizon {
  /** No request may be made before this. */
  private now = -Infinity;

  /** `times` gives when each slot asks. A slot that it does not list passes only by its own turn. */
  constructor(
    private readonly market: Market,
    readonly turns: Turns,
    private readonly times: () => ArrayLike<number>,
  ) {}

  private slotAt(time: number): number {
    const times = this.times();
    return bisect(this.turns.next, times.length, (slot) => times[slot] < time);
  }

  private checkZoned(place: string, ends: readonly (Time | undefined)[]): void {
    const { offset } = this.market;
    const unzoned = offset && ends.find((end) => end && zoneOf(String(end)) === undefined);
    if (!unzoned) return;
    const example = writeTime(Date.UTC(2026, 2, 1, 14) - (offset ?? 0), 'date', offset);
    throw invalid(
      place,
      `the problem's times have a zone, but ${show(unzoned)} has none. Add its time of day and offset, as in ${example}.`,
    );
  }

  stretch(given: { from?: Time; to?: Time }): { from: number; to: number } {
    const stretch = readStretch(given, new Clock(this.market.timeKind), () => '');
    this.checkZoned('', [given.from, given.to]);
    return stretch;
  }

  /** Whether something that is dated `at` can no longer be new. A date with no time of day lasts the whole day. */
  isPast(at: Time | undefined): boolean {
    if (at === undefined) return false;
    const time = new Clock(this.market.timeKind).read(at, () => 'at');
    return lengthOf(at) > 0 ? time + lengthOf(at) <= this.now : time < this.now;
  }

  /** The moment of something that is about these holds. News that comes late takes effect now. */
  moment(at: Time | undefined, holds: readonly { to: number }[], clock = new Clock(this.market.timeKind)): Moment {
    const time = at === undefined ? this.now : clock.read(at, () => 'at');
    // A mistyped year would otherwise pass every slot, and put all later requests out of order.
    const isOver = ({ to }: { to: number }) => to + (clock.kind === 'date' ? DAY : 1) < time;
    if (at !== undefined && time > horizonOf(this.market).to && holds.length > 0 && holds.every(isOver))
      throw invalid('at', `${show(at)} is after the request ends, and after the whole forecast. Correct it.`);
    return { time, passed: this.slotAt(time) };
  }

  /** The turn at which something happened, even if later slots have passed since. */
  turnOf(at: Time | undefined, { time }: Moment): Turn {
    const times = this.times();
    return at === undefined ? 'unknown' : bisect(0, times.length, (slot) => times[slot] < time);
  }

  holds(uses: readonly Use[], clock = new Clock(this.market.timeKind)): Hold[] {
    const holds = readUses(uses, this.market.written, clock, () => '');
    if (this.market.offset)
      this.checkZoned(
        'uses',
        uses.flatMap(({ from, to }) => [from, to]),
      );
    return holds;
  }

  /** A request that is not in the forecast, whenever it was made. */
  walkIn({ id, agent, at, uses, cancels = [] }: Timed): WalkIn & Moment {
    const { market } = this;
    if (market.divided)
      throw invalid(
        '',
        `This policy was stored with its limits moved between the matroid and the graph, so it takes only the forecast's own agents. Price the problem again.`,
      );
    const element = agent === undefined ? undefined : namesOf(market).find(agent, () => 'agent');
    const clock = new Clock(market.timeKind);
    const holds = this.holds(uses, clock);
    if (market.offset)
      this.checkZoned(
        'uses',
        cancels.map((cancel) => cancel.at),
      );
    const { time, passed } = this.moment(at, holds, clock);
    const slot = lengthOf(at) > 0 ? this.slotAt(time + lengthOf(at) / 2) : passed;
    const timed = readCancels(cancels, time, holds, clock, () => '').map((cancel) => ({
      ...cancel,
      turn: Math.max(this.slotAt(cancel.at), slot),
    }));
    return { kind: 'walk-in', id: id ?? agent ?? '', holds, cancels: timed, element, passed, slot, time };
  }

  checkInOrder(at: Time | undefined): void {
    if (!this.isPast(at)) return;
    const latest = writeTime(this.now, typeof at === 'string' ? 'date' : 'number', this.market.offset);
    throw new ProphetError(
      'out-of-order',
      `"at" is ${show(at)}, but a request of ${latest} has been decided. Send requests in order of arrival.`,
    );
  }

  /** Moves on to a moment. Its time may be unknown. */
  pass({ time, passed }: Moment): void {
    this.turns.next = passed;
    if (time > this.now) this.now = time;
  }
}
