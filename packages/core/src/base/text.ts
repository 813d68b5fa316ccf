import { checkAwaited } from './arguments';
import { checkLimit, invalid, show } from './faults';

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

/** Where JSON first goes wrong. Engines word their errors differently, and some give no position. */
function faultIn(text: string): number {
  const token =
    /[ \t\r\n]*(?:([{}[\],:])|("(?:[^"\\\n\r\t]+(?=["\\])|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null))/y;
  const open: string[] = [];
  let allowed = '{["v';
  let at = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const kind = match[1] ?? (match[2] ? '"' : 'v');
    if (!allowed.includes(kind)) break;
    at = token.lastIndex;
    if (kind === '{' || kind === '[') open.push(kind === '{' ? '}' : ']');
    if (kind === '}' || kind === ']') open.pop();
    if (kind === '{') allowed = '"}';
    else if (kind === '[') allowed = '{["v]';
    else if (kind === ':') allowed = '{["v';
    else if (kind === ',') allowed = open.at(-1) === '}' ? '"' : '{["v';
    else if (kind === '"' && !allowed.includes('v')) allowed = ':';
    else allowed = open.length > 0 ? `,${open.at(-1)}` : '';
  }
  while (/[ \t\r\n]/.test(text[at] ?? '')) at++;
  return at;
}

/** Parses JSON from bytes or text, however it was saved. */
export function parseJson(source: Uint8Array | string): unknown {
  const text = decodeUnicode(source);
  if (text === undefined) throw invalid('', 'The file is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  try {
    return JSON.parse(text);
  } catch {
    if (text.trim() === '') throw invalid('', 'The file is empty, but it should hold JSON.');
    const at = faultIn(text);
    const lines = text.slice(0, at).split(/\r\n|\r|\n/);
    const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    if (at >= text.length) throw invalid(place, 'the JSON ends too soon. Close every bracket, or save the file again.');
    const cure =
      'JSON needs straight double quotes and a comma between entries, and allows no comments and no comma after the last entry.';
    throw invalid(place, `this is not valid JSON, at ${show(text.slice(at, at + 20).split(/[\r\n]/)[0])}. ${cure}`);
  }
}

/** Bytes and text are parsed as JSON; anything else is taken as already parsed. */
export function asJson(source: unknown): unknown {
  checkAwaited(source);
  if (source instanceof ArrayBuffer) return parseJson(new Uint8Array(source));
  return typeof source === 'string' || source instanceof Uint8Array ? parseJson(source) : source;
}
