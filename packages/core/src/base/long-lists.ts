// Parsing millions of entries takes many seconds and gigabytes, so a list that is too long is counted in the text.
import { checkLimit } from './faults';

/** The most entries that the list under a key may have, and what to do about more. */
export type ListLimits = Readonly<Record<string, { readonly most: number; readonly cure: string }>>;

/** A shorter text is parsed within a second or two, which the count would only lengthen. */
const LONG_TEXT = 40_000_000;
const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE] = [...'"\\,{}'].map((char) => char.charCodeAt(0));
/** The bit by which a brace differs from a bracket. */
const BRACE = 0x20;

function countEntries(text: string, from: number): number {
  let count = 1;
  for (let at = from, depth = 1; depth > 0 && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if ((code | BRACE) === OPEN) depth++;
    else if ((code | BRACE) === CLOSE) depth--;
    else if (code === COMMA && depth === 1) count++;
  }
  return count;
}

export function checkLists(text: string, limits: ListLimits): void {
  for (const [key, { most, cure }] of Object.entries(limits)) {
    const found = text.length > LONG_TEXT && new RegExp(`"${key}"\\s*:\\s*\\[`).exec(text);
    if (found) checkLimit(key, countEntries(text, found.index + found[0].length), most, cure);
  }
}
