// A spreadsheet's serial dates: days since 30 December 1899, with the time of day as a fraction.

import { option } from '../base/options';
import { DAY } from '../base/zones';
import type { Column } from '../file/table';
import { MILLISECONDS, unitOf } from './lengths';
import { cite } from './settle';
import { wordsOf } from './words';

const EPOCH = Date.UTC(1899, 11, 30);
const serialOf = (year: number) => (Date.UTC(year, 0) - EPOCH) / DAY;
/** Numbers are taken for dates when nearly all are in these years. */
const USUAL = { from: serialOf(1990), to: serialOf(2061) };
const NEARLY_ALL = 0.9;
/** Among dates, a number outside these years is a mistake, unless it is the last day of 9999, which means "never". */
const POSSIBLE = { from: serialOf(1970), to: serialOf(2100) };
const NEVER = serialOf(10_000) - 1;
/** The seconds of an office day are in the usual range too. As days, they make a log or its requests this long. */
const TOO_MANY_DAYS = { log: 30 * 365, request: 400 };

const inRange = (number: number, { from, to }: typeof USUAL) => number >= from && number < to;

/** The share of a column's numbers that are in the usual range, or NaN when it has none but 0. */
function usualShare(numbers: readonly number[]): number {
  let filled = 0;
  let usual = 0;
  for (const number of numbers) {
    if (number) filled++;
    if (inRange(number, USUAL)) usual++;
  }
  return usual / filled;
}

function namesShortUnit({ name }: Column): boolean {
  const unit = unitOf(wordsOf(name));
  return unit !== undefined && MILLISECONDS[unit] < DAY;
}

function areTooLong(starts: readonly number[], ends: readonly number[]): boolean {
  let first = Infinity;
  let last = -Infinity;
  let dated = 0;
  let long = 0;
  starts.forEach((start, row) => {
    if (!inRange(start, USUAL)) return;
    first = Math.min(first, start);
    last = Math.max(last, start);
    dated++;
    if (ends[row] - start > TOO_MANY_DAYS.request && ends[row] < NEVER) long++;
  });
  return last - first > TOO_MANY_DAYS.log || 2 * long > dated;
}

/** To the second, since a fraction of a day is not exact. */
const wallOf = (serial: number) =>
  inRange(serial, POSSIBLE) || Math.floor(serial) === NEVER
    ? EPOCH + 1000 * Math.round((serial * DAY) / 1000)
    : Number.NaN;

/** A cell that holds a whole serial date, written as a date. Any other is left as it is. */
export const serialAsDate = (text: string): string =>
  /^\d{5}$/.test(text) && inRange(Number(text), USUAL)
    ? new Date(wallOf(Number(text))).toISOString().slice(0, 10)
    : text;

/**
 * The columns' times on the clock, and their cells with each 0 made empty, if their numbers are serial dates.
 * The start comes first, and the end second.
 */
export function readSerialDates(
  columns: readonly Column[],
  numbers: readonly (readonly number[])[],
  notes: string[],
): { column: Column; wall: number[] }[] | undefined {
  const [starts, ends = []] = numbers;
  if (!(usualShare(starts) >= NEARLY_ALL) || usualShare(ends) < 0.5) return undefined;
  if (columns.some(namesShortUnit) || areTooLong(starts, ends)) {
    notes.push(
      `The times were kept as plain numbers. If they are a spreadsheet's serial dates, format them as dates and save the file again. If not, ${option('timeUnit')} says what they count.`,
    );
    return undefined;
  }
  const row = starts.findIndex((start) => inRange(start, USUAL));
  const example = new Date(wallOf(starts[row])).toISOString().slice(0, 16).replace('T00:00', '').replace('T', ' ');
  notes.push(
    `The times were read as a spreadsheet's serial dates, so ${cite(columns[0], row)} is ${example}. ${option('timeUnit', 'days')} keeps them as numbers.`,
  );
  return columns.map((column, i) => ({
    column: numbers[i].includes(0)
      ? { ...column, texts: column.texts.map((text, at) => (numbers[i][at] === 0 ? '' : text)) }
      : column,
    wall: numbers[i].map(wallOf),
  }));
}
