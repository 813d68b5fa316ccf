// Lengths of time: their units, cells such as "1:30:00" or "3 nights", and rates such as "80/night".

import { invalid, show } from '@prophet/core/internal/input';
import type { Decimal, TimeUnit } from '../base/options';
import { option } from '../base/options';
import { DAY } from '../base/zones';
import type { Column } from '../file/table';
import { readNumbers } from './numbers';
import { type Words, wordsOf } from './words';

export const MILLISECONDS = {
  night: DAY,
  day: DAY,
  hour: 3_600_000,
  minute: 60_000,
  second: 1000,
  millisecond: 1,
  week: 7 * DAY,
};
export type Unit = keyof typeof MILLISECONDS;

export const TIME_UNITS: Record<TimeUnit, Unit> = {
  days: 'day',
  hours: 'hour',
  minutes: 'minute',
  seconds: 'second',
  milliseconds: 'millisecond',
};

/** The unit that words name. In "week nights" it is the night. */
export const unitOf = ({ said, aside }: Words): Unit | undefined =>
  (Object.keys(MILLISECONDS) as Unit[]).find((unit) => said.has(unit) || aside.has(unit));

const LETTERS = new Map<string, Unit>([
  ['d', 'day'],
  ['m', 'minute'],
]);
const unitCalled = (word: string) => LETTERS.get(word.toLowerCase()) ?? unitOf(wordsOf(word));

/** The milliseconds in a cell that gives its own units, as "2-03:00:00", "1:30" and "1h 30m" do, or NaN. */
export function writtenLength(text: string): number {
  if (text.length > 60) return Number.NaN;
  const clock = /^(?:(\d+)(?:[-.]| days?,? ))?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text);
  if (clock) {
    const [days, hours, minutes, seconds] = clock.slice(1).map((part) => Number(part ?? 0));
    return Math.round((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000);
  }
  const bare = text.replace(/^P(?=T|\d+D)(\d+D)?T?/, '$1');
  const part = /(\d+(?:[.,]\d+)?) ?(\p{L}+)[., ]*/guy;
  const parts = [...bare.matchAll(part)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join('') !== bare) return Number.NaN;
  return parts.reduce((sum, [, number, word]) => {
    const unit = unitCalled(word);
    return sum + Number(number.replace(',', '.')) * (unit ? MILLISECONDS[unit] : Number.NaN);
  }, 0);
}

/** A column of lengths in the log's own times, in which a bare number counts `bare` and a day is `day()`. */
export function readLengths(
  column: Column,
  bare: () => number,
  day: () => number,
  decimal: Decimal | undefined,
  notes: string[],
): Float64Array {
  const numbers = readNumbers(column, decimal, notes);
  const minutesFirst = /(?<!h:?)mm:ss/i.test(column.name);
  return Float64Array.from(column.texts, (text, i) => {
    if (!Number.isNaN(numbers[i])) return numbers[i] * bare();
    const written = writtenLength(minutesFirst && /^\d+:\d\d$/.test(text) ? text.replace(':', 'm ').concat('s') : text);
    return Number.isNaN(written) ? written : written * (day() / DAY);
  });
}

/** Reads the option `rate`. */
export function parseRate(text: string): { amount: number; per: Unit } {
  const [, amount, word = ''] = /^\s*(\d+(?:\.\d+)?|\.\d+)\s*\/\s*(\p{L}+)\s*$/u.exec(text) ?? [];
  const per = unitCalled(word);
  if (per && Number(amount) > 0 && Number.isFinite(Number(amount))) return { amount: Number(amount), per };
  throw invalid(
    option('rate'),
    `expected a price above 0 for each night, day, week, hour, minute or second, such as 80/night, but found ${show(text)}.`,
  );
}
