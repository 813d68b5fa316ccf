// Scores columns as a start, an end or a booking time. Points come from the words of a header (about 10 for a usual
// name), and are lost for cells of the wrong kind or in the wrong order.

import { fold, says, type Weights, type Words, weigh } from '../table/words';
import type { Choice } from './choice';
import { type Moment, momentOf, plainDate, splitDates, subject } from './moment';
import { type Kind, type Profile, paired } from './profile';

// A hired car is checked out at the start and in at the end, which the order of the cells shows.
const START: Weights = { start: 10, checkIn: 9.8, arrival: 9.6, from: 9, checkOut: 8, departure: 7.5 };
const END: Weights = { end: 10, checkOut: 9.8, departure: 9.6, until: 9, closed: 7, checkIn: 8, arrival: 8 };
const BOOKED: Weights = { booking: 10, created: 9.5 };
const FORM: Weights = { date: 0.05, day: 0, clock: -0.05, utc: -0.1, hour: -1, second: 0, millisecond: 0 };
const OF: Weights = { ...FORM, stay: -0.5, job: -0.5, booking: -0.5, thing: -0.5, planned: -1, unknown: -2 };
const NEVER: Weights = { cancel: -Infinity, changed: -Infinity, status: -Infinity, zone: -Infinity, paid: -Infinity };

/** A start that scores less by its words is only a date, or the time that a row was made. */
export const STAND_IN = 5.2;

export function bookedWords(words: Words, name: string): number {
  if (['at', 'timestamp'].includes(fold(name))) return 8;
  // A booking is confirmed after it is made.
  return weigh(words, BOOKED, { ...OF, booking: 0 }) - Number(/confirm|conferm|bestatig|bevestig/.test(fold(name)));
}

/** Other words count against a date, and rule out a number: "start station id" is no start. */
export const timeWords = {
  start: (words: Words, name: string, dated = false) =>
    Math.max(
      weigh(words, START, { ...OF, ...NEVER, end: -Infinity }, dated ? -2 : -Infinity),
      plainDate(words),
      // In a log of sessions, the time that one was created is its start.
      bookedWords(words, name) - 6,
      weigh(words, { planned: 3 }, FORM),
    ),
  end: (words: Words, _name: string, dated = false) =>
    weigh(words, END, { ...OF, ...NEVER, start: -Infinity }, dated ? -2 : -Infinity),
  at: bookedWords,
};

export const kindOf = ({ date, clock }: Moment): Kind => (date.length > 1 || clock ? 'date' : date[0].kind);

export interface Candidate {
  readonly moment: Moment;
  readonly score: number;
}

export function scoreOf(role: keyof typeof timeWords, moment: Moment): number {
  const { column, date, clock } = moment;
  const kind = kindOf(moment);
  const split = date.length > 1;
  const words = split ? subject(column.words) : column.words;
  const plain = split && role === 'start' && words.said.size === 0;
  const points = (plain ? 5 : timeWords[role](words, column.name, kind === 'date')) - (split ? 1 : 0);
  const sparse = column.filled.length < 0.3 * column.cells.length ? 3 : 0;
  if (kind === 'date') return points - sparse - (clock === column ? 0.5 : 0);
  if (kind === 'number') return points - sparse - 5;
  // A plain name is kept whatever its cells, so that the refusal can show the cell.
  return points >= 9 && role !== 'at' ? points - 12 : -Infinity;
}

export function candidates(choice: Choice, role: keyof typeof timeWords, startDate?: readonly Profile[]): Candidate[] {
  const named = choice.free.filter(({ words, name }) => timeWords[role](words, name, true) > -Infinity);
  return [...named.map((column) => momentOf(choice, column, startDate)), ...splitDates(choice)]
    .map((moment) => ({ moment, score: scoreOf(role, moment) }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score);
}

/** The share of rows whose two times pass a test, in the order of day and month that suits them. 1 if it is not known. */
export function agreeing(first: Moment, second: Moment, test: (first: number, second: number) => boolean): number {
  if (first.date.length > 1 || second.date.length > 1) return 1;
  const orders = first.date[0].times.map((times, i) => paired(times, second.date[0].times[i]));
  const most = Math.max(...orders.map(({ length }) => length));
  return most === 0 ? 1 : Math.max(...orders.map((rows) => rows.filter(([a, b]) => test(a, b)).length)) / most;
}

export const leaves = ({ column }: Moment) => says(column.words, 'checkOut', 'departure');
export const arrives = ({ column }: Moment) =>
  says(column.words, 'checkIn', 'arrival') && !says(column.words, 'end', 'until');

export function fit(start: Moment, end: Moment, guessed: boolean): number {
  if (start.column === end.column || (guessed && arrives(end) && !leaves(start))) return -Infinity;
  const kinds = [kindOf(start), kindOf(end)];
  if (kinds.includes('date') && kinds.includes('number')) return -12;
  if (agreeing(start, end, (a, b) => a <= b) < 0.5) return -9;
  return start.clock || agreeing(start, end, (a, b) => a < b) > 0 ? 0 : -1;
}
