// Chooses the start and the end together, and then the booking time.
import { choices, show } from '@prophet/core/internal/input';
import { DAY } from '../table/lengths';
import { fold, says, weigh } from '../table/words';
import { type Choice, namesOf } from './choice';
import { guessLength, type Length, withUnits } from './length';
import { columnsOf, type Moment, momentOf, noteParts, withZone } from './moment';
import { type Profile, share } from './profile';
import {
  agreeing,
  arrives,
  bookedWords,
  type Candidate,
  candidates,
  fit,
  kindOf,
  leaves,
  STAND_IN,
  scoreOf,
  timeWords,
} from './timing';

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

/** What a length scores in place of an end: less than any end whose cells fit. */
const LENGTH = 3;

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

/** Warns of a start that only stands in, if it is a booking's date or another column of dates is not understood. */
function doubtStart(choice: Choice, start: Moment): void {
  if (kindOf(start) !== 'date' || scoreOf('start', start) > STAND_IN) return;
  const strangers = choice.free.filter(({ words, kind }) => says(words, 'unknown') && kind === 'date');
  if (strangers.length === 0 && !says(start.column.words, 'booking')) return;
  const other = strangers.length > 0 ? choices(namesOf(strangers)) : 'another column';
  choice.warnings.push(
    `${show(start.column.name)} was taken for the start, for want of a usual name. If it is ${other}, give --start-column.`,
  );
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

  if (start && !given.start && given.date.length === 0) doubtStart(choice, start);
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
