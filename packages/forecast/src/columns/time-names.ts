// What a header says of a time: that it is a start, an end or a booking time, or nothing that is understood.
import type { Meaning } from '../table/vocabulary';
import { fold, placeIn, reads, says, saysOnly, type Words } from '../table/words';
import type { Choice } from './choice';
import { median } from './evidence';
import { isPlainDate, kindOf, type Moment, momentOf, splitDates, subject } from './moment';
import type { Profile } from './profile';
import { type Preference, preferring } from './rules';

export type TimeRole = 'start' | 'end' | 'at';

/** The likeliest first. A hired car is checked out at the start and in at the end, which the order of the cells shows. */
const HEADS: Record<TimeRole, readonly Meaning[]> = {
  start: ['start', 'checkIn', 'arrival', 'from', 'checkOut', 'departure'],
  end: ['end', 'checkOut', 'departure', 'until', 'checkIn', 'arrival', 'closed'],
  at: ['booking', 'created'],
};
const FORM: Meaning[] = ['date', 'day', 'clock', 'utc', 'hour', 'second', 'millisecond'];
/** Words that say what a time is of, and change nothing. */
const PLAIN: Meaning[] = [...FORM, 'stay', 'job', 'booking', 'thing'];
const NEVER: Meaning[] = ['cancel', 'changed', 'status', 'zone', 'paid'];

/** Beside a number, other words rule it out: "start station id" is no start. Beside a date they only count against it. */
export function namesTime(role: TimeRole, { words, name }: Pick<Profile, 'words' | 'name'>, isDated = false): boolean {
  if (role === 'at' && ['at', 'timestamp'].includes(fold(name))) return true;
  if (role === 'at' || !isDated) return reads(words, HEADS[role], [...PLAIN, 'planned', 'unknown']);
  return says(words, ...HEADS[role]) && !says(words, ...NEVER, role === 'start' ? 'end' : 'start');
}

/** What stands in for a start when no header names one, the likeliest first. In a log of sessions, one starts when it is made. */
const STAND_INS: ((column: Pick<Profile, 'words' | 'name'>) => boolean)[] = [
  ({ words }) => isPlainDate(words) || words.said.size === 0,
  (column) => namesTime('at', column),
  ({ words }) => reads(words, ['planned'], FORM),
];

export const standsIn = (column: Pick<Profile, 'words' | 'name'>): boolean =>
  column.words.said.size > 0 && STAND_INS.some((test) => test(column));

/** A split date goes by what it is the date of. */
const wordsOfMoment = ({ column, date }: Moment): Words => (date.length > 1 ? subject(column.words) : column.words);
const headerOf = (moment: Moment) => ({ words: wordsOfMoment(moment), name: moment.column.name });

export const leaves = ({ column }: Moment): boolean => says(column.words, 'checkOut', 'departure');
export const arrives = ({ column }: Moment): boolean =>
  says(column.words, 'checkIn', 'arrival') && !says(column.words, 'end', 'until');

const isSparse = ({ column }: Moment) => column.fullness < 0.3;
const kindPlace = (moment: Moment) => ['date', 'number', kindOf(moment)].indexOf(kindOf(moment));

const preferencesFor = (role: TimeRole): Preference<Moment>[] => [
  kindPlace,
  isSparse,
  (moment) => !saysOnly(wordsOfMoment(moment), [...HEADS[role], ...PLAIN, 'planned']),
  ({ column }) => says(column.words, 'planned'),
  // A booking is confirmed after it is made.
  ({ column }) => role === 'at' && /confirm|conferm|bestatig|bevestig/.test(fold(column.name)),
  ({ date }) => date.length > 1,
  ({ column, clock }) => column === clock,
  ({ column }) => placeIn(column.words, HEADS[role]),
  ({ column }) => role !== 'at' && says(column.words, 'stay', 'job', 'booking', 'thing'),
  ({ column }) => says(column.words, 'utc', 'hour'),
  ({ column }) => !says(column.words, 'date'),
];

const isTime = (moment: Moment) => kindOf(moment) === 'date' || kindOf(moment) === 'number';

function momentsWhere(choice: Choice, test: (column: Profile) => boolean, startDate?: readonly Profile[]): Moment[] {
  return [...choice.free.filter(test).map((column) => momentOf(choice, column, startDate)), ...splitDates(choice)];
}

/** The moments whose headers name a role, the likeliest first. */
export function namedTimes(choice: Choice, role: TimeRole, startDate?: readonly Profile[]): Moment[] {
  // A plain name is kept whatever its cells, so that the refusal can show the cell.
  const isKept = (moment: Moment) =>
    isTime(moment) || (role !== 'at' && reads(moment.column.words, HEADS[role].slice(0, 4), PLAIN));
  const named = momentsWhere(choice, (column) => namesTime(role, column, true), startDate).filter(
    (moment) => isKept(moment) && namesTime(role, headerOf(moment), kindOf(moment) === 'date'),
  );
  return preferring(named, ...preferencesFor(role));
}

export function standIns(choice: Choice): Moment[] {
  const placeOf = (moment: Moment) => STAND_INS.findIndex((test) => test(headerOf(moment)));
  const found = momentsWhere(choice, standsIn).filter((moment) => isTime(moment) && placeOf(moment) >= 0);
  return preferring(found, kindPlace, isSparse, placeOf, ...preferencesFor('at'));
}

/** In seconds, from 2001 to 2039. */
const UNIX = { from: 1e9, to: 2.2e9 };

const isUnixTime = ({ kind, numbers }: Profile) =>
  kind === 'number' &&
  [1, 1000].some((unit) => UNIX.from <= median(numbers) / unit && median(numbers) / unit < UNIX.to);

/** The times whose headers say nothing that is understood, so that only their cells can give them a role. */
export function unnamedTimes(choice: Choice): Moment[] {
  const isUnnamed = ({ words }: Profile) =>
    (says(words, 'unknown') || words.said.size === 0) && saysOnly(words, [...PLAIN, 'unknown']);
  return choice.examinable
    .filter((column) => isUnnamed(column) && (column.kind === 'date' || column.kind === 'clock' || isUnixTime(column)))
    .map((column) => momentOf(choice, column))
    .filter((moment) => isTime(moment) && (moment.clock !== moment.column || moment.sharedDate));
}
