// One cell as a date. Nothing here asks the machine for its zone or its locale.

import { parseIso } from '@prophet/core/internal/input';
import type { DateOrder } from '../base/options';
import { isZone } from '../base/zones';
import { meaningsOf, PLACES } from './zone-names';

export interface Written {
  /** Three numbers, in the order `fixed` if the cell settles it. */
  readonly parts: readonly string[];
  readonly fixed?: DateOrder;
  /** Whether the month is known to be in the middle, as in 01-Mar-26. */
  readonly spelt?: boolean;
  /** Milliseconds since midnight, if a time of day is written. */
  readonly clock?: number;
  /** Milliseconds ahead of UTC, if the cell settles that. */
  readonly offset?: number;
  /** The short name of a zone, in lower case. It has several meanings if there is no offset. */
  readonly abbreviation?: string;
  /** The IANA name of a zone. */
  readonly place?: string;
}

/** In English, German, French, Spanish, Italian, Portuguese and Dutch. A month may be cut to 3 letters or more. */
const MONTHS = [
  'january januar janvier enero gennaio janeiro januari',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

function monthOf(word: string): number {
  const found = MONTHS.flatMap((names, i) =>
    word.length >= 3 && names.some((name) => name.startsWith(word)) ? [i + 1] : [],
  );
  return found.length === 1 ? found[0] : 0;
}

const FILLER =
  /\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|of|de|at|the)\b|(?<=\d)(?:st|nd|rd|th|er)\b/g;
const OFFSET = String.raw`(?<sign>[+-])(?<zoneHours>\d\d?)(?::?(?<zoneMinutes>\d\d))?(?: ?[([].*[)\]]| [a-z]{3,5})?`;
const ZONE = String.raw`\(?(?<name>z|[a-z]{2,5})?\)?\s*(?:${OFFSET})?\)?`;
/** A lone A or P is a half of the day only when no letter follows, as one does in AEST. */
const HALF = String.raw`(?<half>[ap])(?:\.?m\.?|(?![a-z]))`;
const CLOCK = new RegExp(
  String.raw`(?:^|[\s,t])(?<hours>\d{1,2})(?:[:h](?<minutes>\d\d)(?::(?<seconds>\d\d)(?<fraction>[.,]\d+)?)?|(?=\s*[ap](?:\.?m|(?![a-z]))))\s*(?:${HALF}|uhr)?\s*${ZONE}(?=$| \d{4}$)`,
);
/** A zone straight after a date, as when a column of zones is joined to one of dates. */
const BARE_ZONE = new RegExp(String.raw`(?<=\d)\s+(?=[a-z(]|[+-](?:0\d|1[0-4]):?\d\d$)${ZONE}$`);
const PLACE = /\s*[\s([]([a-z]{2,}(?:\/[a-z][\w+-]*)+)[)\]]?$/;

/** The usual form, which needs none of the rest. */
const PLAIN_DAY = /^\d{4}-\d\d-\d\d$/;

type Parts = Record<string, string | undefined>;

function readZone({ name, sign, zoneHours, zoneMinutes = '0' }: Parts): Partial<Written> | undefined {
  const meanings = name ? meaningsOf(name) : [];
  if (name && !sign && Object.hasOwn(PLACES, name)) return { place: PLACES[name] };
  if ((name && meanings.length === 0) || Number(zoneHours) > 14 || Number(zoneMinutes) > 59) return undefined;
  if (sign) return { offset: (sign === '-' ? -60_000 : 60_000) * (Number(zoneHours) * 60 + Number(zoneMinutes)) };
  return { abbreviation: name, offset: meanings.length === 1 ? meanings[0] : undefined };
}

function readClock(parts: Parts): Partial<Written> | undefined {
  const { half, fraction = '.0' } = parts;
  const [hours, minutes, seconds] = [parts.hours, parts.minutes, parts.seconds].map((part) => Number(part ?? 0));
  const hour = half ? (hours % 12) + (half === 'p' ? 12 : 0) : hours;
  const clock = ((hour * 60 + minutes) * 60 + seconds) * 1000 + Math.round(1000 * Number(fraction.replace(',', '.')));
  const zone = readZone(parts);
  if (minutes > 59 || seconds > 59 || clock > 86_400_000 || (half && hours > 12)) return undefined;
  return zone && { clock, ...zone };
}

export function isClock(text: string): boolean {
  const match = text.length > 100 ? null : CLOCK.exec(text.normalize('NFKC').toLowerCase());
  return match?.index === 0 && readZone(match.groups ?? {}) !== undefined;
}

/** The zone that ends a date with no time of day. */
function bareZone(text: string): RegExpExecArray | null {
  const match = BARE_ZONE.exec(text);
  return match && readZone(match.groups ?? {}) ? match : null;
}

/** Takes a date apart, or returns undefined when the text is not one. */
export function takeApart(text: string): Written | undefined {
  if (text.length > 100) return undefined;
  if (PLAIN_DAY.test(text)) return { parts: text.split('-'), fixed: 'ymd' };
  let rest = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[‐-―−]/g, '-')
    .replace(/^(\d{8})t?(\d\d)(\d\d)(\d\d)?/, (_, day, h, m, s = '00') => `${day} ${h}:${m}:${s}`);
  const last = rest.includes('/') ? PLACE.exec(rest) : null;
  const place = last && isZone(last[1]) ? last[1] : undefined;
  if (place) rest = rest.slice(0, last?.index);
  const match = CLOCK.exec(rest) ?? bareZone(rest);
  const time = match?.groups ? (match.groups.hours ? readClock : readZone)(match.groups) : {};
  if (match) rest = `${rest.slice(0, match.index)} ${rest.slice(match.index + match[0].length)}`;
  const tokens =
    rest
      .replace(/^(\d{4})(\d\d)(\d\d)\s*$/, '$1-$2-$3')
      .replace(/[年月日]/g, ' ')
      .replace(FILLER, ' ')
      .match(/\d+|[^\d\s,./-]+/g) ?? [];
  // A word before a whole date is its weekday, in any language.
  const words = tokens.length === 4 && /^\p{L}+$/u.test(tokens[0]) ? tokens.slice(1) : tokens;
  if (!time || words.length !== 3) return undefined;

  const spelt = words.findIndex((word) => !/^\d/.test(word));
  const parts = words.map((word, i) => (i === spelt ? String(monthOf(word)) : word));
  if (spelt === 2 || !parts.every((part) => /^\d{1,4}$/.test(part))) return undefined;
  const named = spelt === 0 ? 'mdy' : spelt === 1 && parts[2].length === 4 ? 'dmy' : undefined;
  const fixed = parts[0].length === 4 ? 'ymd' : named;
  return { parts, fixed, spelt: spelt === 1, place, ...time };
}

/** The wall-clock time in milliseconds, or NaN when there is no such day. A year of two digits is from 1970 to 2069. */
export function wallClock({ parts, fixed, spelt, clock = 0 }: Written, given: DateOrder): number {
  const order = fixed ?? (spelt && given === 'mdy' ? 'dmy' : given);
  const [year, month, day] = [...'ymd'].map((letter) => parts[order.indexOf(letter)]);
  const full = year.length === 2 ? `${Number(year) < 70 ? 20 : 19}${year}` : year;
  return (parseIso(`${full}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`) ?? Number.NaN) + clock;
}
