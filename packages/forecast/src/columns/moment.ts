// A moment may be spread over columns: a year, a month and a day; a date and a time of day; a zone.
import { show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { isClock, takeApart } from '../table/dates';
import { serialAsDate } from '../table/serial-dates';
import { once } from '../table/settle';
import type { Meaning } from '../table/vocabulary';
import { fold, reads, says, saysOnly, type Words, without, wordsOf } from '../table/words';
import type { Choice } from './choice';
import { type Kind, type Profile, share, timesIn } from './profile';

export interface Moment {
  /** The column that it is known by. */
  readonly column: Profile;
  /** One column, or the year, the month and the day. */
  readonly date: readonly Profile[];
  readonly clock?: Profile;
  readonly zone?: Profile;
  /** Whether its date is not its own, so that a time of day before the start is on the next day. */
  readonly sharedDate?: boolean;
}

export const columnsOf = ({ date, clock, zone }: Moment): Profile[] =>
  [...date, clock, zone].filter((column) => column !== undefined);

export const describe = ({ column, date }: Moment): string =>
  date.length > 1 ? date.map(({ name }) => name).join(' / ') : column.name;

/** 09.30, 0930 and 9 are times of day in a column that is known to hold them. */
const asClock = (text: string): string =>
  text.replace(/^(\d{1,2})(?:\.?(\d\d))?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);

const PARTS: Meaning[] = ['date', 'clock', 'year', 'month', 'day', 'hour', 'zone', 'utc', 'number'];

/** What a header is the date, the time or the zone of. */
export const subject = (words: Words): Words => without(words, ...PARTS);

function sameSubject(a: Profile, b: Profile): boolean {
  const [first, second] = [a, b].map(({ words }) => [...subject(words).said].sort().join());
  return a !== b && first === second;
}

const holdsClocks = ({ kind, filled }: Profile) =>
  kind === 'clock' || (kind === 'number' && share(filled, (text) => isClock(asClock(text))) >= 0.95);

const holdsDates = ({ kind, filled }: Profile) =>
  kind === 'date' || (kind === 'number' && share(filled, (text) => serialAsDate(text) !== text) >= 0.95);

/** Whether a header names a date that is of nothing in particular, such as "Date" or "Day of stay". */
export const isPlainDate = (words: Words): boolean => reads(words, ['date', 'day'], ['stay', 'clock']);

/** The words that a header has, less those for a date or a time, as they are written. */
const ownWords = ({ name }: Profile) =>
  name
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .filter((word) => subject(wordsOf(word)).said.size > 0)
    .map(fold);

/** Where the words are not known, a time of day goes with the date that shares a word with it, or else stands before it. */
function besideEachOther({ columns }: Choice, column: Profile): Moment {
  const isDate = (other: Profile | undefined) => other?.kind === 'date' && !other.hasClock;
  function dateOf(clock: Profile): Profile | undefined {
    const own = ownWords(clock);
    const alike = columns.filter((other) => isDate(other) && ownWords(other).some((word) => own.includes(word)));
    const before = columns[clock.position - 1];
    return alike.length === 1 ? alike[0] : isDate(before) ? before : undefined;
  }
  if (column.kind === 'clock') {
    const own = dateOf(column);
    const date = own ?? columns.findLast((other) => other.position < column.position && isDate(other));
    return date ? { column, date: [date], clock: column, sharedDate: !own } : { column, date: [column] };
  }
  const isClockOf = (other: Profile) =>
    other.kind === 'clock' && saysOnly(other.words, [...PARTS, 'unknown']) && dateOf(other) === column;
  return { column, date: [column], clock: isDate(column) ? clockAmong(columns.filter(isClockOf), column) : undefined };
}

/** The moment that a column stands for, with the columns that complete it. `startDate` is for an end that has none. */
export function momentOf(choice: Choice, column: Profile, startDate?: readonly Profile[]): Moment {
  // A word that only joins others in one language, such as "do", may stand alone in another.
  const isBare = column.kind === 'clock' && column.words.said.size === 0;
  if (isBare || (says(column.words, 'unknown') && subject(column.words).said.size === 1))
    return besideEachOther(choice, column);
  const partners = choice.columns.filter((other) => sameSubject(column, other));
  if (holdsClocks(column)) {
    const own = partners.find(holdsDates);
    if (own) return { column, date: [own], clock: column };
    const plain = choice.columns.find((other) => isPlainDate(other.words) && holdsDates(other));
    const date = startDate ?? (plain && [plain]);
    if (date) return { column, date, clock: column, sharedDate: true };
  }
  if (!holdsDates(column) || column.hasClock) return { column, date: [column] };
  const timed = partners.filter(({ words }) => says(words, 'clock', 'hour') && !says(words, 'zone'));
  const whole = timed.find((other) => other.hasClock);
  if (whole) return { column, date: [whole] };
  const clock = clockAmong(timed, column);
  return clock || !isPlainDate(column.words) ? { column, date: [column], clock } : besideEachOther(choice, column);
}

/** A time of day that few rows have, such as a guest's expected arrival, would lose the other rows. */
const clockAmong = (columns: readonly Profile[], date: Profile) =>
  columns.find((other) => holdsClocks(other) && 2 * other.filled.length >= date.filled.length);

/** The dates that are split over a year, a month and a day. */
export function splitDates(choice: Choice): Moment[] {
  return choice.free.flatMap((year) => {
    if (!says(year.words, 'year') || !year.within(0, 9999)) return [];
    const partners = choice.free.filter((other) => sameSubject(year, other));
    const month = partners.find(({ words }) => says(words, 'month') && !says(words, 'day'));
    const days = partners.filter((other) => other !== month && other.within(1, 31));
    const day = days.find(({ words }) => says(words, 'day')) ?? days.find(({ words }) => says(words, 'date'));
    if (!month || !day) return [];
    const timed = partners.filter(({ words }) => says(words, 'clock', 'hour'));
    return [{ column: year, date: [year, month, day], clock: clockAmong(timed, year) }];
  });
}

/** Adds the zone that `given` holds, or else that of a column which is this moment's or every moment's. */
export function withZone(choice: Choice, moment: Moment, given: Profile | undefined): Moment {
  const [first] = moment.date;
  const zoned = first.filled.slice(0, 20).some((text) => takeApart(text)?.offset !== undefined);
  const utc = says(first.words, 'utc') || first.words.aside.has('utc');
  if (!(moment.clock || first.hasClock) || zoned) return moment;
  if (choice.options.zoneColumn !== undefined) return { ...moment, zone: given };
  const zones = utc ? [] : choice.columns.filter(({ words, filled }) => says(words, 'zone') && filled.length > 0);
  const general = zones.find(
    ({ words }) => !says(words, 'start', 'checkIn', 'arrival', 'end', 'checkOut', 'departure'),
  );
  const zone = zones.find((other) => sameSubject(moment.column, other)) ?? general;
  if (!zone) return moment;
  const trial = timesIn(
    zone.filled.map((text) => `2026-01-15 12:00 ${text}`),
    'dmy',
  );
  if (share(trial, Number.isFinite) >= 0.8) return { ...moment, zone };
  choice.notes.push(
    `The zones in ${show(zone.name)} are not known, and were left out. ${option('timeZone')} names one.`,
  );
  return moment;
}

/** Says in the notes how a moment was put together. */
export function noteParts({ notes }: Choice, moment: Moment): void {
  const { column, date, clock, zone } = moment;
  const dates = show(date.length > 1 ? describe(moment) : date[0].name);
  if (clock) notes.push(`The times of day in ${show(clock.name)} were joined to the dates in ${dates}.`);
  else if (date[0] !== column)
    notes.push(`${dates} holds both dates and times, so it was read in place of ${show(column.name)}.`);
  if (zone) notes.push(`The times in ${dates} were read in the zones of ${show(zone.name)}.`);
}

export const kindOf = ({ date, clock }: Moment): Kind => (date.length > 1 || clock ? 'date' : date[0].kind);

const MIDNIGHT = /[ T]0?0:00(?::00(?:\.0+)?)?$| 12:00(?::00)?\s?AM$/i;

function joinDate(...parts: string[]): string {
  const [year, month, day] = parts.map((part) => part.replace(/[.,]0+$/, ''));
  if (!year || !month || !day) return '';
  const full = year.length === 2 ? `20${year}` : year;
  return /^\d+$/.test(month) ? `${full}-${month}-${day}` : `${day} ${month} ${full}`;
}

/** A moment's cells, with its date, its time of day and its zone joined. `blank` gives a time of day to a row that has none. */
export function momentTexts(
  moment: Moment,
  textsOf: (column: Profile) => readonly string[],
  blank: (row: number) => string = () => '',
): readonly string[] {
  const [dates, months, days] = moment.date.map(textsOf);
  const [clocks, zones] = [moment.clock, moment.zone].map((column) => column && textsOf(column));
  const shared = once((text) => text);
  const join = (written: string, row: number) => {
    let text = months ? joinDate(written, months[row], days[row]) : written;
    if (text && clocks) {
      const day = serialAsDate(text).replace(MIDNIGHT, '');
      const clock = day.includes(':') ? undefined : clocks[row] || blank(row);
      if (clock !== undefined) text = clock && `${day} ${asClock(clock)}`;
    }
    return shared(text && zones?.[row] ? `${text} ${zones[row]}` : text);
  };
  return months || clocks || zones ? dates.map(join) : dates;
}

const sampled = new WeakMap<Moment, readonly number[]>();

/** A moment's time in each sampled row, on the clock, or NaN. */
export function timesOf({ dateOrder, options }: Choice, moment: Moment): readonly number[] {
  let times = sampled.get(moment);
  if (!times) {
    const texts = momentTexts({ ...moment, zone: undefined }, ({ cells }) => cells);
    const read = timesIn(texts, dateOrder, options.timeUnit);
    times = texts.map((_, row) => read[row] ?? Number.NaN);
    sampled.set(moment, times);
  }
  return times;
}
