// The cells that roles read, in the rows that are kept.

import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { type Condition, meetsAll } from '../columns/conditions';
import { describe, type Moment, momentTexts } from '../columns/moment';
import { type Profile, present } from '../columns/profile';
import type { Column, Rows, Table } from '../file/table';

/** A column with more than this share of unreadable cells is in a form that is not understood. */
const MOST_UNREADABLE = 0.2;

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
    columns = columns.map((column) => ({ ...column, lines, texts: Array.from(kept, (row) => column.texts[row]) }));
  }
  const of = (column: { position: number }) => {
    const found = written(column);
    return found.texts.every((text) => present(text) === text) ? found : { ...found, texts: found.texts.map(present) };
  };
  return { lines, skipped, written, of, release: () => columns.splice(0) };
}

/** The commonest of some texts. */
function commonest(texts: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

/**
 * One column for a moment. A row with no time of day gets the column's usual one. If its start and end are on one date,
 * that could put them in the wrong order, so it gets the `edge` of its day instead.
 */
export function momentColumn(
  fields: Fields,
  moment: Moment,
  notes: string[],
  edge?: { clock: string; of: Moment },
): Column {
  const textsOf = (column: Profile) => fields.of(column).texts;
  const usual = commonest(moment.clock?.filled ?? []);
  const [own, other] = moment.clock && edge ? [moment, edge.of].map(({ date }) => textsOf(date[date.length - 1])) : [];
  let blanks = 0;
  const texts = momentTexts(moment, textsOf, (row) => {
    blanks++;
    return edge && own[row] === other[row] ? edge.clock : usual || '0:00';
  });
  if (blanks > 0)
    notes.push(
      `Rows with no time of day in ${show(moment.clock?.name)} were given the usual one, or else the edge of their day: ${formatCount(blanks)}.`,
    );
  return { name: describe(moment), lines: fields.lines, texts, typed: fields.written(moment.date[0]).typed };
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
  by: string,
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
    `${show(text)} is not ${FORMS[form]}, or name another column with ${by}.`,
  );
}

export const unreadable = (parsed: Parsed | undefined, row: number): string | undefined =>
  parsed?.unread.has(row) ? `unreadable ${parsed.what}: ${show(parsed.unread.get(row))}` : undefined;

/** Why a row has no number in a column that it needs, if it has none. */
export const lacking = (parsed: Parsed, row: number): string | undefined =>
  Number.isNaN(parsed.numbers[row]) ? (unreadable(parsed, row) ?? `no ${parsed.what}`) : undefined;
