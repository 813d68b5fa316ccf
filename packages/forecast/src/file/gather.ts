// From a way of going through a file's rows to a table. One pass counts and samples them, and each reading is another.
import { checkLimit, formatCount, invalid } from '@prophet/core/internal/input';
import { clean, detached } from './cells';
import { listOf, type Rows, type Table } from './table';

const MAX_ROWS = 2_000_000;
const MAX_COLUMNS = 16_384;
/** A larger sample finds rarer values, and makes choosing the columns slower. */
const SAMPLE_ROWS = 2000;
/** So many rows at the top are always in the sample. */
const FIRST_ROWS = 50;
/** Equal cells share one string until a column has shown this many different ones, when looking them up stops paying. */
const MOST_SHARED = 20_000;
/** Cells are copied this many at a time: more are quicker, but keep more of the file's text in memory. */
const BATCH = 512;
/** V8 copies a part of a string that is shorter than this by itself. */
const LEAST_SLICE = 13;
/** With more than this share of rows too wide, the delimiter is unquoted throughout. */
const MOST_SHIFTED = 0.2;

/** The cells that must be filled in. A position past the end of the list is wanted. */
export type Wanted = readonly boolean[] | 'none';
export const ALL: Wanted = [];

export interface Sink {
  /** For the next row. With `none`, not even the number of cells matters. */
  readonly wanted: Wanted;
  add(line: number, cells: readonly string[]): void;
}

/** Gives each row that is not empty to a sink. */
export type Scan = (sink: Sink) => void;

export const checkRows = (count: number): void => checkLimit('or more rows', count, MAX_ROWS, 'Keep the latest years.');
export const checkColumns = (count: number): void =>
  checkLimit('or more columns', count, MAX_COLUMNS, 'Keep the columns that the log needs.');

/** Counts the rows, and takes a reservoir sample, the same on every run. Every nth row misses rows that take turns. */
function survey(scan: Scan): { count: number; sample: string[][] } {
  const kept: { index: number; cells: string[] }[] = [];
  let count = 0;
  let slot = 0;
  let random = 1;
  const sink = {
    wanted: ALL,
    add(_: number, cells: readonly string[]) {
      if (sink.wanted === ALL) kept[slot] = { index: count, cells: detached(cells.map(clean)) };
      checkRows(++count);
      random = (random * 48_271) % 2_147_483_647;
      slot = count < SAMPLE_ROWS ? count : FIRST_ROWS + (random % (count + 1 - FIRST_ROWS));
      sink.wanted = slot < SAMPLE_ROWS ? ALL : 'none';
    },
  };
  scan(sink);
  return { count, sample: kept.sort((a, b) => a.index - b.index).map(({ cells }) => cells) };
}

/** One column's cells, which hold on to none of the text that they were cut from. */
class Keeper {
  private readonly texts: string[];
  private filled = 0;
  private readonly shared = new Map<string, string>();
  private batch: string[] = [];

  constructor(rows: number) {
    this.texts = listOf(rows, '');
  }

  add(cell: string): void {
    if (this.shared.size >= MOST_SHARED) {
      this.batch.push(clean(cell));
      if (this.batch.length === BATCH) this.finish();
      return;
    }
    let text = this.shared.get(cell);
    if (text === undefined) {
      const copy = detached(cell);
      text = clean(copy);
      this.shared.set(copy, text);
    }
    this.texts[this.filled++] = text;
  }

  finish(): string[] {
    const isCopied = this.batch.every(({ length }) => length < LEAST_SLICE);
    for (const text of isCopied ? this.batch : detached(this.batch)) this.texts[this.filled++] = text;
    this.batch = [];
    return this.texts;
  }
}

function commonest(widths: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0;
}

function read(
  scan: Scan,
  count: number,
  header: readonly string[],
  positions: readonly number[],
  notes: string[],
  typed?: ReadonlySet<number>,
): Rows {
  const keepers = positions.map(() => new Keeper(count));
  const all = listOf(count, 0);
  const widths = listOf(count, 0);
  const overflowing = new Set<number>();
  let next = 0;
  scan({
    wanted: header.map((_, position) => positions.includes(position)),
    add(line, cells) {
      if (cells.length > header.length && cells.slice(header.length).some(clean)) overflowing.add(next);
      all[next] = line;
      widths[next++] = cells.length;
      for (let i = 0; i < positions.length; i++) keepers[i].add(cells[positions[i]] ?? '');
    },
  });

  // In a row with too many cells, an unquoted delimiter has moved the values.
  const width = Math.max(header.length, commonest(widths));
  const isShifted = (_: unknown, row: number) => widths[row] > width || overflowing.has(row);
  const shifted = all.filter(isShifted);
  if (shifted.length > Math.max(1, MOST_SHIFTED * all.length)) {
    throw invalid(
      `line ${shifted[0]}`,
      `it has ${widths[all.findIndex(isShifted)]} cells, but the header has ${header.length}. Put quotes around cells that hold the delimiter, such as "1,234.50".`,
    );
  }
  const named = header.findLastIndex(Boolean) + 1;
  const short = all.filter((_, row) => widths[row] < named);
  const note = `Rows with fewer cells than the header were read from the left: ${formatCount(short.length)}, from line ${short[0]}. Check that no cell has moved.`;
  if (short.length > 0 && !notes.includes(note)) notes.push(note);

  const kept = <Item>(items: Item[]) => (shifted.length > 0 ? items.filter((_, row) => !isShifted(_, row)) : items);
  const lines = kept(all);
  return {
    lines,
    columns: positions.map((position, i) => ({
      name: header[position],
      lines,
      texts: kept(keepers[i].finish()),
      ...(typed?.has(position) && { typed: true }),
    })),
    skipped: shifted.map((line) => ({ line, reason: 'more cells than the header' })),
  };
}

/** A scan may add to `header`, as the keys of JSON do, and to `typed`, the positions of columns with typed fractions. */
export function tableOf(
  header: readonly string[],
  line: number,
  scan: Scan,
  notes: string[],
  typed?: ReadonlySet<number>,
): Table {
  checkColumns(header.length);
  const { count, sample: rows } = survey(scan);
  const sample = rows.map((cells) => header.map((_, position) => cells[position] ?? ''));
  return { header, line, sample, read: (positions) => read(scan, count, header, positions, notes, typed) };
}
