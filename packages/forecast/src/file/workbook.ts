// The log in an .xlsx workbook. This module is loaded only when one is opened.

import { choices, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { clean, isFraction, textOf } from './cells';
import { type Scan, tableOf } from './gather';
import { best, headerMerit, TOP_LINES } from './header';
import { type Row, readSheets } from './sheets';
import type { ScoreHeader, Table } from './table';

const HOUR = 3_600_000;
/** The days from which workbooks count. A date close after one is a time of day, or a length. */
const EPOCHS = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
const FIRST_DATE = Date.UTC(1905, 0, 1);

/** To the second, since a fraction of a day is not exact. */
const timeOf = (date: Date) => Math.round(date.getTime() / 1000) * 1000;

function cellText(value: unknown, withClock = true): string {
  // A spreadsheet shows 15 digits, and the rest is the noise of its arithmetic.
  if (typeof value === 'number') return textOf(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  if (!(value instanceof Date)) return textOf(value);
  const time = timeOf(value);
  if (Number.isNaN(time)) return '#####';
  const iso = new Date(time).toISOString();
  const epoch = time < FIRST_DATE ? EPOCHS.find((start) => time >= start) : undefined;
  if (epoch !== undefined) return String(Math.floor((time - epoch) / HOUR)).padStart(2, '0') + iso.slice(13, 19);
  return withClock ? iso.slice(0, -5).replace('T', ' ') : iso.slice(0, -14);
}

function headerOf(rows: readonly Row[], scoreHeader: ScoreHeader) {
  const top = rows
    .slice(0, TOP_LINES)
    .map((row, i) => ({ line: i + 1, header: row.map((value) => clean(cellText(value)).replace(/\r?\n/g, ' ')) }));
  return best(top, ({ header }) => headerMerit(header, scoreHeader));
}

export async function workbookTable(
  bytes: Uint8Array,
  scoreHeader: ScoreHeader,
  notes: string[],
  sheet?: string,
): Promise<Table> {
  const all = await readSheets(bytes);
  const names = all.map((found) => found.sheet);
  const wanted =
    sheet === undefined
      ? undefined
      : names.find((name) => name.trim().toLowerCase() === String(sheet).trim().toLowerCase());
  if (sheet !== undefined && wanted === undefined)
    throw invalid(option('sheet'), `there is no sheet ${show(sheet)}. Name one of ${choices(names)}.`);
  const sheets = all
    .filter((found) => found.data.length > 0 && found.sheet === (wanted ?? found.sheet))
    .map(({ sheet: name, data }) => ({ name, rows: data, ...headerOf(data, scoreHeader) }))
    .sort((a, b) => b.rows.length - a.rows.length);
  if (sheets.length === 0) throw invalid('', 'The sheet is empty. A log needs a header, and a row for each request.');
  const { name, rows, header, line } = best(sheets, (found) =>
    found.rows.length > found.line ? scoreHeader(found.header) : -1,
  );
  const others = sheets.map((found) => found.name).filter((other) => other !== name);
  if (others.length > 0)
    notes.push(`The sheet ${show(name)} was read, and not ${choices(others)}. ${option('sheet')} changes that.`);

  const body = rows.slice(line);
  const hasClock = (value: unknown) => value instanceof Date && timeOf(value) % (24 * HOUR) !== 0;
  const clocks = header.map((_, i) => body.some((row) => hasClock(row[i])));
  const typed = new Set([...header.keys()].filter((i) => body.some((row) => isFraction(row[i]))));
  const scan: Scan = (sink) =>
    body.forEach((row, index) => {
      if (row.every((value) => value === null)) return;
      const { wanted: kept } = sink;
      const cells = kept === 'none' ? [] : row.map((value, i) => (kept[i] === false ? '' : cellText(value, clocks[i])));
      sink.add(line + index + 1, cells);
    });
  return tableOf(header, line, scan, notes, typed);
}
