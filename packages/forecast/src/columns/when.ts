// Gives the times their roles: the start with the end or the length, and then the booking time.

import { choices, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { DAY } from '../base/zones';
import { MILLISECONDS, writtenLength } from '../table/lengths';
import { fold, reads, says } from '../table/words';
import { type Choice, GIVEN, namesOf } from './choice';
import { LEAST_ROWS, median } from './evidence';
import { gapsOf, shareOfGaps } from './gaps';
import { type Length, withUnits } from './length';
import { columnsOf, isPlainDate, kindOf, type Moment, momentOf, noteParts, timesOf, withZone } from './moment';
import { type Profile, share } from './profile';
import { type Preference, preferring, type Rule, rank } from './rules';
import { chooseSpan, type GivenTimes, type SpanChoice } from './span';
import { namedTimes, namesTime, type TimeRole, unnamedTimes } from './time-names';

export interface When {
  readonly start?: Moment;
  readonly end?: Moment;
  readonly lengths: readonly Length[];
  readonly at?: Moment;
  readonly notice?: Profile;
  /** The length of each sampled row in days, or NaN. Between the usual times of a check-in and a check-out, it is whole. */
  readonly days: readonly number[];
  /** Whether the requests are stays of nights, on dates. */
  readonly isNightly: boolean;
  /** Whether the headers are in a known language, in which one that is not understood is unlikely to have a role. */
  readonly isUnderstood: boolean;
}

const MEANINGS = { start: 'when a request starts', end: 'when a request ends', at: 'when a request was made' };

function take(
  choice: Choice,
  role: TimeRole,
  bare: Moment,
  why: string,
  others: readonly Moment[],
  zone?: Profile,
): Moment {
  const moment = withZone(choice, bare, zone);
  const by = moment.date.length > 1 && role === 'start' ? 'dateColumns' : (`columns.${role}` as const);
  const own = [...new Set([moment.column, ...columnsOf(moment)])];
  const rivals = others.map(({ column }) => column).filter((column) => !own.includes(column));
  choice.take(role, by, own, why, rivals);
  choice.noteRivals(moment.column, rivals, MEANINGS[role], by);
  noteParts(choice, moment);
  return moment;
}

/** For a refusal: dates first, and of those the ones whose words suit the role. */
const likely = (role: TimeRole): Preference<Profile>[] => [
  ({ kind }) => kind !== 'date',
  (column) => !namesTime(role, column, column.kind === 'date'),
  ({ kind }) => kind !== 'number' && kind !== 'clock',
];

function doubtSpan(choice: Choice, { start, end, isStandIn, otherwise }: SpanChoice): void {
  if (start && end && otherwise?.start && otherwise.end) {
    const role = otherwise.start === start ? 'end' : 'start';
    choice.doubt(
      `${show(start.column.name)} and ${show(end.column.name)} were taken for the start and the end, but the cells do not settle it. If that is wrong, give ${option(`columns.${role}`, otherwise[role]?.column.name)}.`,
    );
  }
  if (!start || !isStandIn || kindOf(start) !== 'date') return;
  const strangers = choice.free.filter(({ words, kind }) => says(words, 'unknown') && kind === 'date');
  if (strangers.length === 0 && !says(start.column.words, 'booking')) return;
  const other = strangers.length > 0 ? choices(namesOf(strangers)) : 'another column';
  choice.doubt(
    `${show(start.column.name)} was taken for the start, for want of a usual name. If it is ${other}, give ${option('columns.start')}.`,
  );
}

const NOTICE: Rule<Profile> = {
  why: 'its header names a lead time',
  // An "advance" alone is as often money.
  test: ({ words, name, kind }) =>
    reads(words, ['notice'], ['day', 'hour', 'clock', 'booking', 'count', 'number', 'arrival']) &&
    !/^(?:advance|anticipo)$/.test(fold(name)) &&
    kind === 'number',
};

/** The share of rows on which a time is no later than the start. A booking may be dated later on the day that it starts. */
const earliness = (choice: Choice, moment: Moment, start: Moment) =>
  shareOfGaps(gapsOf(choice, moment, start), (lead) => lead >= (kindOf(start) === 'date' ? -1 : 0));

/** A deadline has a fixed lead time, but for the bookings that were made after it. */
function isVaried(leads: readonly number[]): boolean {
  const known = leads.filter(Number.isFinite);
  const usual = median(known);
  return new Set(known).size > 2 && (usual <= 0 || share(known, (lead) => lead === usual) < 0.5);
}

/** Times that are nearly always before the start, by a varied lead time. A birthday has a long one. */
function bookedByCells(choice: Choice, start: Moment): Moment[] {
  const plain = choice.examinable.filter(({ words, kind }) => isPlainDate(words) && kind === 'date');
  const found = [...unnamedTimes(choice), ...plain.map((column) => momentOf(choice, column))].filter((moment) => {
    const leads = gapsOf(choice, moment, start).filter(Number.isFinite);
    const isEarly = earliness(choice, moment, start) >= 0.95 && share(leads, (lead) => lead > 0) >= 0.2;
    const isFull = leads.length >= Math.max(LEAST_ROWS, 0.7 * start.column.filled.length);
    return (
      kindOf(moment) === kindOf(start) &&
      !moment.sharedDate &&
      isFull &&
      isEarly &&
      isVaried(leads) &&
      moment.column.distinct > 2 &&
      median(leads) < 500
    );
  });
  return preferring(found, (moment) => median(timesOf(choice, moment)));
}

function doubtBooked(choice: Choice, start: Moment): void {
  const unread = choice.free.find(
    (column) =>
      namesTime('at', column) &&
      says(column.words, 'date', 'created') &&
      !says(column.words, 'unknown') &&
      share(column.filled, (text) => /\d/.test(text)) > 0.5,
  );
  if (unread)
    choice.notes.push(`${show(unread.name)} is not written as the start is, so it was not taken for the booking time.`);
  const early = choice.examinable.find((column) => {
    if (
      column.kind !== 'date' ||
      column.fullness < 0.5 ||
      column.distinct < 3 ||
      says(column.words, 'cancel', 'changed')
    )
      return false;
    const leads = gapsOf(choice, momentOf(choice, column), start);
    return (
      isVaried(leads) && shareOfGaps(leads, (lead) => lead >= 0) >= 0.8 && median(leads) > 0 && median(leads) < 500
    );
  });
  if (early && kindOf(start) === 'date')
    choice.doubt(
      `Each request was taken as made when it starts. ${show(early.name)} is mostly before that. If it is the booking time, give ${option('columns.at', early.name)}.`,
      { columns: { at: '' } },
    );
}

function chooseBooked(choice: Choice, given: GivenTimes, start: Moment | undefined): Pick<When, 'at' | 'notice'> {
  const { columns = {}, noticeColumn } = choice.options;
  if (given.at) return { at: take(choice, 'at', momentOf(choice, given.at), GIVEN, [], given.zone) };
  if (columns.at !== undefined || noticeColumn || !start)
    return { notice: choice.pick('notice', 'noticeColumn', noticeColumn ?? '', []) };
  const named = rank(
    namedTimes(choice, 'at').filter((moment) => kindOf(moment) === kindOf(start) && !moment.sharedDate),
    [
      {
        why: 'its header names a booking time, and it comes first',
        test: (moment) => earliness(choice, moment, start) >= 0.5,
      },
      { why: 'its header names a booking time', test: ({ column }) => !says(column.words, 'unknown') },
    ],
  );
  const moments = named.map(({ candidate }) => candidate);
  if (named[0]) return { at: take(choice, 'at', moments[0], named[0].rule.why, moments, given.zone) };
  const notice = choice.pick('notice', 'noticeColumn', noticeColumn, [NOTICE]);
  if (notice) return { notice };

  const found = bookedByCells(choice, start);
  if (found.length > 1)
    choice.doubt(
      `${show(found[0].column.name)} was taken for the booking time, as the earliest of several. If it is ${show(found[1].column.name)}, give ${option('columns.at', found[1].column.name)}.`,
    );
  if (found[0]) return { at: take(choice, 'at', found[0], 'nearly always on or before the start', found, given.zone) };
  doubtBooked(choice, start);
  return {};
}

function sampledDays(choice: Choice, start: Moment, end: Moment | undefined, lengths: readonly Length[]): number[] {
  if (end) return gapsOf(choice, start, end);
  const daysIn = ({ column, unit }: Length, row: number) =>
    column.kind === 'number'
      ? (column.numbers[row] || 0) * (unit ? MILLISECONDS[unit] / DAY : 1)
      : writtenLength(column.cells[row]) / DAY;
  return choice.sample.map((_, row) => lengths.reduce((sum, length) => sum + daysIn(length, row), 0));
}

export function chooseWhen(choice: Choice, given: GivenTimes): When {
  const { columns = {}, lengthColumns, dateColumns } = choice.options;
  const span = chooseSpan(choice, given);
  const used = [span.start, span.end].flatMap((moment) => (moment ? [moment.column, ...columnsOf(moment)] : []));
  const [start, end] = (['start', 'end'] as const).map((role) => {
    const moment = span[role];
    const rivals = span.rivals[role].filter(({ column }) => !used.includes(column));
    return moment && take(choice, role, moment, span.why[role], rivals, given.zone);
  });
  const isDated = start !== undefined && kindOf(start) === 'date';
  const { length } = span;
  const lengths = length ? withUnits(choice, length, isDated) : [];
  if (length) choice.take('length', 'lengthColumns', length.columns, length.why, length.rivals);

  if (!start && !columns.start && !dateColumns?.some(Boolean))
    choice.lack(
      MEANINGS.start,
      'columns.start',
      likely('start'),
      `, or a year, month and day with ${option('dateColumns')}`,
    );
  if (!end && !length && !columns.end && !lengthColumns?.some(Boolean))
    choice.lack(MEANINGS.end, 'columns.end', likely('end'), `, or a length with ${option('lengthColumns')}`);

  const booked = chooseBooked(choice, given, start);
  doubtSpan(choice, span);
  const days = start ? sampledDays(choice, start, end, lengths) : [];
  const isNightly = isDated && median(days) >= 0.5;
  return {
    start,
    end,
    lengths,
    ...booked,
    days: isNightly ? days.map((one) => Math.ceil(one - 0.4)) : days,
    isNightly,
    isUnderstood: [start, end].every((moment) => !moment || !says(moment.column.words, 'unknown')),
  };
}
