import { invalid, show, type TimeKind } from '@prophet/core/internal/input';
import { type DateOrder, takeApart, type Written, wallClock } from './dates';
import { type Decimal, isNumber, readNumbers } from './numbers';
import { ambiguous, type Cell, cellsOf, evidence, possibleForms, type Readings } from './settle';
import type { Column } from './table';

export interface TimeColumn {
  readonly name: string;
  readonly cells: readonly Cell[];
}

/** A column's wall-clock times, NaN where there is none, and how far each is ahead of UTC where a zone is written. */
export interface Times {
  readonly wall: readonly number[];
  readonly offsets: readonly (number | undefined)[];
}

const CURE = 'give --date-order dmy (day first), mdy (month first) or ymd';
const ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** A log repeats its dates, so each text is worked out once. */
function once<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

function spanOf(times: readonly number[]): number {
  const real = times.filter((time) => !Number.isNaN(time));
  return real.reduce((a, b) => Math.max(a, b), -Infinity) - real.reduce((a, b) => Math.min(a, b), Infinity);
}

function readingsOf(dates: readonly (Written | undefined)[], given?: DateOrder): Readings<DateOrder> {
  const under = (order: DateOrder) => dates.map(once((date) => (date ? wallClock(date, order) : Number.NaN)));
  if (given || dates.every((date) => !date || date.fixed)) return new Map([[given ?? 'ymd', under(given ?? 'ymd')]]);
  const [dmy, mdy, ymd] = [under('dmy'), under('mdy'), under('ymd')];
  const readings: Readings<DateOrder> = new Map([
    ['dmy', dmy],
    ['mdy', mdy],
  ]);
  // With years of two digits, year first is nearly always possible. It is a rival only if it makes the log no longer.
  const readable = (times: number[]) => times.filter((time) => !Number.isNaN(time)).length;
  const beats = (other: number[]) =>
    readable(other) < 0.8 * readable(ymd) || (readable(other) <= readable(ymd) && spanOf(ymd) <= spanOf(other));
  return beats(dmy) && beats(mdy) ? readings.set('ymd', ymd) : readings;
}

/** Whether a column holds plain numbers. Digits that nearly always make a date, such as 20260301, are dates. */
function isNumeric({ cells }: TimeColumn): boolean {
  const filled = cells.filter(({ text }) => text !== '');
  const numbers = filled.filter(({ text }) => isNumber(text));
  const compact = ({ text }: Cell) =>
    /^(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?:[0-2]\d[0-5]\d(?:[0-5]\d)?)?$/.test(text);
  return 2 * numbers.length > filled.length && numbers.filter(compact).length < 0.8 * numbers.length;
}

/** Reads the columns of times together: one that does not settle the order of its dates follows the others. */
export function readTimes(
  given: readonly Column[],
  options: { dateOrder?: DateOrder; decimal?: Decimal; timeZone?: string },
  notes: string[],
): { kind: TimeKind; times: Times[] } {
  const columns = given.map((column) => ({ name: column.name, cells: cellsOf(column) }));
  const numeric = columns.find(isNumeric);
  if (numeric) {
    const other = columns.find((column) => !isNumeric(column) && column.cells.some(({ text }) => text !== ''));
    if (other)
      throw invalid(
        '',
        `Column ${show(numeric.name)} holds plain numbers, but ${show(other.name)} does not. Write all times the same way, and give an end as a time, not as a length.`,
      );
    const values = readNumbers(
      {
        name: given.map(({ name }) => name).join(', '),
        lines: given.flatMap(({ lines }) => Array.from(lines)),
        texts: given.flatMap(({ texts }) => texts),
      },
      options.decimal,
      notes,
    );
    const rows = numeric.cells.length;
    return {
      kind: 'number',
      times: columns.map((_, i) => ({ wall: values.slice(i * rows, (i + 1) * rows), offsets: [] })),
    };
  }

  const apart = once(takeApart);
  const read = columns.map(({ name, cells }) => {
    const dates = cells.map(({ text }) => apart(text));
    const readings = readingsOf(dates, options.dateOrder);
    const forms = possibleForms(name, cells, readings, CURE);
    const proves =
      readings.size > 1 &&
      forms.length === 1 &&
      [...readings.values()].some((times) => times.some((time, i) => !Object.is(time, readings.get(forms[0])?.[i])));
    return { name, cells, dates, readings, forms, proves };
  });
  const proofs = read
    .filter(({ proves }) => proves)
    .map(({ name, cells, readings, forms: [form] }) => {
      const rival = readings.get(form === 'dmy' ? 'mdy' : 'dmy') ?? [];
      return { form, words: `${ORDERS[form]}${evidence(cells, readings.get(form) ?? [], rival)}`, name };
    });
  const contrary = proofs.find(({ form }) => form !== proofs[0].form);
  if (contrary) {
    const [a, b] = [proofs[0], contrary].map(({ name, words }) => `${show(name)} is written ${words}`);
    throw invalid('', `Column ${a}, but ${b}. Correct one, or ${CURE}.`);
  }
  const times = read.map(({ name, cells, dates, readings, forms }) => {
    const left = forms.length > 1 ? forms.filter((form) => form === proofs[0]?.form) : forms;
    if (left.length !== 1) throw ambiguous(name, cells, readings, forms, CURE);
    return { wall: readings.get(left[0]) ?? [], offsets: dates.map((date) => date?.offset) };
  });
  if (proofs.length > 0) notes.push(`Dates were read ${proofs[0].words}.`);
  return { kind: 'date', times };
}
