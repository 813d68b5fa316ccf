import { invalid, show } from '@prophet/core/internal/input';
import { ambiguous, cellsOf, evidence, possibleForms } from './settle';
import type { Column } from './table';

/** The decimal mark of a log's numbers. */
export type Decimal = 'point' | 'comma';

const CURRENCY = /[A-Z]{0,3}\p{Sc}|(?<![A-Za-z])(?:[A-Z]{3}|[Kk]r\.?|Fr\.?|Rs\.?|zł|Kč|Ft|kWh)(?![A-Za-z])|[円元]/gu;
const SIGNS: Record<string, string> = { EUR: '€', GBP: '£', USD: '$', US$: '$', JPY: '¥' };
const NUMBER = {
  point: /^(?:\d+|[1-9]\d{0,2}(?:[, ']\d{2,3})*[, ']\d{3}|(?=\.\d))(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+|(?=,\d))(?:,\d*)?(?:e[+-]?\d+)?$/i,
};

/** A cell's digits and marks, its sign, and its currency. */
function split(text: string): { digits: string; sign: number; currency?: string } {
  const plain = text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/[.,]-+(?=\D*$)/, '');
  const currency = plain.match(CURRENCY)?.[0];
  const bare = plain.replace(CURRENCY, '').trim();
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(bare);
  const digits = (negative ? negative.slice(1).join('') : bare.replace(/^\+/, '')).trim();
  return { digits, sign: negative ? -1 : 1, currency: currency && (SIGNS[currency] ?? currency) };
}

function read(digits: string, decimal: Decimal): number {
  if (!NUMBER[decimal].test(digits)) return Number.NaN;
  const number = Number(
    decimal === 'point' ? digits.replace(/[, ']/g, '') : digits.replace(/[. ']/g, '').replace(',', '.'),
  );
  return number <= 1e100 ? number : Number.NaN;
}

export const isNumber = (text: string): boolean =>
  /^-?[\d.,' ]+(?:e[+-]?\d+)?$/i.test(text) && Object.values(NUMBER).some((form) => form.test(text.replace('-', '')));

/** Reads a column of numbers, settling its decimal mark from all of it. A cell that is not a number is NaN. */
export function readNumbers(column: Column, given: Decimal | undefined, notes: string[]): number[] {
  const [name, cells] = [column.name, cellsOf(column)];
  const parts = cells.map(({ text }) => split(text));
  const readings = new Map(
    (given ? [given] : (['point', 'comma'] as const)).map((form) => [
      form,
      parts.map(({ digits, sign }) => sign * read(digits, form) + 0),
    ]),
  );
  const cure = 'give --decimal point or --decimal comma';
  const forms = possibleForms(name, cells, readings, cure);
  if (forms.length > 1) throw ambiguous(name, cells, readings, forms, cure);
  const values = readings.get(forms[0]) ?? [];

  const priced = [...parts.keys()].filter((i) => parts[i].currency && !Number.isNaN(values[i]));
  const foreign = priced.find((i) => parts[i].currency !== parts[priced[0]].currency);
  if (foreign !== undefined) {
    const [a, b] = [priced[0], foreign].map((i) => `${show(cells[i].text)} on line ${cells[i].line}`);
    throw invalid(`column ${show(name)}`, `${a} and ${b} are in different currencies. Convert them to one.`);
  }
  const rival = readings.get(forms[0] === 'point' ? 'comma' : 'point') ?? values;
  const doubtful = values.findIndex((value, i) => value !== rival[i] && !Number.isNaN(rival[i]));
  if (doubtful >= 0 || forms[0] === 'comma') {
    const example = doubtful < 0 ? '' : `, so ${show(cells[doubtful].text)} is ${values[doubtful]}`;
    notes.push(`${show(name)} was read with a decimal ${forms[0]}${evidence(cells, values, rival)}${example}.`);
  }
  return values;
}
