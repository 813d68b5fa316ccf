import { formatCount } from '@prophet/core/internal/input';
import { oneLine } from '../terminal';

/** A function that writes amounts of about the size of `typical`, all with the same decimals. */
export function amounts(typical: number): (amount: number) => string {
  if (typical >= 1e15 || (typical > 0 && typical < 1e-4)) return (amount) => amount.toExponential(4);
  const decimals = typical > 0 ? Math.max(2, 3 - Math.floor(Math.log10(typical))) : 2;
  return (amount) => {
    if (Math.abs(amount) >= 1e15) return amount.toExponential(4);
    const [whole, fraction] = Math.abs(amount).toFixed(decimals).split('.');
    return `${amount < 0 ? '-' : ''}${formatCount(Number(whole))}.${fraction}`;
  };
}

/** A number to three significant digits, with rounding noise as 0. */
export const brief = (number: number): string => String(Math.abs(number) < 1e-14 ? 0 : Number(number.toPrecision(3)));

export const percent = (part: number, whole: number): string =>
  whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '-';

export const count = (number: number, noun: string): string =>
  `${formatCount(number)} ${noun}${number === 1 ? '' : 's'}`;

/** Indented columns. `align` has an `l` or an `r` for each. */
export function table(align: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = [...align].map((_, column) => cells.reduce((width, row) => Math.max(width, row[column].length), 0));
  const pad = (cell: string, column: number) =>
    align[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

/** Prose, broken into lines that fit a usual terminal. */
export const wrapped = (text: string): string => text.replace(/(.{1,110})(?: |$)/g, '$1\n').trimEnd();

export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

/** A word that a POSIX shell reads as it is. */
export const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
