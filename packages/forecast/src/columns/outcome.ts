// Chooses the columns that say what became of a request, and when.
import { isNo, isYes, outcomeOf } from '../table/status';
import { says, weigh } from '../table/words';
import type { Choice } from './choice';
import { type Moment, momentOf, withZone } from './moment';
import { type Profile, share } from './profile';

export interface Outcomes {
  /** Columns of words such as "confirmed" and "no-show", the likeliest first. */
  readonly statuses: readonly Profile[];
  /** Columns that say yes for a cancelled row. */
  readonly flags: readonly Profile[];
  readonly cancelledAt?: Moment;
  /** Whether a row that has that time is cancelled. A date of the last change of status says no such thing. */
  readonly timeMarks: boolean;
}

/** A column with more values than these is free text, in which "cancelled" may be about anything. */
const MOST_STATUSES = 20;

function statusScore(column: Profile): number {
  const { words, filled } = column;
  if (says(words, 'policy', 'earlier', 'changed') || column.kind !== 'text') return -Infinity;
  const values = [...new Set(filled)];
  const marks = values.slice(0, 200).some((value) => outcomeOf(value) !== undefined);
  const named = weigh(words, { status: 10 }, { booking: 1, stay: 1, job: 1, cancel: 0, code: 0, paid: -8 });
  if (named > 0) return named + (marks ? 1 : 0);
  if (!marks || says(words, 'paid', 'deposit', 'extra')) return -Infinity;
  if (says(words, 'status')) return 6;
  // Under any other header, the cell must be short and say so itself.
  const plain = (value: string) => outcomeOf(value) === 'cancelled' && value.split(/[\s_]+/).length <= 2;
  return values.length <= MOST_STATUSES && 2 * values.length <= filled.length && values.some(plain) ? 3 : -Infinity;
}

const isFlag = (column: Profile) =>
  weigh(column.words, { cancel: 1 }, { booking: 0, stay: 0, status: 0 }) > 0 &&
  share(column.filled, (text) => isYes(text) || isNo(text) || outcomeOf(text) === 'cancelled') >= 0.95;

function timeScore(column: Profile, start: Moment): number {
  const form = { date: 0.1, clock: 0, day: 0, utc: 0, booking: 0, stay: 0 };
  const changed = says(column.words, 'date', 'clock', 'changed')
    ? weigh(column.words, { status: 5 }, { ...form, changed: 0 })
    : -Infinity;
  const points = Math.max(weigh(column.words, { cancel: 10 }, form), changed);
  const kind = start.date.length > 1 ? 'date' : start.date[0].kind;
  // Among numbers, only the header can tell a time from a count or a fee.
  const timed = kind === 'date' || says(column.words, 'date', 'clock') || /(?:[\W_](?:at|on)|At|On)$/.test(column.name);
  return points > 0 && timed && (column.kind === kind || column.kind === 'empty') ? points : -Infinity;
}

export function chooseOutcomes(choice: Choice, start: Moment | undefined, zone: Profile | undefined): Outcomes {
  const { cancelled = [], cancelledAtColumn } = choice.options;
  const guessing = !cancelled.includes('');
  const flags = guessing ? choice.free.filter(isFlag) : [];
  const ranked = choice.rank(
    statusScore,
    choice.free.filter((column) => !flags.includes(column)),
  );
  // What became of a payment counts only when nothing says what became of the booking.
  const statuses = ranked.filter(({ score }, i) => i === 0 || score > 5).map(({ column }) => column);
  if (flags.length + statuses.length > 0)
    choice.take(
      'cancelled',
      '--cancelled',
      [...flags, ...statuses],
      ranked.map(({ column }) => column),
    );

  const score = (column: Profile) => (start ? timeScore(column, start) : -Infinity);
  const column = choice.pick('cancelledAt', '--cancelled-at-column', cancelledAtColumn, score);
  // A date that nearly every row has is a deadline for cancelling.
  const deadline =
    column &&
    !cancelledAtColumn &&
    column.cells.length >= 10 &&
    column.distinct > 1 &&
    column.filled.length > 0.95 * column.cells.length;
  return {
    statuses,
    flags,
    cancelledAt: column && withZone(choice, momentOf(choice, column), zone),
    timeMarks: guessing && column !== undefined && !says(column.words, 'status') && !deadline,
  };
}
