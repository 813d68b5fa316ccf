// Cuts JSON into its records without parsing the whole, which would take many times the size of the file.
import { invalid } from '@prophet/core/internal/input';
import { checkRowLength, type Text } from './text';

const MAX_DEPTH = 100;
const QUOTE = 34;
const BACKSLASH = 92;
const LINE_FEED = 10;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/** `path` is the keys that lead to the record's list, joined by dots. */
export type Visit = (json: string, line: number, path: string) => void;

const notJson = (line: number) =>
  invalid(
    `line ${line}`,
    'the JSON that starts here is not valid. JSON needs straight double quotes, a comma between entries and none after the last, and every bracket closed.',
  );

/** Python writes these for numbers that are missing. Strings are matched only to pass over them. */
const NOT_A_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g;

export function parse(json: string, line: number): unknown {
  try {
    if (!json.includes('NaN') && !json.includes('Infinity')) return JSON.parse(json);
    return JSON.parse(json.replace(NOT_A_NUMBER, (text, number) => (number ? 'null' : text)));
  } catch {
    throw notJson(line);
  }
}

/**
 * Visits the values at the top, or the objects, lists and strings in each list that lies in no other list.
 * Returns false, at once, when asked for the lists of a file that has several values at the top.
 */
export function walk(text: Text, records: 'top' | 'lists', visit: Visit): boolean {
  const open: number[] = [];
  /** For each open object outside the records, the string last seen in it. That is the key of whatever opens next. */
  const keys: string[] = [];
  let line = 1;
  let tops = 0;
  let path = '';
  let inString = false;
  let escaped = false;
  /** The depth at which records start, or −1 outside a list. */
  let level = records === 'top' ? 0 : -1;
  /** Of the record or key that is being cut out: its depth or −1, its line, and its text in earlier pieces. */
  let depth = -1;
  let first = 0;
  let held = '';

  for (const piece of text.pieces()) {
    let from = 0;
    for (let i = 0; i < piece.length; i++) {
      const code = piece.charCodeAt(i);
      if (inString) {
        if (code === LINE_FEED) throw notJson(first);
        if (escaped) escaped = false;
        else if (code === BACKSLASH) escaped = true;
        else if (code === QUOTE) inString = false;
        if (inString) continue;
      } else if (code === QUOTE || code === OPEN_LIST || code === OPEN_OBJECT) {
        if (open.length === 0) tops++;
        if (tops > 1 && records === 'lists') return false;
        if (depth < 0 && (open.length === level || code === QUOTE)) [depth, first, from] = [open.length, line, i];
        if (code === QUOTE) inString = true;
        else open.push(code);
        if (open.length > MAX_DEPTH) throw invalid(`line ${line}`, `the JSON is nested more than ${MAX_DEPTH} deep.`);
        if (level < 0 && code === OPEN_LIST) [level, path] = [open.length, keys.slice(1, open.length).join('.')];
        continue;
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        // Each closing bracket is two codes after its opening one.
        if (open.pop() !== code - 2) throw notJson(depth < 0 ? line : first);
        if (open.length < level) level = -1;
      } else {
        if (code === LINE_FEED) line++;
        // Between the values at the top there may be spaces and commas, and nothing that could be a lost row.
        else if (open.length === 0 && !/[\s,]/.test(piece[i])) throw notJson(line);
        continue;
      }
      if (open.length !== depth) continue;
      const json = held + piece.slice(from, i + 1);
      [depth, held] = [-1, ''];
      if (level < 0) keys[open.length] = json.slice(1, -1);
      else visit(json, first, path);
    }
    if (depth >= 0) held += piece.slice(from);
    checkRowLength(held.length, first);
  }
  if (open.length > 0 || inString)
    throw invalid(
      `line ${depth < 0 ? line : first}`,
      'the JSON ends too soon. Close every bracket, or save the file again.',
    );
  return true;
}
