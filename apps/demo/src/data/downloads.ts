import Papa from 'papaparse';
import type { Backtested } from '../worker/backtest';

/** A cell that a spreadsheet could take for a formula, which is written with an apostrophe in front. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

export function priceTableCsv({ prices, dates }: Pick<Backtested, 'prices' | 'dates'>): string {
  const time = (moment: number) => (dates ? new Date(moment).toISOString().slice(0, 16).replace('T00:00', '') : moment);
  const data = prices.cells.map(({ resource, start, length, price }) => [
    resource,
    time(start),
    length,
    price === null ? '' : Number(price.toPrecision(7)),
  ]);
  const fields = ['resource', 'start', `length (${prices.unit})`, 'price'];
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, quotes: [true, false, false, false] })}\r\n`;
}

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
