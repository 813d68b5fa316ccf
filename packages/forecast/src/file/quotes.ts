// Cells between delimiters. A quote at the start of a cell either opens it, or is a stray part of its text.
// Parsers of CSV always take the first view, and so swallow the rows up to the next quote, such as an inch mark.

import { ALL } from './gather';
import type { Lines } from './text';

export const DELIMITERS = [',', ';', '\t', '|'];
/** A cell with more lines than this is taken as never closed. More would hold more of the file in memory. */
const MOST_LINES = 10_000;
const QUOTE = 34;
const SPACE = 32;

export interface Split {
  readonly cells: string[];
  /** The first cell whose quote is not closed, or −1. It was read as plain text. */
  readonly open: number;
  /** Whether a quote inside a quoted cell was not doubled. */
  readonly loose: boolean;
}

/** The next quote that is not one of a pair, or −1. */
export function loneQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

/** Where the cell ends if the quote at `at` closes it, or −1. */
function endAfter(text: string, at: number, delimiter: string): number {
  let end = at + 1;
  while (end < text.length && text[end] !== delimiter && text[end].trim() === '') end++;
  return end === text.length || text[end] === delimiter ? end : -1;
}

/** With `strict`, a cell whose first lone quote does not close it is plain text, as in `"Big" room`. */
export function split(text: string, delimiter: string, wanted = ALL, strict = false): Split {
  const cells: string[] = [];
  let open = -1;
  let loose = false;
  for (let from = 0; from <= text.length; ) {
    const keep = wanted !== 'none' && (cells.length >= wanted.length || wanted[cells.length]);
    // People type spaces between a delimiter and an opening quote.
    let first = from;
    while (first < text.length && text.charCodeAt(first) === SPACE) first++;
    const quoted =
      first < text.length &&
      text.charCodeAt(first) === QUOTE &&
      (first === from || !`"${delimiter}`.includes(text.charAt(first + 1)));
    let close = quoted ? loneQuote(text, first + 1) : -1;
    if (quoted && close < 0 && open < 0) open = cells.length;
    while (close >= 0 && endAfter(text, close, delimiter) < 0) {
      loose = true;
      close = strict ? -1 : loneQuote(text, close + 1);
      // No quote in the rest of the line closes a cell, so none is looked for again.
      if (close < 0) strict = true;
    }
    let end = close >= 0 ? endAfter(text, close, delimiter) : text.indexOf(delimiter, from);
    if (end < 0) end = text.length;
    if (!keep) cells.push('');
    else cells.push(close >= 0 ? text.slice(first + 1, close).replaceAll('""', '"') : text.slice(from, end));
    from = end + 1;
  }
  return { cells, open, loose };
}

/** The coming lines that an open quote takes in, or undefined when it is not closed properly. */
export function continuation(lines: Lines, delimiter: string): string[] | undefined {
  const taken: string[] = [];
  for (let text = lines.peek(0); text !== undefined && taken.length < MOST_LINES; text = lines.peek(taken.length)) {
    taken.push(text);
    const close = loneQuote(text, 0);
    if (close < 0) continue;
    const end = endAfter(text, close, delimiter);
    if (end < 0) return undefined;
    if (split(text.slice(end), delimiter, 'none').open < 0) return taken;
  }
  return undefined;
}

const shapeOf = (cell: string) =>
  cell
    .replace(/\d[\d.,]*/g, '9')
    .replace(/\p{L}+/gu, 'a')
    .replace(/["\s]/g, '');

/** Whether two lines have times or numbers of the same form in two columns or more, as the rows of a log do. */
export const alike = (a: readonly string[], b: readonly string[]): boolean =>
  a.filter((cell, i) => /\d/.test(cell) && shapeOf(cell) === shapeOf(b[i] ?? '')).length >= 2;
