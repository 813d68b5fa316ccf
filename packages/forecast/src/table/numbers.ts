import { invalid, show } from '@prophet/core/internal/input';
import type { Decimal } from '../base/options';
import { option } from '../base/options';
import { textOf } from '../file/cells';
import { type Column, listOf } from '../file/table';
import { ambiguous, cite, evidence, once, possibleForms } from './settle';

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

/** Most cells: digits, and perhaps a point that cannot mark thousands. */
const PLAIN = /^\d{1,20}(?:\.(?:\d\d?|\d{4,}))?$/;

function readPlain(text: string) {
  const point = Number(text);
  return { point, comma: text.includes('.') ? Number.NaN : point, currency: undefined };
}

/** A cell that is written as a typed number is. It is the same under either mark, so it says nothing of the others. */
function readTyped(text: string) {
  const number = Number(text);
  if (!(Math.abs(number) <= 1e100) || textOf(number) !== text) return undefined;
  return { point: number, comma: number, currency: undefined };
}

export const isNumber = (text: string): boolean =>
  PLAIN.test(text) ||
  (/^-?[\d.,' ]+(?:e[+-]?\d+)?$/i.test(text) && Object.values(NUMBER).some((form) => form.test(text.replace('-', ''))));

/** Reads a column of numbers, settling its decimal mark from all of it. A cell that is not a number is NaN. */
export function readNumbers(column: Column, given: Decimal | undefined, notes: string[]): number[] {
  const { name, texts, typed } = column;
  const readCell = once((text) => {
    const { digits, sign, currency } = split(text);
    return { point: sign * read(digits, 'point') + 0, comma: sign * read(digits, 'comma') + 0, currency };
  });
  const both = { point: listOf(texts.length, Number.NaN), comma: listOf(texts.length, Number.NaN) };
  const priced: number[] = [];
  texts.forEach((text, row) => {
    const { point, comma, currency } =
      (typed && readTyped(text)) || (PLAIN.test(text) ? readPlain(text) : readCell(text));
    both.point[row] = point;
    both.comma[row] = comma;
    if (currency) priced.push(row);
  });
  const readings = new Map((given ? [given] : (['point', 'comma'] as const)).map((form) => [form, both[form]]));
  const cure = `give ${option('decimal', 'point')} or ${option('decimal', 'comma')}`;
  const forms = possibleForms(column, readings, cure);
  if (forms.length > 1) throw ambiguous(column, readings, forms, cure);
  const values = readings.get(forms[0]) ?? [];

  const readable = priced.filter((row) => !Number.isNaN(values[row]));
  const currencyAt = (row: number) => readCell(texts[row]).currency;
  const foreign = readable.find((row) => currencyAt(row) !== currencyAt(readable[0]));
  if (foreign !== undefined) {
    const [a, b] = [readable[0], foreign].map((row) => cite(column, row));
    throw invalid(`column ${show(name)}`, `${a} and ${b} are in different currencies. Convert them to one.`);
  }
  const rival = readings.get(forms[0] === 'point' ? 'comma' : 'point') ?? values;
  const doubtful = values.findIndex((value, i) => value !== rival[i] && !Number.isNaN(rival[i]));
  if (doubtful >= 0 || forms[0] === 'comma') {
    const example = doubtful < 0 ? '' : `, so ${show(texts[doubtful])} is ${values[doubtful]}`;
    notes.push(`${show(name)} was read with a decimal ${forms[0]}${evidence(column, values, rival)}${example}.`);
  }
  return values;
}
