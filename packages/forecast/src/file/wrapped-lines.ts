// A spreadsheet that opens a CSV file with the wrong delimiter holds each line in one cell. When it saves the file, it
// quotes the lines that need it, and pads them with its own delimiter, here called the outer one. This undoes that.
import { continuation, DELIMITERS, loneQuote, split } from './quotes';
import { Lines, type Text } from './text';

const PADDING = /^(?:([,;\t|])\1*)? *$/;

/** What a line holds if it is one quoted cell, and the delimiter of any empty cells after that. */
export function onlyCell(line: string): { text: string; outer?: string } | undefined {
  const close = line.startsWith('"') ? loneQuote(line, 1) : -1;
  const padding = close < 0 ? null : PADDING.exec(line.slice(close + 1));
  return padding ? { text: line.slice(1, close).replaceAll('""', '"'), outer: padding[1] } : undefined;
}

/** A line as it was. One that held the outer delimiter was cut there, and is joined again. */
export function unwrapLine(line: string, outer?: string): string {
  const only = onlyCell(line);
  if (only || !outer) return only?.text ?? line;
  const { cells, open, loose } = split(line, outer);
  const parts = open < 0 && !loose ? cells : line.split(outer);
  return parts.slice(0, parts.findLastIndex(Boolean) + 1).join(outer);
}

function* unwrapLines(pieces: Iterable<string>, outer?: string): Generator<string> {
  const lines = new Lines(pieces);
  for (let line = lines.take(); line !== undefined; line = lines.take()) {
    const isOpen = line.startsWith('"') && loneQuote(line, 1) < 0;
    const more = isOpen ? DELIMITERS.map((mark) => continuation(lines, mark)).find(Boolean) : undefined;
    const whole = more && onlyCell([line, ...more].join('\n'));
    if (more && whole) for (const _ of more) lines.take();
    yield `${whole ? whole.text : unwrapLine(line, outer)}\n`;
  }
}

/** Every line keeps its number. */
export const unwrapped = (text: Text, outer?: string): Text => ({
  top: [...unwrapLines([text.top], outer)].join(''),
  pieces: () => unwrapLines(text.pieces(), outer),
});
