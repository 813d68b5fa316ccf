import { show } from '@prophet/core/internal/input';
import { clockColumn, dateColumn, type Positions, type Role } from './columns';
import { isClock, takeApart } from './dates';
import type { Cell } from './settle';
import type { Row } from './sources/csv';

/** The text that each row gives for one role. A cell that says "missing" is empty. */
export interface Field {
  readonly role: Role;
  readonly name: string;
  readonly cells: readonly Cell[];
  /** Whether its date came from a column that the start and the end share. */
  readonly sharedDate?: boolean;
}

const MISSING = /^(?:|-+|n\/?a|#n\/a|null|none|nan|nat|\\n)$/i;
const MIDNIGHT = /[ T]0?0:00(?::00(?:\.0+)?)?$| 12:00(?::00)?\s?AM$/i;

/** 09.30 and 0930 are times of day when their column's name says so. */
const asClock = (text: string) => text.replace(/^(\d{1,2})\.?(\d\d)$/, '$1:$2');

/** Reads a role's column. A date and a time of day that stand in two columns are joined. */
export function readField(
  rows: readonly Row[],
  header: readonly string[],
  positions: Positions,
  role: Role,
  notes: string[],
): Field {
  const position = positions[role] ?? -1;
  const column = (at: number) =>
    rows.map(({ cells }) => (role !== 'resource' && MISSING.test(cells[at] ?? '') ? '' : (cells[at] ?? '')));
  const field = (texts: readonly string[], sharedDate = false) => ({
    role,
    name: header[position],
    sharedDate,
    cells: rows.map(({ line }, i) => ({ line, text: texts[i] })),
  });
  const own = column(position);
  if (role === 'value' || role === 'resource') return field(own);

  const sample = (texts: readonly string[]) => texts.filter(Boolean).slice(0, 50);
  const onlyClocks = dateColumn(header) >= 0 && sample(own).some((text) => isClock(asClock(text)));
  const [date, clock] = onlyClocks ? [dateColumn(header), position] : [position, clockColumn(header, position)];
  const [dates, clocks] = [column(date).map((text) => text.replace(MIDNIGHT, '')), column(clock)];
  if (!clocks.some(Boolean) || dates.some((text) => text.includes(':')) || !sample(dates).some(takeApart))
    return field(own);
  if (sample(clocks).some(takeApart)) {
    notes.push(`${show(header[clock])} holds both dates and times, so it was read in place of ${show(header[date])}.`);
    return field(clocks);
  }
  notes.push(`The times of day in ${show(header[clock])} were joined to the dates in ${show(header[date])}.`);
  return field(
    dates.map((text, i) => (text && clocks[i] ? `${text} ${asClock(clocks[i])}` : '')),
    onlyClocks,
  );
}
