// An RRULE (RFC 5545, 3.3.10), checked, and completed from the start of its event.

const FREQUENCIES = ['SECONDLY', 'MINUTELY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

/** In the order of `getUTCDay`. */
const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const MONDAY = 1;
/** The lists that count from 1, or back from −1. */
const PLACES = ['bymonthday', 'byyearday', 'byweekno', 'bysetpos'];
const LISTS = [...PLACES, 'bymonth', 'byday', 'byhour', 'byminute', 'bysecond'];
const PARTS = ['freq', 'interval', 'count', 'until', 'wkst', ...LISTS];
/** The parts of RFC 7529, with the values that change nothing. */
const NEUTRAL = ['RSCALE=GREGORIAN', 'SKIP=OMIT'];
const FORBIDDEN_WITH: Record<string, readonly Frequency[]> = {
  byweekno: FREQUENCIES.filter((frequency) => frequency !== 'YEARLY'),
  byyearday: ['DAILY', 'WEEKLY', 'MONTHLY'],
  bymonthday: ['WEEKLY'],
};
export const EXPORT_SINGLY = 'Export its repeats as single events.';

/** A rule as ical.js parses it: names in lower case, and a list of one as its only value. */
export type RuleParts = Readonly<Record<string, unknown>>;

/** A list that is undefined allows everything. */
export interface Rule {
  readonly frequency: Frequency;
  readonly interval: number;
  readonly count: number;
  readonly weekStart: number;
  readonly months?: readonly number[];
  readonly weeks?: readonly number[];
  readonly yearDays?: readonly number[];
  readonly monthDays?: readonly number[];
  /** With `nth`, only that one of its month, or of its year if `nthOfYear`. */
  readonly weekdays?: readonly { readonly weekday: number; readonly nth?: number }[];
  readonly nthOfYear: boolean;
  readonly hours?: readonly number[];
  readonly minutes?: readonly number[];
  readonly seconds?: readonly number[];
  readonly positions?: readonly number[];
}

/** Why a rule is not expanded. The message is the rest of a sentence that starts with the event's name. */
export class RuleFault extends Error {}

const valuesOf = (part: unknown): unknown[] => (part === undefined ? [] : [part].flat());
const isLonger = (a: Frequency, b: Frequency) => FREQUENCIES.indexOf(a) > FREQUENCIES.indexOf(b);

export function partFault(parts: RuleParts, name: string, why: string, cure = EXPORT_SINGLY): RuleFault {
  const part = `${name.toUpperCase()}=${valuesOf(parts[name])}`.slice(0, 60);
  return new RuleFault(`has ${part} in its RRULE, which ${why}. ${cure}`);
}

function check(parts: RuleParts, frequency: Frequency, allDay: boolean): void {
  for (const [name, value] of Object.entries(parts)) {
    const ignored = name === '' || name.startsWith('x-') || NEUTRAL.includes(`${name}=${value}`.toUpperCase());
    if (!ignored && !PARTS.includes(name)) throw partFault(parts, name, 'is not supported');
    if (PLACES.includes(name) && valuesOf(value).includes(0)) throw partFault(parts, name, 'must not be 0');
    if (PLACES.includes(name) && FORBIDDEN_WITH[name]?.includes(frequency))
      throw partFault(parts, name, `is not allowed with FREQ=${frequency}`);
  }
  const { byday, byweekno, byyearday, bymonthday, bymonth } = parts;
  if (Number(parts.count) < 0) throw partFault(parts, 'count', 'is negative');
  if (valuesOf(parts.bysecond).includes(60)) throw partFault(parts, 'bysecond', 'names a leap second');
  if (allDay && isLonger('DAILY', frequency)) throw partFault(parts, 'freq', 'needs a start with a time of day');
  if (/\d/.test(String(byday)) && (byweekno || isLonger('MONTHLY', frequency)))
    throw partFault(parts, 'byday', 'takes a number only in a monthly rule, or a yearly one without BYWEEKNO');
  // Some programs take what these two leave open from the start, and others take every day or month.
  if (byweekno && !byday && !bymonthday && !byyearday)
    throw partFault(parts, 'byweekno', 'does not say on which days of the week', 'Add BYDAY, such as BYDAY=MO.');
  if (frequency === 'YEARLY' && bymonthday && !bymonth && !byday && !byyearday && !byweekno)
    throw partFault(parts, 'bymonthday', 'does not say in which months', 'Add BYMONTH, such as BYMONTH=5.');
}

export function ruleOf(parts: RuleParts, start: Date, allDay: boolean): Rule {
  const frequency = FREQUENCIES.find((name) => name === parts.freq);
  if (!frequency) throw new RuleFault(`has no FREQ in its RRULE. ${EXPORT_SINGLY}`);
  check(parts, frequency, allDay);

  const numbers = (name: string) =>
    parts[name] === undefined ? undefined : (valuesOf(parts[name]) as number[]).sort((a, b) => a - b);
  const namesDays = Boolean(parts.byday || parts.bymonthday || parts.byyearday);
  const startDay = <Item>(item: Item, ...frequencies: Frequency[]) =>
    !namesDays && frequencies.includes(frequency) ? [item] : undefined;
  const clock = (name: string, unit: Frequency, own: number) =>
    allDay ? [0] : (numbers(name) ?? (isLonger(frequency, unit) ? [own] : undefined));
  const weekdays = (valuesOf(parts.byday) as string[]).map((text) => ({
    weekday: WEEKDAYS.indexOf(text.slice(-2)),
    nth: Number(text.slice(0, -2)) || undefined,
  }));
  return {
    frequency,
    interval: Number(parts.interval ?? 1),
    count: Number(parts.count) || Infinity,
    // The library counts from Sunday as 1.
    weekStart: parts.wkst === undefined ? MONDAY : Number(parts.wkst) - 1,
    months: numbers('bymonth') ?? startDay(start.getUTCMonth() + 1, 'YEARLY'),
    weeks: numbers('byweekno'),
    yearDays: numbers('byyearday'),
    monthDays: numbers('bymonthday') ?? startDay(start.getUTCDate(), 'MONTHLY', 'YEARLY'),
    weekdays: weekdays.length > 0 ? weekdays : startDay({ weekday: start.getUTCDay() }, 'WEEKLY'),
    nthOfYear: frequency === 'YEARLY' && !parts.bymonth,
    hours: clock('byhour', 'HOURLY', start.getUTCHours()),
    minutes: clock('byminute', 'MINUTELY', start.getUTCMinutes()),
    seconds: clock('bysecond', 'SECONDLY', start.getUTCSeconds()),
    positions: numbers('bysetpos'),
  };
}
