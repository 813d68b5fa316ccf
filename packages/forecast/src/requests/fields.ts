// The cells that roles read, in the rows that are kept.

import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { type Condition, meetsAll } from '../columns/conditions';
import { asClock, describe, type Moment } from '../columns/moment';
import { present } from '../columns/profile';
import type { Column, Rows, Table } from '../file/table';
import { once } from '../table/settle';

/** A column with more than this share of unreadable cells is in a form that is not understood. */
const MOST_UNREADABLE = 0.2;
const MIDNIGHT = /[ T]0?0:00(?::00(?:\.0+)?)?$| 12:00(?::00)?\s?AM$/i;

export interface Fields {
  readonly lines: ArrayLike<number>;
  readonly skipped: Rows['skipped'];
  /** A column as it is written. */
  written(column: { readonly position: number }): Column;
  /** The same, with the cells that say "missing" empty. */
  of(column: { readonly position: number }): Column;
  /** Lets go of every column. In a large log their texts take more memory than its requests. */
  release(): void;
}

/** Reads these columns in one pass, and keeps the rows that meet the conditions. */
export function readFields(
  table: Table,
  positions: readonly number[],
  where: readonly Condition[],
  notes: string[],
): Fields {
  const wanted = [...new Set([...positions, ...where.map(({ position }) => position)])];
  let { lines, columns, skipped } = table.read(wanted);
  const written = ({ position }: { position: number }) => columns[wanted.indexOf(position)];
  if (where.length > 0 && lines.length > 0) {
    const meets = meetsAll(where);
    const kept = Uint32Array.from(lines, (_, row) => row).filter((row) =>
      meets((position) => written({ position }).texts[row]),
    );
    if (kept.length === 0) {
      const found = where.map((one) => `${show(written(one).name)} holds ${choices([...new Set(written(one).texts)])}`);
      throw invalid(
        option('where'),
        `no row meets ${choices(where.map(({ text }) => text))}. ${[...new Set(found)].join('; ')}.`,
      );
    }
    notes.push(`${option('where')} kept ${formatCount(kept.length)} of ${formatCount(lines.length)} rows.`);
    const all = lines;
    lines = kept.map((row) => all[row]);
    columns = columns.map(({ name, texts }) => ({ name, lines, texts: Array.from(kept, (row) => texts[row]) }));
  }
  const of = (column: { position: number }) => {
    const found = written(column);
    return found.texts.every((text) => present(text) === text) ? found : { ...found, texts: found.texts.map(present) };
  };
  return { lines, skipped, written, of, release: () => columns.splice(0) };
}

function joinDate(...parts: string[]): string {
  const [year, month, day] = parts.map((part) => part.replace(/[.,]0+$/, ''));
  if (!year || !month || !day) return '';
  const full = year.length === 2 ? `20${year}` : year;
  return /^\d+$/.test(month) ? `${full}-${month}-${day}` : `${day} ${month} ${full}`;
}

/** One column for a moment, with its date, its time of day and its zone joined. */
export function momentColumn(fields: Fields, moment: Moment): Column {
  const [dates, months, days] = moment.date.map((column) => fields.of(column).texts);
  const [clocks, zones] = [moment.clock, moment.zone].map((column) => column && fields.of(column).texts);
  const shared = once((text) => text);
  const join = (written: string, row: number) => {
    let text = months ? joinDate(written, months[row], days[row]) : written;
    if (text && clocks) {
      const day = text.replace(MIDNIGHT, '');
      if (!day.includes(':')) text = clocks[row] && `${day} ${asClock(clocks[row])}`;
    }
    return shared(text && zones?.[row] ? `${text} ${zones[row]}` : text);
  };
  return { name: describe(moment), lines: fields.lines, texts: months || clocks || zones ? dates.map(join) : dates };
}

/** A column that has been read as numbers, NaN where it is empty or could not be. It does not keep its texts. */
export interface Parsed {
  /** Its role, as a reason for skipping a row names it. */
  readonly what: string;
  readonly numbers: ArrayLike<number>;
  /** The cells that could not be read, by row. */
  readonly unread: ReadonlyMap<number, string>;
}

const FORMS = {
  number: 'a number. Write values like 1234.50',
  time: 'a time. Write times like 2026-03-01 14:00, with an offset such as +01:00 for a zone',
  length: 'a length. Write lengths like 3, 1:30:00 or 1h 30m',
};

/** Refuses a column in which many cells cannot be read. */
export function checked(
  what: string,
  { name, lines, texts }: Column,
  numbers: ArrayLike<number>,
  form: keyof typeof FORMS,
  option: string,
): Parsed {
  const unread = new Map<number, string>();
  texts.forEach((text, row) => {
    if (text !== '' && Number.isNaN(numbers[row])) unread.set(row, text);
  });
  if (unread.size === 0 || (unread.size <= Math.max(2, MOST_UNREADABLE * texts.length) && unread.size < texts.length))
    return { what, numbers, unread };
  const [[row, text]] = unread;
  throw invalid(
    `line ${lines[row]}, column ${show(name)}`,
    `${show(text)} is not ${FORMS[form]}, or name another column with ${option}.`,
  );
}

export const unreadable = (parsed: Parsed | undefined, row: number): string | undefined =>
  parsed?.unread.has(row) ? `unreadable ${parsed.what}: ${show(parsed.unread.get(row))}` : undefined;

/** Why a row has no number in a column that it needs, if it has none. */
export const lacking = (parsed: Parsed, row: number): string | undefined =>
  Number.isNaN(parsed.numbers[row]) ? (unreadable(parsed, row) ?? `no ${parsed.what}`) : undefined;
