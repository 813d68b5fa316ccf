// Chooses the start and the end together, and then the booking time. Points come from the words of a header (about 10
// for a usual name), and are lost for cells of the wrong kind or in the wrong order.
import { choices, show } from '@prophet/core/internal/input';
import { DAY } from '../lengths';
import { type Choice, namesOf } from './choice';
import { guessLength, type Length, withUnits } from './length';
import { columnsOf, type Moment, momentOf, noteParts, plainDate, splitDates, subject, withZone } from './moment';
import { type Kind, type Profile, paired, share } from './profile';
import { fold, says, type Weights, type Words, weigh } from './words';

export interface When {
  readonly start?: Moment;
  readonly end?: Moment;
  readonly lengths: readonly Length[];
  readonly at?: Moment;
  readonly notice?: Profile;
}

/** The columns that options name. */
export interface GivenTimes {
  readonly start?: Profile;
  readonly end?: Profile;
  readonly at?: Profile;
  readonly zone?: Profile;
  readonly date: readonly Profile[];
  readonly lengths: readonly Profile[];
}

// A hired car is checked out at the start and in at the end, which the order of the cells shows.
const START: Weights = { start: 10, checkIn: 9.8, arrival: 9.6, from: 9, checkOut: 8, departure: 7.5 };
const END: Weights = { end: 10, checkOut: 9.8, departure: 9.6, until: 9, closed: 7, checkIn: 8, arrival: 8 };
const BOOKED: Weights = { booking: 10, created: 9.5 };
const FORM: Weights = { date: 0.05, day: 0, clock: -0.05, utc: -0.1, hour: -1, second: 0, millisecond: 0 };
const OF: Weights = { ...FORM, stay: -0.5, job: -0.5, booking: -0.5, thing: -0.5, planned: -1, unknown: -2 };
const NEVER: Weights = { cancel: -Infinity, changed: -Infinity, status: -Infinity, zone: -Infinity, paid: -Infinity };

/** What a length scores in place of an end: less than any end whose cells fit. */
const LENGTH = 3;
/** A start that scores less by its words is only a date, or the time that a row was made. */
const STAND_IN = 5.2;

const bookedWords = (words: Words, name: string) =>
  ['at', 'timestamp'].includes(fold(name)) ? 8 : weigh(words, BOOKED, { ...OF, booking: 0 });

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

const kindOf = ({ date, clock }: Moment): Kind => (date.length > 1 || clock ? 'date' : date[0].kind);

interface Candidate {
  readonly moment: Moment;
  readonly score: number;
}

function scoreOf(role: keyof typeof timeWords, moment: Moment): number {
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

function candidates(choice: Choice, role: keyof typeof timeWords, startDate?: readonly Profile[]): Candidate[] {
  const named = choice.free.filter(({ words, name }) => timeWords[role](words, name, true) > -Infinity);
  return [...named.map((column) => momentOf(choice, column, startDate)), ...splitDates(choice)]
    .map((moment) => ({ moment, score: scoreOf(role, moment) }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score);
}

/** The share of rows whose two times pass a test, in the order of day and month that suits them. 1 if it is not known. */
function agreeing(first: Moment, second: Moment, test: (first: number, second: number) => boolean): number {
  if (first.date.length > 1 || second.date.length > 1) return 1;
  const orders = first.date[0].times.map((times, i) => paired(times, second.date[0].times[i]));
  const most = Math.max(...orders.map(({ length }) => length));
  return most === 0 ? 1 : Math.max(...orders.map((rows) => rows.filter(([a, b]) => test(a, b)).length)) / most;
}

const leaves = ({ column }: Moment) => says(column.words, 'checkOut', 'departure');
const arrives = ({ column }: Moment) => says(column.words, 'checkIn', 'arrival') && !says(column.words, 'end', 'until');

function fit(start: Moment, end: Moment, guessed: boolean): number {
  if (start.column === end.column || (guessed && arrives(end) && !leaves(start))) return -Infinity;
  const kinds = [kindOf(start), kindOf(end)];
  if (kinds.includes('date') && kinds.includes('number')) return -12;
  if (agreeing(start, end, (a, b) => a <= b) < 0.5) return -9;
  return start.clock || agreeing(start, end, (a, b) => a < b) > 0 ? 0 : -1;
}

const certain = (moment: Moment | undefined): Candidate[] => (moment ? [{ moment, score: 100 }] : []);

function chooseSpan(choice: Choice, given: GivenTimes, hasLength: boolean) {
  const { columns = {}, dateColumns } = choice.options;
  const split = given.date.length === 3 ? { column: given.date[0], date: given.date } : undefined;
  const guessStart = columns.start === undefined && !dateColumns?.some(Boolean);
  const starts = guessStart
    ? candidates(choice, 'start')
    : certain(given.start ? momentOf(choice, given.start) : split);
  const endsAfter = (start?: Moment) => {
    const date = start && kindOf(start) === 'date' && start.clock ? start.date : undefined;
    if (columns.end === undefined && given.lengths.length === 0) return candidates(choice, 'end', date);
    return certain(given.end && momentOf(choice, given.end, date));
  };
  const pairs: { start?: Moment; end?: Moment; score: number }[] = [];
  for (const start of starts.slice(0, 8)) {
    for (const end of endsAfter(start.moment).slice(0, 8)) {
      pairs.push({
        start: start.moment,
        end: end.moment,
        score: start.score + end.score + (columns.end && !guessStart ? 0 : fit(start.moment, end.moment, !columns.end)),
      });
    }
    // A departure is a start only if something later ends it.
    const usual = !guessStart || !leaves(start.moment);
    if (usual) pairs.push({ start: start.moment, score: start.score + (hasLength ? LENGTH : -20) });
  }
  const alone = endsAfter().find(({ moment }) => columns.end || !arrives(moment));
  if (alone) pairs.push({ end: alone.moment, score: alone.score - 21 });
  const { start, end } = pairs.filter(({ score }) => score > -Infinity).sort((a, b) => b.score - a.score)[0] ?? {};
  return { start, end, starts, ends: endsAfter(start).filter(({ moment }) => !arrives(moment)) };
}

function chooseBooked(choice: Choice, given: GivenTimes, start?: Moment): { at?: Moment; all: Candidate[] } {
  const { columns = {}, noticeColumn } = choice.options;
  if (columns.at !== undefined || noticeColumn || !start)
    return { at: given.at && momentOf(choice, given.at), all: [] };
  const slack = kindOf(start) === 'date' ? DAY : 0;
  const early = (moment: Moment) => agreeing(moment, start, (at, begins) => at <= begins + slack) >= 0.5;
  const all = candidates(choice, 'at')
    .filter(({ moment }) => kindOf(moment) === kindOf(start) && !moment.sharedDate)
    .filter(({ moment }) => early(moment) || !says(moment.column.words, 'unknown'))
    .sort((a, b) => Number(early(b.moment)) - Number(early(a.moment)));
  return { at: all[0]?.moment, all };
}

/** For a refusal: dates first, and of those the ones whose words suit the role. */
const likely = (role: 'start' | 'end') => (column: Profile) =>
  (column.kind === 'date' ? 20 : Number(column.kind === 'number' || column.kind === 'clock')) +
  Math.max(0, timeWords[role](column.words, column.name, column.kind === 'date'));

function noticeScore(column: Profile): number {
  const qualifiers = { day: 0, hour: 0, clock: 0, booking: 0, count: 0, number: 0, arrival: 0 };
  const points = weigh(column.words, { notice: 10 }, qualifiers);
  // An "advance" alone is as often money.
  return points > 0 && !/^(?:advance|anticipo)$/.test(fold(column.name)) && column.kind === 'number'
    ? points
    : -Infinity;
}

export function chooseWhen(choice: Choice, given: GivenTimes): When {
  const { columns = {}, lengthColumns, dateColumns, noticeColumn } = choice.options;
  const length = lengthColumns ? { columns: given.lengths, rivals: [] } : guessLength(choice);
  const span = chooseSpan(choice, given, length.columns.length > 0);
  const used = [span.start, span.end].flatMap((moment) => (moment ? columnsOf(moment) : []));

  const settle = (role: string, meaning: string, bare: Moment | undefined, all: readonly Candidate[]) => {
    if (!bare) return undefined;
    const moment = withZone(choice, bare, given.zone);
    const option = moment.date.length > 1 && role === 'start' ? '--date-columns' : `--${role}-column`;
    const others = all.filter((other) => ![...used, moment.column, ...columnsOf(moment)].includes(other.moment.column));
    // A stand-in is no rival to a column that has a usual name.
    const least = role === 'start' && scoreOf(role, moment) > STAND_IN ? STAND_IN : 0;
    const rivals = others.filter(({ score }) => score > least).map((other) => other.moment.column);
    choice.take(role, option, [...new Set([moment.column, ...columnsOf(moment)])], rivals);
    choice.noteRivals(moment.column, rivals, meaning, option);
    noteParts(choice, moment);
    return moment;
  };
  const start = settle('start', 'when a request starts', span.start, span.starts);
  const end = settle('end', 'when a request ends', span.end, span.ends);
  const lengths = end ? [] : withUnits(choice, length.columns, start !== undefined && kindOf(start) === 'date');
  if (lengths.length > 0) choice.take('length', '--length-columns', length.columns, length.rivals);

  if (!start && !columns.start && !dateColumns?.some(Boolean))
    choice.lack(
      'when a request starts',
      '--start-column',
      likely('start'),
      ', or a year, month and day with --date-columns',
    );
  if (!end && lengths.length === 0 && !columns.end && !lengthColumns?.some(Boolean))
    choice.lack('when a request ends', '--end-column', likely('end'), ', or a length with --length-columns');

  const booked = chooseBooked(choice, given, start);
  const at = settle('at', 'when a request was made', booked.at, booked.all);
  const noNotice = at !== undefined || columns.at === '';
  const notice = choice.pick('notice', '--notice-column', noticeColumn ?? (noNotice ? '' : undefined), noticeScore);

  if (start && !given.start && given.date.length === 0 && scoreOf('start', start) <= STAND_IN) {
    const strangers = choice.free.filter(({ words, kind }) => says(words, 'unknown') && kind === 'date');
    if (strangers.length > 0 && kindOf(start) === 'date')
      choice.warnings.push(
        `${show(start.column.name)} was taken for the start, for want of a usual name. If it is ${choices(namesOf(strangers))}, give --start-column.`,
      );
  }
  const unread = choice.free.find(
    ({ words, name, filled }) =>
      bookedWords(words, name) >= 9.5 &&
      says(words, 'date', 'created') &&
      share(filled, (text) => /\d/.test(text)) > 0.5,
  );
  if (unread && !at && !notice && columns.at === undefined)
    choice.notes.push(`${show(unread.name)} is not written as the start is, so it was not taken for the booking time.`);
  return { start, end, lengths, at, notice };
}
