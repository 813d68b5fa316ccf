// A moment may be spread over columns: a year, a month and a day; a date and a time of day; a zone.
import { show } from '@prophet/core/internal/input';
import { isClock, takeApart } from '../table/dates';
import type { Meaning } from '../table/vocabulary';
import { says, type Words, weigh, without } from '../table/words';
import type { Choice } from './choice';
import { type Profile, share, timesIn } from './profile';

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
export const asClock = (text: string): string =>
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

/** How well a header suits a date that is of nothing in particular, such as "Date" or "Day of stay". */
export const plainDate = (words: Words): number => weigh(words, { date: 5, day: 4.9 }, { stay: -0.5, clock: 0 });

/** The moment that a column stands for, with the columns that complete it. `startDate` is for an end that has none. */
export function momentOf(choice: Choice, column: Profile, startDate?: readonly Profile[]): Moment {
  const partners = choice.columns.filter((other) => sameSubject(column, other));
  if (holdsClocks(column)) {
    const own = partners.find(({ kind }) => kind === 'date');
    if (own) return { column, date: [own], clock: column };
    const dated = (other: Profile) =>
      plainDate(other.words) > 0 && other.kind === 'date' ? plainDate(other.words) : -Infinity;
    const [plain] = choice.rank(dated, choice.columns);
    const date = startDate ?? (plain && [plain.column]);
    if (date) return { column, date, clock: column, sharedDate: true };
  }
  if (column.kind !== 'date' || column.hasClock) return { column, date: [column] };
  const timed = partners.filter(({ words }) => says(words, 'clock', 'hour') && !says(words, 'zone'));
  const whole = timed.find((other) => other.hasClock);
  if (whole) return { column, date: [whole] };
  return { column, date: [column], clock: clockAmong(timed, column) };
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
  choice.notes.push(`The zones in ${show(zone.name)} are not known, and were left out. --time-zone names one.`);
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
