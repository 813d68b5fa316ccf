import { checkAwaited } from './arguments';
import { checkLimit, invalid, show } from './faults';
import type { ListLimits } from './long-lists';
import { checkLists } from './long-lists';

/** Below the longest string that JavaScript engines allow. */
export const MAX_FILE_BYTES = 500_000_000;

/** The encoding that a byte-order mark names, or that the zero bytes of unmarked UTF-16 give away. */
export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 400);
  sample.forEach((byte, i) => {
    if (byte === 0) zeros[i % 2]++;
  });
  if (zeros[0] + zeros[1] <= sample.length / 8) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The text of UTF-8 or UTF-16 bytes, without a byte-order mark, or undefined when they are neither. */
export function decodeUnicode(source: Uint8Array | string): string | undefined {
  checkAwaited(source);
  if (typeof source !== 'string' && !(source instanceof Uint8Array))
    throw invalid('', `Expected text or bytes, but found ${show(source)}.`);
  checkLimit('bytes in the file', source.length, MAX_FILE_BYTES, 'Split it into shorter horizons.');
  try {
    const text =
      typeof source === 'string' ? source : new TextDecoder(encodingOf(source), { fatal: true }).decode(source);
    return text.replace(/^\ufeff+/, '');
  } catch {
    return undefined;
  }
}

const SPACE = /[ \t\r\n]*/y;
const SIMPLE_TOKEN = /[{}[\],:]|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string
const STRING_PART = /[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

/** Where a pattern's match at `at` ends, or `at` when it has none. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The end of the token at `at`, or `at` when there is none. A string goes by parts, as a repeated group takes stack. */
function tokenEnd(text: string, at: number): number {
  if (text[at] !== '"') return endOf(SIMPLE_TOKEN, text, at);
  let end = at + 1;
  for (let next = endOf(STRING_PART, text, end); next > end; next = endOf(STRING_PART, text, end)) end = next;
  return text[end] === '"' ? end + 1 : at;
}

/** Where JSON first goes wrong. Engines word their errors differently, and some give no position. */
function faultIn(text: string): number {
  const open: string[] = [];
  let allowed = '{["v';
  let at = endOf(SPACE, text, 0);
  for (let end = tokenEnd(text, at); end > at; end = tokenEnd(text, at)) {
    const kind = '{}[],:"'.includes(text[at]) ? text[at] : 'v';
    if (!allowed.includes(kind)) break;
    at = endOf(SPACE, text, end);
    if (kind === '{' || kind === '[') open.push(kind === '{' ? '}' : ']');
    if (kind === '}' || kind === ']') open.pop();
    if (kind === '{') allowed = '"}';
    else if (kind === '[') allowed = '{["v]';
    else if (kind === ':') allowed = '{["v';
    else if (kind === ',') allowed = open.at(-1) === '}' ? '"' : '{["v';
    else if (kind === '"' && !allowed.includes('v')) allowed = ':';
    else allowed = open.length > 0 ? `,${open.at(-1)}` : '';
  }
  return at;
}

function lineAndColumn(text: string, at: number): string {
  let line = 1;
  let start = 0;
  for (let i = 0; i < at; i++) {
    if (text[i] === '\n' || (text[i] === '\r' && text[i + 1] !== '\n')) [line, start] = [line + 1, i + 1];
  }
  return `line ${line}, column ${at - start + 1}`;
}

/** Parses JSON from bytes or text, however it was saved. */
export function parseJson(source: Uint8Array | string, limits: ListLimits = {}): unknown {
  const text = decodeUnicode(source);
  if (text === undefined) throw invalid('', 'The file is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  checkLists(text, limits);
  try {
    return JSON.parse(text);
  } catch {
    if (text.trim() === '') throw invalid('', 'The file is empty, but it should hold JSON.');
    const at = faultIn(text);
    const place = lineAndColumn(text, at);
    if (at >= text.length) throw invalid(place, 'the JSON ends too soon. Close every bracket, or save the file again.');
    const cure =
      'JSON needs straight double quotes and a comma between entries, and allows no comments and no comma after the last entry.';
    throw invalid(place, `this is not valid JSON, at ${show(text.slice(at, at + 20).split(/[\r\n]/)[0])}. ${cure}`);
  }
}

/** Bytes and text are parsed as JSON; anything else is taken as already parsed. */
export function asJson(source: unknown, limits?: ListLimits): unknown {
  checkAwaited(source);
  if (source instanceof ArrayBuffer) return parseJson(new Uint8Array(source), limits);
  return typeof source === 'string' || source instanceof Uint8Array ? parseJson(source, limits) : source;
}
