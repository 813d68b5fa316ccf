import { checkLimit, formatCount, invalid } from '@prophet/core/internal/input';
import Papa from 'papaparse';
import type { ScoreHeader } from '../table';

const MAX_ROWS = 2_000_000;
const DELIMITERS = [',', ';', '\t', '|'];
/** The header is looked for in this many characters at the top. */
const TOP = 200_000;

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Where the table starts, and how it is written. */
export interface Layout {
  readonly header: readonly string[];
  readonly line: number;
  readonly delimiter: string;
}

/** Trims a cell, and undoes the wrappings that keep a spreadsheet from reformatting it. */
const clean = (cell: string) =>
  cell
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .trim()
    .replace(/^=?"(.*)"$|^'(?=[\d-])(.*)$/s, '$1$2')
    .trim();

/** Drops the spaces that people type between a delimiter and an opening quote. */
const tighten = (text: string, delimiter: string) =>
  text.replace(new RegExp(`(?<=[${delimiter}]) +"(?=[^"${delimiter}\\n])`, 'g'), '"');

/** The line, and the delimiter, that best give the columns. Of equals, the first with the most cells. */
export function findHeader(text: string, scoreHeader: ScoreHeader): Layout {
  let best = { header: [] as string[], line: 1, delimiter: ',' };
  let most = -1;
  const lines = text.slice(0, TOP).split('\n', 100);
  for (let first = 0; first < lines.length; first++) {
    // A spreadsheet quotes a header that it has wrapped over several lines.
    const ends = Array.from({ length: 12 }, (_, more) => first + more + 1);
    const end = ends.find((to) => lines.slice(first, to).join().split('"').length % 2 === 1) ?? first + 1;
    for (const delimiter of DELIMITERS) {
      const header = (
        Papa.parse<string[]>(tighten(lines.slice(first, end).join(' '), delimiter), { delimiter }).data[0] ?? []
      ).map(clean);
      const roles = scoreHeader(header);
      const words = header.filter((cell) => /^\P{N}*\p{L}/u.test(cell)).length;
      const score = words < 2 ? words : 1000 * roles + words;
      if (score > most) [best, most] = [{ header, line: end, delimiter }, score];
    }
  }
  return best;
}

/** The rows below the header that are not empty, with the line on which each starts. */
export function readRows(text: string, { line: headerLine, delimiter }: Layout): Row[] {
  let offset = 0;
  for (let line = 0; line < headerLine; line++) offset = text.indexOf('\n', offset) + 1 || text.length;
  const body = tighten(text.slice(offset), delimiter);
  const rows: Row[] = [];
  let [line, cursor] = [headerLine + 1, 0];
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      const start = line;
      for (let at = body.indexOf('\n', cursor); at >= 0 && at < meta.cursor; at = body.indexOf('\n', at + 1)) line++;
      cursor = meta.cursor;
      // A quote that is not closed would swallow the rows after it.
      if (errors.some(({ code }) => code === 'MissingQuotes' || line > start + 1)) {
        throw invalid(
          `line ${start}`,
          'a quoted cell is not closed properly. Close it, and write a quote inside a cell as two.',
        );
      }
      const cells = data.map(clean);
      if (cells.some(Boolean))
        checkLimit('or more rows', rows.push({ line: start, cells }), MAX_ROWS, 'Keep the latest years.');
    },
  });
  return rows;
}

function mostCommon(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

/** Sets aside rows with too many cells, in which an unquoted delimiter has moved the values. */
export function wellFormed(
  rows: readonly Row[],
  header: readonly string[],
  skipped: { line: number; reason: string }[],
  notes: string[],
): Row[] {
  const width = Math.max(header.length, mostCommon(rows.map(({ cells }) => cells.length)) ?? 0);
  const shifted = ({ cells }: Row) => cells.length > width || cells.slice(header.length).some(Boolean);
  const bad = rows.filter(shifted);
  if (bad.length > Math.max(1, 0.2 * rows.length)) {
    throw invalid(
      `line ${bad[0].line}`,
      `it has ${bad[0].cells.length} cells, but the header has ${header.length}. Put quotes around cells that hold the delimiter, such as "1,234.50".`,
    );
  }
  for (const { line } of bad) skipped.push({ line, reason: 'more cells than the header' });
  const short = rows.filter(({ cells }) => cells.length < header.findLastIndex(Boolean) + 1);
  if (short.length > 0) {
    notes.push(
      `Rows with fewer cells than the header were read from the left: ${formatCount(short.length)}, from line ${short[0].line}. Check that no cell has moved.`,
    );
  }
  return rows.filter((row) => !shifted(row));
}
