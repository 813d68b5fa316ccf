// Chooses the columns that say what became of a request, and when.
import { formatCount, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { isBlock, isFailure, isNo, isOfPayment, isServed, isYes, outcomeOf } from '../table/status';
import { fold, reads, says, saysOnly } from '../table/words';
import type { Choice } from './choice';
import { median, quantile } from './evidence';
import { gapsOf, shareOfGaps } from './gaps';
import { kindOf, type Moment, momentOf, timesOf, withZone } from './moment';
import { type Profile, share } from './profile';
import { type Rule, rank } from './rules';
import { unnamedTimes } from './time-names';
import type { When } from './when';

export interface Outcomes {
  /** Columns of words such as "confirmed" and "no-show", the likeliest first. */
  readonly statuses: readonly Profile[];
  /** Columns that say yes for a cancelled row. */
  readonly flags: readonly Profile[];
  /** Columns in which a word such as "blocked" says that a row is no sale. */
  readonly blocks: readonly Profile[];
  readonly cancelledAt?: Moment;
  /** Whether a row that has that time is cancelled. A date of the last change of status says no such thing. */
  readonly timeMarks: boolean;
  /** Whether "failed" is said of a payment, which cancels a booking, and not of a job, which has run. */
  readonly failureCancels: boolean;
}

/** A column with more values than these is free text, in which "cancelled" may be about anything. */
const MOST_STATUSES = 20;

const valuesOf = ({ filled }: Profile) => [...new Set(filled)].slice(0, 200);
const marksAny = (column: Profile) => valuesOf(column).some((value) => outcomeOf(value) !== undefined);
const namesStatus = ({ words }: Profile) => reads(words, ['status'], ['booking', 'stay', 'job', 'cancel', 'code']);
const mayBeStatus = (column: Profile) => !says(column.words, 'policy', 'earlier', 'changed') && column.kind === 'text';
const isOfMoney = ({ words }: Profile) => says(words, 'paid', 'deposit', 'extra');

/** Each of the first two counts. The others count only when nothing better says what became of the booking. */
const STATUS_RULES: Rule<Profile>[] = [
  { why: 'its header names a status', test: (column) => namesStatus(column) && mayBeStatus(column) },
  {
    why: 'its header names a status',
    test: (column) => says(column.words, 'status') && !isOfMoney(column) && mayBeStatus(column) && marksAny(column),
  },
  {
    why: 'some of its cells say "cancelled"',
    test: (column) =>
      !isOfMoney(column) &&
      column.distinct <= MOST_STATUSES &&
      2 * column.distinct <= column.filled.length &&
      mayBeStatus(column) &&
      valuesOf(column).some((value) => outcomeOf(value) === 'cancelled' && value.split(/[\s_]+/).length <= 2),
  },
  {
    why: "its header names a payment's status",
    test: (column) => reads(column.words, ['status'], ['paid', 'booking', 'code']) && mayBeStatus(column),
  },
];

const isFlag = (column: Profile) =>
  reads(column.words, ['cancel'], ['booking', 'stay', 'status']) &&
  share(column.filled, (text) => isYes(text) || isNo(text) || outcomeOf(text) === 'cancelled') >= 0.95;

/** A calendar says in an event's title that it is a block. Some call every event that, and then none is. */
function blockColumns(choice: Choice, statuses: readonly Profile[]): Profile[] {
  const isTitle = ({ name, words }: Profile) => fold(name) === 'summary' || reads(words, ['kind'], ['booking', 'stay']);
  const columns = choice.options.blocked?.includes('') ? [] : [...statuses, ...choice.free.filter(isTitle)];
  return columns.filter(({ cells }) => !cells.every(isBlock));
}

function namedTimeRules(start: Moment | undefined): Rule<Profile>[] {
  const kind = start && (start.date.length > 1 ? 'date' : start.date[0].kind);
  // Among numbers, only the header can tell a time from a count or a fee.
  const holdsTimes = (column: Profile) =>
    (kind === 'date' || says(column.words, 'date', 'clock') || /(?:[\W_](?:at|on)|At|On)$/.test(column.name)) &&
    (column.kind === kind || column.kind === 'empty');
  const form = ['date', 'clock', 'day', 'utc', 'booking', 'stay'] as const;
  return [
    {
      why: 'its header names a time of cancelling',
      test: (column) => reads(column.words, ['cancel'], form) && holdsTimes(column),
    },
    {
      why: 'the last change of status, on the cancelled rows',
      test: (column) =>
        says(column.words, 'date', 'clock', 'changed') &&
        reads(column.words, ['status'], [...form, 'changed']) &&
        holdsTimes(column),
    },
  ];
}

/**
 * A time between the booking and the end, which the cancelled rows have. Where no status says which those are, it is
 * on a minority of the rows. A deposit is paid soon after the booking, and cancellations come all the way to the start.
 */
function cancelledByCells(choice: Choice, { at, start, end }: When, cancelled: readonly boolean[], hasStatus: boolean) {
  const isMarked = cancelled.includes(true);
  const moment = unnamedTimes(choice).find((candidate) => {
    if (!start || kindOf(candidate) !== kindOf(start)) return false;
    const times = timesOf(choice, candidate);
    const rows = [...times.keys()].filter((row) => (isMarked ? cancelled[row] : Number.isFinite(times[row])));
    const of = (gaps: readonly number[]) => rows.map((row) => gaps[row]);
    const beforeEnd = shareOfGaps(of(gapsOf(choice, candidate, end ?? start)), (gap) => gap > -1);
    const afterBooking = at ? shareOfGaps(of(gapsOf(choice, at, candidate)), (gap) => gap > -1) : 1;
    const hasTime = (row: number) => Number.isFinite(times[row]);
    const others = [...times.keys()].filter((row) => !cancelled[row]);
    const leads = gapsOf(choice, candidate, start);
    const isTheirs = isMarked
      ? share(rows, hasTime) >= 0.8 && share(others, (row) => leads[row] > 0) <= 0.1
      : !hasStatus && rows.length > 0 && candidate.column.fullness < 0.6;
    return isTheirs && beforeEnd >= 0.9 && afterBooking >= 0.9 && shareOfGaps(of(leads), (lead) => lead > 0) >= 0.3;
  });
  if (!moment || !start || isMarked) return moment;
  const leads = at && gapsOf(choice, at, start);
  const progress = at && gapsOf(choice, at, moment).map((wait, row) => wait / (leads as number[])[row]);
  if (!progress || !(median(progress) > 0.2))
    choice.doubt(
      `The rows that have a time in ${show(moment.column.name)} were taken as cancelled then. If it is something else, give ${option('cancelledAtColumn', '')}.`,
    );
  return moment;
}

/** Warns of the values of a status that are not known, or of a text that comes with no value, whatever its header. */
function doubtStatuses(
  choice: Choice,
  when: When,
  isSettled: (row: number) => boolean,
  outcomes: Outcomes,
  priced?: Profile,
): void {
  const { served = [], cancelled = [], blocked = [], where = [] } = choice.options;
  const answered = new Set([...served, ...cancelled, ...blocked, ...where].map(fold));
  const starts = when.start ? timesOf(choice, when.start) : [];
  const late = quantile(starts, 0.6);
  const isJob = choice.columns.some(({ words }) => says(words, 'job', 'processors'));
  const isWorthless = (row: number) => priced !== undefined && !(priced.numbers[row] > 0);
  const named = [...outcomes.statuses, ...choice.free.filter(namesStatus)].filter((column) => !isOfMoney(column));
  const unnamed = choice.examinable.filter(
    ({ words, kind }) => kind === 'text' && saysOnly(words, ['unknown', 'booking']),
  );
  for (const column of new Set([...named, ...unnamed])) {
    const { name, cells, distinct } = column;
    // "State" may be a part of an address.
    if (
      distinct > MOST_STATUSES / 2 ||
      (fold(name) === 'state' && !marksAny(column) && !valuesOf(column).some(isServed))
    )
      continue;
    const groups = valuesOf(column)
      .map((value) => ({ value, rows: [...cells.keys()].filter((row) => cells[row] === value && !isSettled(row)) }))
      .sort((a, b) => b.rows.length - a.rows.length);
    // The commonest value is that of the bookings that went well.
    const usual = groups.find(({ value }) => isServed(value)) ?? groups[0];
    for (const { value, rows } of groups.filter((group) => group !== usual)) {
      const condition = `${name}=${value}`;
      if (rows.length === 0 || isServed(value) || (isJob && isFailure(value)) || answered.has(fold(condition)))
        continue;
      const isUpcoming = rows.length >= 4 && rows.every((row) => starts[row] >= late);
      const hasNoValue =
        rows.length >= Math.max(3, 0.02 * cells.length) &&
        share(rows, isWorthless) >= 0.9 &&
        share(usual?.rows ?? [], isWorthless) <= 0.1;
      if (!hasNoValue && (isUpcoming || !named.includes(column))) continue;
      const sign = hasNoValue ? ', though they have no value' : '';
      choice.doubt(
        `${show(value)} in ${show(name)} is not understood, so its rows (${formatCount(Math.ceil((100 * rows.length) / cells.length))}%) were taken as served${sign}. Give ${option('cancelled', condition)} if they were not, or ${option('served', condition)}.`,
        { served: [condition] },
      );
    }
  }
}

/** Returns the columns, and which of the sampled rows were served. */
export function chooseOutcomes(choice: Choice, when: When, zone: Profile | undefined, priced: Profile | undefined) {
  const { cancelled = [], cancelledAtColumn } = choice.options;
  const guessing = !cancelled.includes('');
  const flags = guessing ? choice.free.filter(isFlag) : [];
  const ranked = rank(
    choice.free.filter((column) => !flags.includes(column)),
    STATUS_RULES,
    (column) => !marksAny(column),
    ({ words }) => !says(words, 'booking', 'stay', 'job'),
  );
  const statuses = ranked
    .filter(({ rule }, i) => i === 0 || STATUS_RULES.indexOf(rule) < 2)
    .map(({ candidate }) => candidate);
  const why = flags.length > 0 ? 'its header names a cancellation' : ranked[0]?.rule.why;
  if (why)
    choice.take(
      'cancelled',
      'cancelled',
      [...flags, ...statuses],
      why,
      ranked.map(({ candidate }) => candidate),
    );
  const blocks = blockColumns(choice, statuses);
  const failureCancels = statuses.some((column) => valuesOf(column).some(isOfPayment));
  const isCancelled = (text: string) => outcomeOf(text) === 'cancelled' || (failureCancels && isFailure(text));
  const marked = choice.sample.map(
    (_, row) => flags.some(({ cells }) => isYes(cells[row])) || statuses.some(({ cells }) => isCancelled(cells[row])),
  );

  const named = choice.pick(
    'cancelledAt',
    'cancelledAtColumn',
    cancelledAtColumn,
    namedTimeRules(when.start),
    ({ words }) => !says(words, 'date'),
  );
  const hasStatus = flags.length > 0 || statuses.some((column) => valuesOf(column).every(isServed));
  const found =
    named || cancelledAtColumn !== undefined ? undefined : cancelledByCells(choice, when, marked, hasStatus);
  const reason = marked.includes(true)
    ? 'on the cancelled rows, between booking and end'
    : 'on a few rows, between booking and end';
  if (found)
    choice.take('cancelledAt', 'cancelledAtColumn', [...new Set([found.column, found.clock ?? found.column])], reason);
  const moment = named ? momentOf(choice, named) : found;
  const column = moment?.column;
  // A date that nearly every row has is a deadline for cancelling, or the last change.
  const isOnAll =
    column && !cancelledAtColumn && column.cells.length >= 10 && column.distinct > 1 && column.fullness > 0.95;
  const timeMarks = guessing && column !== undefined && !says(column.words, 'status') && !isOnAll;

  const outcomes: Outcomes = {
    statuses,
    flags,
    blocks,
    cancelledAt: moment && withZone(choice, moment, zone),
    timeMarks,
    failureCancels,
  };
  const byTime = timeMarks && !marked.includes(true);
  const isSettled = (row: number) =>
    marked[row] ||
    (byTime && /[1-9]/.test(column.cells[row])) ||
    statuses.some(({ cells }) => outcomeOf(cells[row])) ||
    blocks.some(({ cells }) => isBlock(cells[row]));
  const settled = choice.sample.map((_, row) => isSettled(row));
  if (guessing) doubtStatuses(choice, when, (row) => settled[row], outcomes, priced);
  return { outcomes, isServed: (row: number) => !settled[row] };
}
