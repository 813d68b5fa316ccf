// One cell as a date. Nothing here asks the machine for its zone or its locale.
import { parseIso } from '@prophet/core/internal';

/** The order of day, month and year in a date that is all digits. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface Written {
  /** Three numbers, in the order `fixed` if the cell settles it. */
  readonly parts: readonly string[];
  readonly fixed?: DateOrder;
  /** Milliseconds since midnight, if a time of day is written. */
  readonly clock?: number;
  /** Milliseconds ahead of UTC, if a zone is written. */
  readonly offset?: number;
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
const CLOCK =
  /(?:^|[\s,t])(\d{1,2})(?:[:h](\d\d)(?::(\d\d)([.,]\d+)?)?\s*([ap])?|\s*([ap]))(?:(?<=[ap])\.?m\.?)?\s*(z|utc|gmt)?\s*(?:([+-])(\d\d?)(?::?(\d\d))?)?(?: \(.*\))?(?=$| \d{4}$)/;

function readClock(match: RegExpExecArray): Pick<Written, 'clock' | 'offset'> | undefined {
  const [, hours, minutes = 0, seconds = 0, fraction = '.0', half = match[6], , utc, sign, zoneHours, zoneMinutes = 0] =
    match;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const clock =
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
    Math.round(1000 * Number(fraction.replace(',', '.')));
  if (
    Number(minutes) > 59 ||
    Number(seconds) > 59 ||
    clock > 86_400_000 ||
    (half && Number(hours) > 12) ||
    Number(zoneHours) > 14
  )
    return undefined;
  if (!sign) return { clock, offset: utc ? 0 : undefined };
  return { clock, offset: (sign === '-' ? -60_000 : 60_000) * (Number(zoneHours) * 60 + Number(zoneMinutes)) };
}

export const isClock = (text: string): boolean => CLOCK.exec(text.normalize('NFKC').toLowerCase())?.index === 0;

/** Takes a date apart, or returns undefined when the text is not one. */
export function takeApart(text: string): Written | undefined {
  if (text.length > 100) return undefined;
  let rest = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[‐-―−]/g, '-')
    .replace(/(\d{8})t(\d\d)(\d\d)(\d\d)?/, (_, day, h, m, s = '00') => `${day} ${h}:${m}:${s}`);
  const match = CLOCK.exec(rest);
  const time = match ? readClock(match) : {};
  if (match) rest = `${rest.slice(0, match.index)} ${rest.slice(match.index + match[0].length)}`;
  const words =
    rest
      .replace(/^(\d{4})(\d\d)(\d\d)\s*$/, '$1-$2-$3')
      .replace(/[年月日]/g, ' ')
      .replace(FILLER, ' ')
      .match(/\d+|[^\d\s,./-]+/g) ?? [];
  if (!time || words.length !== 3) return undefined;

  const spelt = words.findIndex((word) => !/^\d/.test(word));
  const parts = words.map((word, i) => (i === spelt ? String(monthOf(word)) : word));
  if (spelt === 2 || !parts.every((part) => /^\d{1,4}$/.test(part))) return undefined;
  const fixed = parts[0].length === 4 ? 'ymd' : ([undefined, 'mdy', 'dmy'] as const)[spelt + 1];
  return { parts, fixed, ...time };
}

/** The wall-clock time in milliseconds, or NaN when there is no such day. A year of two digits is from 1970 to 2069. */
export function wallClock({ parts, fixed, clock = 0 }: Written, given: DateOrder): number {
  const [year, month, day] = [...'ymd'].map((letter) => parts[(fixed ?? given).indexOf(letter)]);
  const full = year.length === 2 ? `${Number(year) < 70 ? 20 : 19}${year}` : year;
  return (parseIso(`${full}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`) ?? Number.NaN) + clock;
}
