// The text of a log, a piece at a time: as one string, a large file would take twice its size again.
import { checkLimit, decodeUnicode, encodingOf, invalid, MAX_FILE_BYTES } from '@prophet/core/internal/input';

/** Windows-1252 from 0x80 to 0x9F. Some releases of Node decode that range as Latin-1, which loses the euro sign. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** Larger pieces mean fewer calls, and smaller ones are freed sooner. */
const PIECE = 32_768;
const TOP = 200_000;
const LONGEST_ROW = 10_000_000;

/** Text with line feeds alone between its lines. */
export interface Text {
  /** The start, which is enough to tell its kind and to find a header. */
  readonly top: string;
  pieces(): Iterable<string>;
}

export function checkSource(source: Uint8Array | string): void {
  // Core words the fault of an argument of another type.
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) decodeUnicode(source);
  checkLimit('bytes in the file', source.length, MAX_FILE_BYTES, 'Keep the latest years, or fewer columns.');
}

export function checkRowLength(length: number, line: number): void {
  if (length <= LONGEST_ROW) return;
  checkLimit(`or more characters in the row on line ${line}`, length, LONGEST_ROW, 'Check that the row ends.');
}

function* decode(source: Uint8Array | string, encoding: string): Generator<string> {
  if (typeof source === 'string') {
    for (let from = 0; from < source.length; from += PIECE) yield source.slice(from, from + PIECE);
    return;
  }
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const utf8 = encoding === 'utf-8';
  for (let from = 0, to = 0; from < source.length; from = to) {
    to = from + PIECE;
    // UTF-8 is decoded much faster when it is cut between characters than as a stream.
    while (utf8 && to < from + PIECE + 3 && (source[to] & 0xc0) === 0x80) to++;
    const piece = decoder.decode(source.subarray(from, to), { stream: !utf8 && to < source.length });
    yield encoding === 'windows-1252'
      ? piece.replace(/[\x80-\x9f]/g, (char) => HIGH[char.charCodeAt(0) - 0x80])
      : piece;
  }
}

function* withLineFeeds(pieces: Iterable<string>): Generator<string> {
  let held = '';
  let first = true;
  for (const next of pieces) {
    let piece = held + (first ? next.replace(/^(?:\ufeff+|ï»¿)/, '') : next);
    first = false;
    // Returns at the end of a piece may belong to a line feed in the next.
    held = piece.endsWith('\r') ? (/\r{1,8}$/.exec(piece.slice(-8))?.[0] ?? '') : '';
    if (held) piece = piece.slice(0, -held.length);
    yield piece.includes('\r')
      ? piece.replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)))
      : piece;
  }
}

function isIn(encoding: string, bytes: Uint8Array): boolean {
  try {
    for (const _ of decode(bytes, encoding));
    return true;
  } catch {
    return false;
  }
}

export function decodeLog(source: Uint8Array | string, notes: string[]): Text {
  let encoding = typeof source === 'string' ? '' : encodingOf(source);
  if (typeof source !== 'string' && !isIn(encoding, source)) {
    encoding = 'windows-1252';
    notes.push('The file is not Unicode, so it was read as Windows-1252.');
  }
  const pieces = () => withLineFeeds(decode(source, encoding));
  let top = '';
  for (const piece of pieces()) {
    top += piece;
    if (top.length >= TOP) break;
  }
  const nul = top.slice(0, 2000).indexOf('\0');
  if (nul >= 0) {
    const line = top.slice(0, nul).split('\n').length;
    throw invalid(
      '',
      `This is not a text file. Save a spreadsheet as CSV or .xlsx first. If it is text, remove the NUL character on line ${line}.`,
    );
  }
  if (top.trim() === '') throw invalid('', 'The file is empty. A log needs a header, and a row for each request.');
  return { top, pieces };
}

/** The lines of a text in turn, with a view of those to come. */
export class Lines {
  /** The number of the line that was last taken. */
  line = 0;
  private ahead: string[] = [];
  private at = 0;
  private unfinished: string | undefined = '';
  private readonly pieces: Iterator<string>;

  constructor(pieces: Iterable<string>) {
    this.pieces = pieces[Symbol.iterator]();
  }

  /** The line after the next `skip`, or undefined past the end. */
  peek(skip: number): string | undefined {
    while (this.at + skip >= this.ahead.length && this.unfinished !== undefined) {
      const { done, value } = this.pieces.next();
      const more: string[] = done ? [''] : value.split('\n');
      more[0] = this.unfinished + more[0];
      checkRowLength(more[0].length, this.line + this.ahead.length - this.at + 1);
      this.unfinished = done ? undefined : more.pop();
      this.ahead = this.ahead.slice(this.at).concat(more);
      this.at = 0;
    }
    return this.ahead[this.at + skip];
  }

  take(): string | undefined {
    const text = this.peek(0);
    this.at++;
    this.line++;
    return text;
  }
}
