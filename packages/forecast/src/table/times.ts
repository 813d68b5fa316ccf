import { invalid, show, type TimeKind } from '@prophet/core/internal/input';
import type { DateOrder, Decimal, TimeUnit } from '../base/options';
import { option } from '../base/options';
import { type Column, listOf } from '../file/table';
import { takeApart, wallClock } from './dates';
import { inZone, placeTimes, type Times, type WrittenZone } from './instants';
import { isNumber, readNumbers } from './numbers';
import { readSerialDates } from './serial-dates';
import { ambiguous, evidence, once, possibleForms, type Readings } from './settle';

export type { Times };

interface TimeOptions {
  readonly dateOrder?: DateOrder;
  readonly decimal?: Decimal;
  readonly timeZone?: string;
  readonly timeUnit?: TimeUnit;
}

interface TimeReading {
  readonly kind: TimeKind;
  readonly times: Times[];
  /** The columns as they were read. A cell that stands for no time, as 0 does among serial dates, is empty. */
  readonly columns: readonly Column[];
}

const CURE = `give ${option('dateOrder', 'dmy')} (day first), mdy (month first) or ymd`;
const ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** A time around its minutes and seconds. The hour 24 has neither. */
const MINUTES = /^([^:]*[\sT,](?!24)\d\d?:)([0-5]\d)(?::([0-5]\d)([.,]\d+)?)?(?![\d:.,])(.*)$/;
const COMPACT = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d(?:[0-2]\d[0-5]\d(?:[0-5]\d)?)?$/;
/** Numbers from here on are Unix times: in seconds, or in ever smaller thousandths of them. */
const LEAST_UNIX = 1e8;

function readDate(text: string) {
  const date = takeApart(text);
  const under = (order: DateOrder) => (date ? wallClock(date, order) : Number.NaN);
  const { offset, abbreviation, place } = date ?? {};
  const zone = offset !== undefined || abbreviation || place ? { offset, abbreviation, place } : undefined;
  const fixed = !date || date.fixed !== undefined;
  const ymd = under('ymd');
  return { ymd, dmy: fixed ? ymd : under('dmy'), mdy: fixed ? ymd : under('mdy'), fixed, zone };
}

/** A column's times in each order. Even when all its times differ, few of its hours do, so only those are taken apart. */
function readDates({ texts }: Column, read: typeof readDate) {
  const ymd = listOf(texts.length, Number.NaN);
  let dmy = ymd;
  let mdy = ymd;
  let fixed = true;
  let zones: (WrittenZone | undefined)[] = [];
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row];
    const match = MINUTES.exec(text);
    const date = read(match ? `${match[1]}00${match[5]}` : text);
    const fraction = match?.[4] ? Math.round(1000 * Number(`.${match[4].slice(1)}`)) : 0;
    const past = match ? 60_000 * Number(match[2]) + 1000 * Number(match[3] ?? 0) + fraction : 0;
    // The orders are the same until a cell leaves its own open.
    if (fixed && !date.fixed) [dmy, mdy, fixed] = [ymd.slice(), ymd.slice(), false];
    dmy[row] = date.dmy + past;
    mdy[row] = date.mdy + past;
    ymd[row] = date.ymd + past;
    if (!date.zone) continue;
    if (zones.length === 0) zones = listOf(texts.length, undefined);
    zones[row] = date.zone;
  }
  return { orders: { dmy, mdy, ymd }, fixed, zones };
}

function spanOf(times: readonly number[]): number {
  let least = Infinity;
  let most = -Infinity;
  for (const time of times) {
    if (time < least) least = time;
    if (time > most) most = time;
  }
  return most - least;
}

function readingsOf({ orders, fixed }: ReturnType<typeof readDates>, given?: DateOrder): Readings<DateOrder> {
  const { dmy, mdy, ymd } = orders;
  if (fixed) return new Map([['ymd', ymd]]);
  if (given) return new Map([[given, orders[given]]]);
  const readings: Readings<DateOrder> = new Map([
    ['dmy', dmy],
    ['mdy', mdy],
  ]);
  // With years of two digits, year first is nearly always possible. It is a rival only if it makes the log no longer.
  const readable = (times: number[]) => times.reduce((count, time) => count + Number(!Number.isNaN(time)), 0);
  const beats = (other: number[]) =>
    readable(other) < 0.8 * readable(ymd) || (readable(other) <= readable(ymd) && spanOf(ymd) <= spanOf(other));
  return beats(dmy) && beats(mdy) ? readings.set('ymd', ymd) : readings;
}

/** Whether a column holds plain numbers. Digits that nearly always make a date, such as 20260301, are dates. */
function isNumeric({ texts }: Column): boolean {
  let filled = 0;
  let numbers = 0;
  let compact = 0;
  for (const text of texts) {
    if (text !== '') filled++;
    if (!isNumber(text)) continue;
    numbers++;
    if (COMPACT.test(text)) compact++;
  }
  return 2 * numbers > filled && compact < 0.8 * numbers;
}

/** Times that are plain numbers stay so, unless they are serial dates, or Unix times with a zone to put them in. */
function readPlainTimes(
  columns: readonly Column[],
  { decimal, timeZone, timeUnit }: TimeOptions,
  notes: string[],
): TimeReading {
  const all = {
    name: columns.map(({ name }) => name).join(', '),
    lines: ([] as number[]).concat(...columns.map(({ lines }) => Array.from(lines))),
    texts: ([] as string[]).concat(...columns.map(({ texts }) => texts)),
    typed: columns.some(({ typed }) => typed),
  };
  const values = readNumbers(all, decimal, notes);
  const rows = columns[0].texts.length;
  const walls = columns.map((_, i) => values.slice(i * rows, (i + 1) * rows));
  const serial = timeUnit ? undefined : readSerialDates(columns, walls, notes);
  if (serial) {
    const unplaced = serial.map((dates) => ({ ...dates, zones: [] }));
    return { kind: 'date', columns: serial.map(({ column }) => column), times: placeTimes(unplaced, timeZone) };
  }
  const plain = { kind: 'number' as const, columns, times: walls.map((wall) => ({ wall, offsets: [] })) };
  if (timeZone === undefined) return plain;

  const positive = Float64Array.from(walls[0].filter((time) => time > 0)).sort();
  const typical = positive[positive.length >> 1];
  const thousandths = timeUnit
    ? ['seconds', 'milliseconds'].indexOf(timeUnit)
    : Math.floor(Math.log10(typical / LEAST_UNIX) / 3);
  if (!(typical >= LEAST_UNIX) || thousandths < 0) {
    notes.push(`The times are plain numbers, and not Unix times, so ${option('timeZone')} changes nothing.`);
    return plain;
  }
  notes.push(`The times were read as Unix times, and put in ${timeZone}.`);
  const instant = (time: number) => Math.round((1000 * time) / 1000 ** thousandths);
  return { kind: 'date', columns, times: walls.map((wall) => inZone(wall.map(instant), timeZone)) };
}

/**
 * Reads the columns of times together: one that does not settle the order of its dates follows the others.
 * The start comes first, and the end second.
 */
export function readTimes(columns: readonly Column[], options: TimeOptions, notes: string[]): TimeReading {
  const numeric = columns.find(isNumeric);
  if (numeric) {
    const other = columns.find((column) => !isNumeric(column) && column.texts.some(Boolean));
    if (other)
      throw invalid(
        '',
        `Column ${show(numeric.name)} holds plain numbers, but ${show(other.name)} does not. Write all times the same way, and give an end as a time, not as a length.`,
      );
    return readPlainTimes(columns, options, notes);
  }

  const remembered = once(readDate);
  const read = columns.map((column) => {
    const dates = readDates(column, remembered);
    const readings = readingsOf(dates, options.dateOrder);
    const forms = possibleForms(column, readings, CURE);
    const proves =
      readings.size > 1 &&
      forms.length === 1 &&
      [...readings.values()].some((times) => times.some((time, i) => !Object.is(time, readings.get(forms[0])?.[i])));
    return { column, zones: dates.zones, readings, forms, proves };
  });
  const proofs = read
    .filter(({ proves }) => proves)
    .map(({ column, readings, forms: [form] }) => {
      const rival = readings.get(form === 'dmy' ? 'mdy' : 'dmy') ?? [];
      return { form, words: `${ORDERS[form]}${evidence(column, readings.get(form) ?? [], rival)}`, name: column.name };
    });
  const contrary = proofs.find(({ form }) => form !== proofs[0].form);
  if (contrary) {
    const [a, b] = [proofs[0], contrary].map(({ name, words }) => `${show(name)} is written ${words}`);
    throw invalid('', `Column ${a}, but ${b}. Correct one, or ${CURE}.`);
  }
  const times = read.map(({ column, zones, readings, forms }) => {
    const left = forms.length > 1 ? forms.filter((form) => form === proofs[0]?.form) : forms;
    if (left.length !== 1) throw ambiguous(column, readings, forms, CURE);
    return { column, wall: readings.get(left[0]) ?? [], zones };
  });
  if (proofs.length > 0) notes.push(`Dates were read ${proofs[0].words}.`);
  return { kind: 'date', columns, times: placeTimes(times, options.timeZone) };
}
