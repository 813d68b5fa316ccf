// The times of a calendar's events: their zones, their lengths and their repeats.
import { parseIso, writeTime } from '@prophet/core/internal/input';
import ICAL from 'ical.js';
import { DAY, instantOf, isZone, offsetAt } from '../base/zones';
import { expand, type Tries } from './recurrence';
import { partFault, type RuleParts, ruleOf } from './recurrence-rule';

/** A property as jCal (RFC 7265) has it: its name, parameters, type and values. */
export type Property = [
  name: string,
  parameters: { tzid?: string; range?: string },
  type: string,
  ...values: unknown[],
];

export interface Zone {
  instant(wall: number): number;
  offset(instant: number): number;
}

export interface Moment {
  /** The time on the clock, read as UTC. NaN when it is not a time. */
  readonly wall: number;
  readonly allDay: boolean;
  readonly zone?: Zone;
}

const UTC: Zone = { instant: (wall) => wall, offset: () => 0 };
const isoOf = (wall: number) => new Date(wall).toISOString().slice(0, 19);
const floating = (wall: number) => ICAL.Time.fromDateTimeString(isoOf(wall));

/** A zone by its IANA name, which some programs put a prefix on, or else by the calendar's own definition. */
export function zoneNamed(name: string, definition?: unknown[]): Zone | undefined {
  const iana = [name, ...[3, 2].map((parts) => name.split('/').slice(-parts).join('/'))].find(isZone);
  if (iana) return { instant: (wall) => instantOf(iana, wall), offset: (instant) => offsetAt(iana, instant) };
  if (!definition) return undefined;
  const rules = new ICAL.Timezone(new ICAL.Component(definition));
  const ahead = (wall: number) => 1000 * rules.utcOffset(floating(wall));
  return { instant: (wall) => wall - ahead(wall), offset: (instant) => ahead(instant + ahead(instant)) };
}

export function momentOf(value: unknown, zone?: Zone): Moment {
  // The library writes a date that is not marked as one with an empty time.
  const text = String(value).replace(/T::$/, '');
  const allDay = !text.includes('T');
  return { wall: parseIso(text) ?? Number.NaN, allDay, zone: allDay ? undefined : text.endsWith('Z') ? UTC : zone };
}

export const instantAt = ({ wall, zone }: Moment): number => (zone && !Number.isNaN(wall) ? zone.instant(wall) : wall);

/** A moment, or the time some exact milliseconds after it, as a cell. */
export function written(moment: Moment, later = 0): string {
  const instant = instantAt(moment) + later;
  if (Number.isNaN(instant)) return 'not a date';
  if (!moment.zone) return moment.allDay && later % DAY === 0 ? isoOf(instant).slice(0, 10) : isoOf(instant);
  const offset = moment.zone.offset(instant);
  return offset === 0 ? `${isoOf(instant)}Z` : String(writeTime(instant, 'date', offset));
}

/** The days of a duration follow the clock, and its hours are exact. */
export function after(start: Moment, duration: string): string {
  const { weeks, days, hours, minutes, seconds, isNegative } = ICAL.Duration.fromString(duration);
  const sign = isNegative ? -1 : 1;
  const wall = start.wall + sign * (7 * weeks + days) * DAY;
  return written({ ...start, wall }, sign * 1000 * (3600 * hours + 60 * minutes + seconds));
}

/** The later starts that a rule with a count or a last date gives. `tries` is shared by all the rules of a calendar. */
export function* repeats(start: Moment, parts: RuleParts, tries: Tries): Generator<Moment> {
  const rule = ruleOf(parts, new Date(start.wall), start.allDay);
  const last = parts.until === undefined ? undefined : momentOf(parts.until, start.zone);
  if (Number.isNaN(last?.wall)) throw partFault(parts, 'until', 'is not a date', 'Write it like 20261231T235959Z.');
  const isPast = (moment: Moment) =>
    last !== undefined && !(last.allDay ? moment.wall < last.wall + DAY : instantAt(moment) <= instantAt(last));
  // No clock is a whole day ahead of the one that the last date is on.
  for (const wall of expand(rule, start.wall, last ? last.wall + DAY : Infinity, tries)) {
    const moment = { ...start, wall };
    if (isPast(moment)) return;
    yield moment;
  }
}

/** The start of the repeat that an EXDATE or a RECURRENCE-ID means. What that leaves out is as in the first start. */
export function repeatAt(named: Moment, first: Moment): Moment {
  if (first.allDay) return named.wall % DAY === 0 ? { ...first, wall: named.wall } : named;
  if (named.allDay) return { ...first, wall: named.wall + first.wall - Math.floor(first.wall / DAY) * DAY };
  return { ...named, zone: named.zone ?? first.zone };
}

/** A moment as iCalendar writes it, in UTC if it has a zone: 20260301, or 20260301T090000Z. */
export const compact = (moment: Moment): string =>
  written(moment.zone ? { ...moment, wall: instantAt(moment), zone: UTC } : moment).replace(/[-: ]/g, '');

/** The latest of some time stamps, as ISO text. They are in UTC, even where they do not say so. */
export function latest(stamps: readonly Moment[]): string | undefined {
  const last = stamps
    .map(instantAt)
    .filter(Number.isFinite)
    .reduce((a, b) => Math.max(a, b), -Infinity);
  return last === -Infinity ? undefined : `${isoOf(last)}Z`;
}
