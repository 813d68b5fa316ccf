// Chooses the columns that say what became of a request, and when.
import { show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { isBlock, isFailure, isNo, isOfPayment, isServed, isYes, outcomeOf } from '../table/status';
import { fold, reads, says, UNKNOWN } from '../table/words';
import type { Choice } from './choice';
import { median } from './evidence';
import { gapsOf, shareOfGaps } from './gaps';
import { kindOf, type Moment, momentOf, timesOf, withZone } from './moment';
import { type Profile, share } from './profile';
import { type Rule, rank } from './rules';
import { doubtStatuses, isOfMoney, MOST_STATUSES, marksAny, namesStatus, valuesOf } from './statuses';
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

const mayBeStatus = (column: Profile) => !says(column.words, 'policy', 'earlier', 'changed') && column.kind === 'text';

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
function cancelledByCells(
  choice: Choice,
  { at, start, end, isUnderstood }: When,
  cancelled: readonly boolean[],
  hasStatus: boolean,
) {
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
  const { name, cells, words } = moment.column;
  // A status in any language would say the same of the same rows.
  const isConfirmed = choice.examinable.some(
    (other) =>
      other.kind === 'text' &&
      other.distinct <= MOST_STATUSES &&
      valuesOf(other).some(
        (value) => share([...cells.keys()], (row) => (other.cells[row] === value) === (cells[row] !== '')) >= 0.98,
      ),
  );
  const leads = at && gapsOf(choice, at, start);
  const progress = at && gapsOf(choice, at, moment).map((wait, row) => wait / (leads as number[])[row]);
  if (isConfirmed || (words === UNKNOWN && progress && median(progress) > 0.2)) return moment;
  if (isUnderstood) {
    choice.doubt(
      `Some rows have a time in ${show(name)}, and were taken as served. If they were cancelled then, give ${option('cancelledAtColumn', name)}.`,
      { cancelledAtColumn: '' },
    );
    return undefined;
  }
  choice.doubt(
    `The rows that have a time in ${show(name)} were taken as cancelled then. If it is something else, give ${option('cancelledAtColumn', '')}.`,
  );
  return moment;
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
  const hasOtherMarks = flags.length > 0 || moment !== undefined;
  if (guessing) doubtStatuses(choice, when, { statuses, hasOtherMarks, settled, priced });
  return { outcomes, isServed: (row: number) => !settled[row] };
}
