// What the cells say of two times in each row.
import { DAY } from '../base/zones';
import type { Choice } from './choice';
import { growthOf, LEAST_ROWS, median, strengthOf } from './evidence';
import { kindOf, type Moment, timesOf } from './moment';
import { type Profile, share } from './profile';

/** The length of a day in a moment's own numbers. Plain numbers count days, unless they are Unix times. */
function dayOf(choice: Choice, moment: Moment): number {
  const typical = median(timesOf(choice, moment));
  return kindOf(moment) === 'date' || typical >= 1e11 ? DAY : typical >= 1e8 ? DAY / 1000 : 1;
}

/** The days from one time to another in each sampled row, or NaN. */
export function gapsOf(choice: Choice, from: Moment, to: Moment): number[] {
  const later = timesOf(choice, to);
  const day = dayOf(choice, from);
  const gaps = timesOf(choice, from).map((time, row) => (later[row] - time) / day);
  return to.sharedDate ? gaps.map((gap) => (gap < 0 ? gap + 1 : gap)) : gaps;
}

/** The share of the known gaps that pass a test, or 1 if none is known. */
export function shareOfGaps(gaps: readonly number[], test: (gap: number) => boolean): number {
  const known = gaps.filter(Number.isFinite);
  return known.length === 0 ? 1 : share(known, test);
}

/** Whether one time follows another as an end does a start: on nearly every row that has either, and within a year. */
export function isSpan(choice: Choice, start: Moment, end: Moment): boolean {
  const gaps = gapsOf(choice, start, end).filter(Number.isFinite);
  const most = Math.max(...[start, end].map(({ date }) => date[0].filled.length));
  return (
    kindOf(start) === kindOf(end) &&
    gaps.length >= Math.max(LEAST_ROWS, 0.8 * most) &&
    share(gaps, (gap) => gap >= 0) >= 0.95 &&
    share(gaps, (gap) => gap > 0) >= 0.8 &&
    median(gaps) <= 366
  );
}

/** Days, hours, minutes, seconds and milliseconds in a day. */
const PER_DAY = [1, 24, 1440, 86_400, DAY];

/** Whether a column only says the length again, in some unit of time, or counts the nights of all the rooms. */
export function restatesLength({ numbers }: Profile, days: readonly number[]): boolean {
  const nights = days.map((length) => Math.max(Math.round(length), 1));
  const known = [...numbers.keys()].filter((row) => numbers[row] > 0 && days[row] > 0);
  const isRoomNights = (row: number) => [1, 2, 3, 4, 5].includes(numbers[row] / nights[row]) && days[row] >= 0.5;
  // It may have been rounded to a whole number of its unit.
  const isIn = (count: number) => (row: number) =>
    Math.abs(numbers[row] - count * days[row]) <= (Number.isInteger(numbers[row]) ? 1 : 0.05);
  return [isRoomNights, ...PER_DAY.map(isIn)].some((test) => share(known, test) >= 0.9);
}

/** How clearly some amount grows with the time between two moments: in standard errors, or 0. */
export function supportFor(choice: Choice, start: Moment, end: Moment): number {
  const days = gapsOf(choice, start, end);
  const amounts = choice.examinable.filter((column) => column.kind === 'number' && !restatesLength(column, days));
  return Math.max(0, ...amounts.map(({ numbers }) => strengthOf(growthOf(numbers, days))));
}
