// Inside the service, times are numbers. This reads and writes them, and keeps the service's own time.
import type { Time, Use } from '@prophet/core';
import { invalid, parseIso, show, writeTime, zoneOf } from '@prophet/core/internal/input';
import { instantOf, offsetAt } from '@prophet/forecast/internal/planning';
import type { Clock, Hold, Setup } from './records';

export const DAY = 86_400_000;
/** A request may be this many days ahead of the service's time. More would let a mistyped month through. */
export const BELIEVED_DAYS = 31;

export class Times {
  constructor(private readonly setup: Setup) {}

  read(time: Time, place: string): number {
    const { times, zone, offset } = this.setup;
    if (times === 'number') {
      if (typeof time === 'number') return time;
      throw invalid(place, `this service's times are plain numbers, but this is ${show(time)}. Give a number.`);
    }
    const wall = typeof time === 'string' ? parseIso(time) : undefined;
    if (wall === undefined)
      throw invalid(place, `${show(time)} is not a date. Write it like "2026-03-01" or "2026-03-01T14:00".`);
    return zoneOf(String(time)) !== undefined ? wall : zone ? instantOf(zone, wall) : wall - offset;
  }

  readIf(time: Time | undefined, place: string): number | undefined {
    return time === undefined ? undefined : this.read(time, place);
  }

  offsetAt(time: number): number {
    return this.setup.zone ? offsetAt(this.setup.zone, time) : this.setup.offset;
  }

  write(time: number | undefined): Time | undefined {
    return time === undefined ? undefined : writeTime(time, this.setup.times, this.offsetAt(time));
  }

  holdsOf(uses: readonly Use[]): Hold[] {
    return uses.map((use, i) => ({
      ...use,
      from: this.readIf(use.from, `uses[${i}].from`),
      to: this.readIf(use.to, `uses[${i}].to`),
    }));
  }

  usesOf(holds: readonly Hold[]): Use[] {
    return holds.map((hold) => ({ ...hold, from: this.write(hold.from), to: this.write(hold.to) }));
  }

  /** The time on the wall, if the service keeps to it. One that was started from an old log keeps only its requests' time. */
  wall({ time = -Infinity }: Clock): number | undefined {
    const { forecast, times } = this.setup;
    const now = Date.now();
    return forecast && times === 'date' && (forecast.live || Math.abs(now - time) <= BELIEVED_DAYS * DAY)
      ? now
      : undefined;
  }

  /**
   * The clock after something that is dated `asked`. Time never goes back. It jumps far ahead only to the time on the
   * wall, or when two requests in a row say so and the plan, which ends at `end`, reaches that far.
   */
  advance(clock: Clock, asked: number | undefined, end: number): Clock {
    const { time, doubted } = clock;
    if (asked === undefined || (time !== undefined && asked <= time)) return asked === undefined ? clock : { time };
    const { forecast, times } = this.setup;
    const sinceAsked = times === 'date' ? Date.now() - asked : undefined;
    // A fixed policy may be replayed through the past at any pace.
    const day = forecast?.frame.window.day ?? (sinceAsked !== undefined && sinceAsked < 0 ? DAY : Infinity);
    const isNear = time === undefined || asked <= time + BELIEVED_DAYS * day;
    if ((isNear && asked <= end) || (sinceAsked !== undefined && Math.abs(sinceAsked) <= DAY)) return { time: asked };
    if (asked > end) return { time };
    return doubted === undefined
      ? { time, doubted: asked }
      : this.advance({ time: Math.min(doubted, asked) }, asked, end);
  }
}
