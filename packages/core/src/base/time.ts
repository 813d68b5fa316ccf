import { invalid, show } from './faults';

/** A number, or an ISO 8601 date or time. One without a zone is read as the clock shows it, wherever the machine is. */
export type Time = number | string;

/** How a problem writes its times. Dates are held as milliseconds since 1970, with wall-clock time read as UTC. */
export type TimeKind = 'number' | 'date';

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)([.,]\d+)?)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;

/** The usual forms, which have their digits in fixed places, and no zone. */
const PLAIN_ISO = /^[1-9]\d{3}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?$/;
const ZERO = '0'.charCodeAt(0);

const twoDigits = (text: string, at: number) =>
  at < text.length ? 10 * (text.charCodeAt(at) - ZERO) + text.charCodeAt(at + 1) - ZERO : 0;

/** Several times quicker than {@link parseIso}'s general way. */
function parsePlain(text: string): number | undefined {
  const year = 100 * twoDigits(text, 0) + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  const midnight = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || (day > 28 && midnight >= Date.UTC(year, month, 1))) return undefined;
  return midnight + ((twoDigits(text, 11) * 60 + twoDigits(text, 14)) * 60 + twoDigits(text, 17)) * 1000;
}

/** The milliseconds of an ISO 8601 date or time, or undefined when it is not one or no such day exists. */
export function parseIso(text: string): number | undefined {
  if (PLAIN_ISO.test(text)) return parsePlain(text);
  const match = ISO.exec(text);
  if (!match) return undefined;
  const part = (group: number) => (match[group] === undefined ? 0 : Number(match[group]));
  const month = part(2) - 1;
  const date = new Date(0);
  date.setUTCFullYear(part(1), month, part(3));
  const fraction = match[7] === undefined ? 0 : Number(match[7].replace(',', '.'));
  const clock = ((part(4) * 60 + part(5)) * 60 + part(6)) * 1000 + Math.round(fraction * 1000);
  if (date.getUTCMonth() !== month || part(5) > 59 || part(6) > 59 || clock > 86_400_000) return undefined;
  if (part(9) > 23 || part(10) > 59) return undefined;
  return date.getTime() + clock - (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10)) * 60_000;
}

/** How many milliseconds ahead of UTC an ISO time says it is, or undefined when it has no zone. */
export function zoneOf(text: string): number | undefined {
  const zone = /[T ][\d:.,]+(?:Z|([+-])(\d\d):?(\d\d)?)$/i.exec(text);
  return zone ? (zone[1] === '-' ? -60_000 : 60_000) * (60 * Number(zone[2] ?? 0) + Number(zone[3] ?? 0)) : undefined;
}

/** The shortest way to write a time so that it reads back the same, in the zone that is `offset` ahead of UTC. */
export function writeTime(time: number, kind: TimeKind | undefined, offset = 0): Time {
  if (kind !== 'date') return time;
  const wall = new Date(time + offset).toISOString().replace(/(:00\.000|\.000)?Z$/, '');
  if (offset === 0) return wall.replace(/T00:00$/, '');
  return `${wall}${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}

/** How many dates a clock remembers. More are parsed less often, and take longer to look up. */
const REMEMBERED = 4096;

/** Reads times, and holds them to one kind. */
export class Clock {
  /** The first zone seen that is not UTC. */
  offset?: number;

  private readonly dates = new Map<string, number>();

  constructor(public kind?: TimeKind) {}

  read(time: Time, place: () => string): number {
    if (typeof time === 'number') return this.kind === 'number' ? time : this.readNew(time, place);
    const known = this.dates.get(time);
    if (known !== undefined) return known;
    const read = this.readNew(time, place);
    if (this.dates.size === REMEMBERED) this.dates.clear();
    this.dates.set(time, read);
    return read;
  }

  private readNew(time: Time, place: () => string): number {
    const kind = typeof time === 'number' ? 'number' : 'date';
    const read = typeof time === 'number' ? time : parseIso(time);
    if (read === undefined) {
      throw invalid(
        place(),
        `${show(time)} is not a time. Write a number without quotes, or a real date such as "2026-03-01" or "2026-03-01T14:00".`,
      );
    }
    this.kind ??= kind;
    if (typeof time === 'string') this.offset ??= zoneOf(time) || undefined;
    if (kind !== this.kind) {
      throw invalid(
        place(),
        `${show(time)} is a ${kind}, but the problem's other times are ${this.kind}s. Use one kind throughout.`,
      );
    }
    return read;
  }
}
