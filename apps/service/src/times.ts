// Inside the service, times are numbers. This reads and writes them.
import type { Time, Use } from '@prophet/core';
import { invalid, parseIso, show, writeTime, zoneOf } from '@prophet/core/internal/input';
import { instantOf, midnight, offsetAt } from '@prophet/forecast/internal/planning';
import type { Setup, Span } from './records';

export const DAY = 86_400_000;

export const UNITS_A_DAY = { days: 1, hours: 24, minutes: 1440, seconds: 86_400, milliseconds: DAY };

export class Times {
  constructor(private readonly setup: Pick<Setup, 'times' | 'zone' | 'offset' | 'day'>) {}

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

  /** A time in a query or an option, where a number is text too. */
  fromText(text: Time | undefined): Time | undefined {
    const isNumber = this.setup.times === 'number' && String(text).trim() !== '' && Number.isFinite(Number(text));
    return isNumber ? Number(text) : text;
  }

  readText(text: Time | undefined, place: string): number | undefined {
    return this.readIf(this.fromText(text), place);
  }

  offsetAt(time: number): number {
    return this.setup.zone ? offsetAt(this.setup.zone, time) : this.setup.offset;
  }

  /** The number of a time's day, on the local clock. */
  dayOf(time: number): number {
    return Math.floor((time + this.offsetAt(time)) / this.setup.day);
  }

  /** The start of a time's day. */
  midnight(time: number): number {
    const { zone, day, offset } = this.setup;
    return zone ? instantOf(zone, this.dayOf(time) * day) : midnight(time, day, offset);
  }

  write(time: number | undefined): Time | undefined {
    return time === undefined ? undefined : writeTime(time, this.setup.times, this.offsetAt(time));
  }

  usesOf(spans: readonly Span[]): Use[] {
    return spans.map((span) => ({ ...span, from: this.write(span.from), to: this.write(span.to) }));
  }
}

/** A time on the wall, which is a date whatever the service's own times are. */
export const stampOf = (time: number): string => new Date(time).toISOString();
