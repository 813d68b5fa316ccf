// One cell as a date. Nothing here asks the machine for its zone or its locale.
import { parseIso } from '@prophet/core/internal/input';

/** The order of day, month and year in a date that is all digits. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface Written {
  /** Three numbers, in the order `fixed` if the cell settles it. */
  readonly parts: readonly string[];
  readonly fixed?: DateOrder;
  /** Whether the month is known to be in the middle, as in 01-Mar-26. */
  readonly spelt?: boolean;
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

/** Hours ahead of UTC. Names with several meanings, such as CST and IST, are left unread. */
const ZONES: Record<string, number> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  jst: 9,
  aest: 10,
  aedt: 11,
  edt: -4,
  est: -5,
  cdt: -5,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};

const FILLER =
  /\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|of|de|at|the)\b|(?<=\d)(?:st|nd|rd|th|er)\b/g;
const CLOCK =
  /(?:^|[\s,t])(\d{1,2})(?:[:h](\d\d)(?::(\d\d)([.,]\d+)?)?\s*([ap])?|\s*([ap]))(?:(?<=[ap])\.?m\.?)?\s*\(?(z|utc|gmt|[a-z]{1,3}t)?\)?\s*(?:([+-])(\d\d?)(?::?(\d\d))?(?: ?[([].*[)\]]| [a-z]{3,4})?)?(?=$| \d{4}$)/;

function readClock(match: RegExpExecArray): Pick<Written, 'clock' | 'offset'> | undefined {
  const [
    ,
    hours,
    minutes = 0,
    seconds = 0,
    fraction = '.0',
    half = match[6],
    ,
    zone,
    sign,
    zoneHours,
    zoneMinutes = 0,
  ] = match;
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
  if (zone && !Object.hasOwn(ZONES, zone)) return undefined;
  if (!sign) return { clock, offset: zone ? ZONES[zone] * 3_600_000 : undefined };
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
    .replace(/^(\d{8})t?(\d\d)(\d\d)(\d\d)?/, (_, day, h, m, s = '00') => `${day} ${h}:${m}:${s}`);
  const match = CLOCK.exec(rest);
  const time = match ? readClock(match) : {};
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
  return { parts, fixed, spelt: spelt === 1, ...time };
}

/** The wall-clock time in milliseconds, or NaN when there is no such day. A year of two digits is from 1970 to 2069. */
export function wallClock({ parts, fixed, spelt, clock = 0 }: Written, given: DateOrder): number {
  const order = fixed ?? (spelt && given === 'mdy' ? 'dmy' : given);
  const [year, month, day] = [...'ymd'].map((letter) => parts[order.indexOf(letter)]);
  const full = year.length === 2 ? `${Number(year) < 70 ? 20 : 19}${year}` : year;
  return (parseIso(`${full}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`) ?? Number.NaN) + clock;
}
