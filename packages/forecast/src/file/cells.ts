// A cell as text, whatever kind of file it came from.

const WRAPPED = /^[\s"'=]|\s$|[\u200b-\u200f\ufeff]/;

/** Trims a cell, and undoes the wrappings that keep a spreadsheet from reformatting it. */
export function clean(cell: string): string {
  if (!WRAPPED.test(cell)) return cell;
  return cell
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .trim()
    .replace(/^=?"(.*)"$|^'(?=[\d-])(.*)$/s, '$1$2')
    .trim();
}

/** A copy. A part of a string keeps all of that string in memory, and its two bytes a character. */
export const detached = <Texts extends string | string[]>(texts: Texts): Texts => JSON.parse(JSON.stringify(texts));

/** A value of a file that has types. 1.234 becomes 1.2340, which cannot be taken for a thousand and more. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
  if (value === null || value === undefined) return '';
  return Array.isArray(value) ? value.map(textOf).join(', ') : JSON.stringify(value);
}

/** Whether a value is a number that {@link textOf} may write with a point. */
export const isFraction = (value: unknown): boolean => typeof value === 'number' && !Number.isSafeInteger(value);
