// Text with a delimiter, under a header that may have titles above it.
import { formatCount, invalid, show } from '@prophet/core/internal/input';
import { clean } from './cells';
import { type Sink, tableOf } from './gather';
import { best, headerMerit, TOP_LINES } from './header';
import { alike, continuation, DELIMITERS, split } from './quotes';
import type { ScoreHeader, Table } from './table';
import { Lines, type Text } from './text';
import { onlyCell, unwrapLine, unwrapped } from './wrapped-lines';

interface Layout {
  readonly header: readonly string[];
  /** The last line of the header. */
  readonly line: number;
  readonly delimiter: string;
}

/** The lines on which a quote was taken as text, and those on which one took in what may be rows. */
interface Doubts {
  readonly stray: number[];
  readonly long: number[];
}

function findHeader(top: string, scoreHeader: ScoreHeader): Layout {
  const lines = new Lines([top]);
  const layouts: Layout[] = [];
  for (let text = lines.take(); text !== undefined && lines.line <= TOP_LINES; text = lines.take()) {
    for (const delimiter of DELIMITERS) {
      // A spreadsheet quotes a header that it has wrapped over several lines. Those are not full of numbers.
      const more = (split(text, delimiter).open >= 0 && continuation(lines, delimiter)) || [];
      const isRow = (line: string) => line.split(delimiter).filter((cell) => /^\W*\d/.test(cell)).length >= 2;
      const wrapped = more.some(isRow) ? [] : more;
      const header = split([text, ...wrapped].join(' '), delimiter).cells.map(clean);
      layouts.push({ header, line: lines.line + wrapped.length, delimiter });
    }
  }
  return best(layouts, ({ header }) => headerMerit(header, scoreHeader));
}

/**
 * Whether the lines that a quote spans are one row or several. They are several when two of them are each as wide as
 * a row and look alike, or when as one they are too wide.
 */
function spanned(texts: readonly string[], { header, delimiter }: Layout, usual: number): 'one' | 'several' | 'unsure' {
  const apart = texts.map((text) => split(text, delimiter).cells);
  const full = apart.filter((cells) => cells.length >= usual);
  const joined = split(texts.join('\n'), delimiter).cells;
  const fits = (cells: string[]) => !cells.slice(header.length).some(clean);
  if (full.length >= 2 && !fits(joined)) return 'several';
  if (full.filter(fits).some((cells, i, rows) => i > 0 && alike(cells, rows[i - 1]))) return 'several';
  const inside = joined.filter((cell) => cell.includes('\n')).flatMap((cell) => cell.split('\n').slice(1));
  const couldBeRow = (text: string) => alike(text.split(delimiter), apart[0]);
  return joined.length !== header.length || inside.some(couldBeRow) ? 'unsure' : 'one';
}

function scan(text: Text, layout: Layout, sink: Sink): Doubts {
  const { header, delimiter } = layout;
  const doubts: Doubts = { stray: [], long: [] };
  const filled = new RegExp(`[^\\s"=${delimiter}\\u200b-\\u200f]`);
  const lines = new Lines(text.pieces());
  while (lines.line < layout.line) lines.take();
  let previous: string | undefined;

  /** The cells of a row whose first line leaves a quote open. Takes its other lines, if it has any. */
  function openRow(first: string): string[] {
    const { line } = lines;
    const { cells, open } = split(first, delimiter);
    // Some files leave out the empty cells at the end of a row.
    const before = previous === undefined ? Infinity : split(previous, delimiter).cells.length;
    const usual = Math.min(header.findLastIndex(Boolean) + 1, Math.max(before, 3));
    const more = continuation(lines, delimiter);
    const verdict = more && spanned([first, ...more], layout, usual);
    if (more && verdict !== 'several') {
      if (verdict === 'unsure') doubts.long.push(line);
      for (const _ of more) lines.take();
      return split([first, ...more].join('\n'), delimiter).cells;
    }
    const needed = sink.wanted !== 'none' && sink.wanted[open];
    if (!more && (needed || cells.length < usual)) {
      throw invalid(
        `line ${line}`,
        'a quoted cell is not closed properly. Close it, and write a quote inside a cell as two.',
      );
    }
    doubts.stray.push(line);
    return cells;
  }

  for (let row = lines.take(); row !== undefined; row = lines.take()) {
    const { line } = lines;
    const blank = !filled.test(row);
    if (!row.includes('"') && (blank || sink.wanted === 'none')) {
      if (blank) continue;
      sink.add(line, []);
    } else {
      let found = split(row, delimiter, sink.wanted);
      if (found.loose && found.cells.length < header.length) found = split(row, delimiter, sink.wanted, true);
      if (found.open >= 0) {
        const cells = openRow(row);
        if (cells.some(clean)) sink.add(line, cells);
        continue;
      }
      if (blank) continue;
      sink.add(line, found.cells);
    }
    previous = row;
  }
  return doubts;
}

/** The file as it was and its layout, if its lines were saved as one cell each. `plain` is its layout as it stands. */
function beforeWrapping(
  text: Text,
  plain: Layout,
  scoreHeader: ScoreHeader,
): { text: Text; layout: Layout } | undefined {
  const lines = text.top.split('\n');
  const quoted = lines.flatMap((line) => onlyCell(line) ?? []);
  const padding = /[,;|]$/.exec(plain.header.at(-1) ?? '')?.[0] ?? quoted.find(({ outer }) => outer)?.outer;
  if (quoted.length === 0 && !padding) return undefined;
  const layout = findHeader(unwrapped(text, padding).top, scoreHeader);
  const { header, delimiter } = layout;
  const outer = padding === delimiter ? undefined : padding;
  const width = header.findLastIndex(Boolean) + 1;
  if (width < 2 || headerMerit(header, scoreHeader) < headerMerit(plain.header, scoreHeader)) return undefined;

  // A title or a total may be one quoted cell too, so a whole row must come out of one.
  const isWrappedRow = (line: string) => {
    const inner = unwrapLine(line, outer);
    // A line that ends one quoted cell and opens another also starts and ends with a quote.
    const isBetweenCells = inner.startsWith(delimiter) && header[0] !== '';
    return inner !== line && !isBetweenCells && split(inner, delimiter).cells.length >= width;
  };
  return lines.slice(layout.line).some(isWrappedRow) ? { text: unwrapped(text, outer), layout } : undefined;
}

export function csvTable(saved: Text, scoreHeader: ScoreHeader, notes: string[]): Table {
  const plain = findHeader(saved.top, scoreHeader);
  const original = beforeWrapping(saved, plain, scoreHeader);
  const { text, layout } = original ?? { text: saved, layout: plain };
  if (original) {
    notes.push(
      `Whole lines were saved as one cell, as when a file is opened with the wrong delimiter. They were split again at ${show(layout.delimiter)}.`,
    );
  }
  let doubts: Doubts = { stray: [], long: [] };
  const rows = (sink: Sink) => {
    doubts = scan(text, layout, sink);
  };
  const table = tableOf(layout.header, layout.line, rows, notes);
  const count = (lines: number[]) => `${formatCount(lines.length)}, from line ${lines[0]}`;
  if (doubts.stray.length > 0)
    notes.push(`Quotes that would swallow the rows after them were read as plain text: ${count(doubts.stray)}.`);
  if (doubts.long.length > 0) {
    notes.push(
      `Quoted cells run over lines that may be rows of their own: ${count(doubts.long)}. If they are, remove the quote.`,
    );
  }
  return table;
}
