// An .xlsx workbook, through read-excel-file. This module is loaded only when one is opened.
import { checkLimit, choices, invalid, show } from '@prophet/core/internal/input';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';
import type { ScoreHeader, Table } from '../table';
import { clean, textOf } from './cells';
import { checkRows, type Scan, tableOf } from './gather';
import { best, headerMerit, TOP_LINES } from './header';

/** A workbook is held whole, in several times this much memory. */
const MAX_UNPACKED = 200_000_000;
/** The library fills the rectangle from A1 to the last cell that has a value. */
const MAX_CELLS = 30_000_000;
const CURE = 'Save the sheet as CSV, which can be larger.';
const HOUR = 3_600_000;
/** The days from which workbooks count. A date close after one is a time of day, or a length. */
const EPOCHS = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
const FIRST_DATE = Date.UTC(1905, 0, 1);

type Row = readonly unknown[];

async function orDamaged<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const cause = show((error as Error).message);
    throw invalid('', `The workbook cannot be read (${cause}). Open it in a spreadsheet, and save it again or as CSV.`);
  }
}

function areaOf(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, row] of xml.matchAll(/<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g)) checkRows(Number(row));
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>/]*>(?!<\/)/g)) {
    let column = 0;
    for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

/** The same workbook, checked for size and uncompressed, so that the library starts no threads to unpack it. */
async function unpacked(bytes: Uint8Array): Promise<ArrayBuffer> {
  const isRead = ({ name }: { name: string }) =>
    /^xl\/(?!pivot|calcChain|drawings|charts).*\.xml(?:\.rels)?$/.test(name);
  let [size, cells] = [0, 0];
  const measure = (file: { name: string; size: number; originalSize: number }) => {
    if (isRead(file)) size += Math.max(file.size, file.originalSize);
    return false;
  };
  await orDamaged(() => unzipSync(bytes, { filter: measure }));
  checkLimit('bytes in the unpacked workbook', size, MAX_UNPACKED, CURE);
  const files = await orDamaged(() => unzipSync(bytes, { filter: isRead }));
  for (const name of Object.keys(files)) {
    const xml = strFromU8(files[name]);
    cells += areaOf(xml);
    checkLimit('cells in the workbook, with the empty ones between', cells, MAX_CELLS, CURE);
    // The library would read a date that is stored as ISO text in the machine's zone.
    if (/\st=["']d["']/.test(xml)) files[name] = strToU8(xml.replace(/(<[^<>]*\st=)["']d["']/g, '$1"str"'));
  }
  return zipSync(files, { level: 0 }).buffer as ArrayBuffer;
}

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
  const buffer = await unpacked(bytes);
  const all = await orDamaged(() => readSheets(buffer));
  const names = all.map((found) => found.sheet);
  const wanted =
    sheet === undefined
      ? undefined
      : names.find((name) => name.trim().toLowerCase() === String(sheet).trim().toLowerCase());
  if (sheet !== undefined && wanted === undefined)
    throw invalid('--sheet', `there is no sheet ${show(sheet)}. Name one of ${choices(names)}.`);
  const sheets = all
    .filter((found) => found.data.length > 0 && found.sheet === (wanted ?? found.sheet))
    .map(({ sheet: name, data }) => ({ name, rows: data as Row[], ...headerOf(data, scoreHeader) }))
    .sort((a, b) => b.rows.length - a.rows.length);
  if (sheets.length === 0) throw invalid('', 'The sheet is empty. A log needs a header, and a row for each request.');
  const { name, rows, header, line } = best(sheets, (found) =>
    found.rows.length > found.line ? scoreHeader(found.header) : -1,
  );
  const others = sheets.map((found) => found.name).filter((other) => other !== name);
  if (others.length > 0)
    notes.push(`The sheet ${show(name)} was read, and not ${choices(others)}. --sheet changes that.`);

  const body = rows.slice(line);
  const hasClock = (value: unknown) => value instanceof Date && timeOf(value) % (24 * HOUR) !== 0;
  const clocks = header.map((_, i) => body.some((row) => hasClock(row[i])));
  const scan: Scan = (sink) =>
    body.forEach((row, index) => {
      if (row.every((value) => value === null)) return;
      const { wanted: kept } = sink;
      const cells = kept === 'none' ? [] : row.map((value, i) => (kept[i] === false ? '' : cellText(value, clocks[i])));
      sink.add(line + index + 1, cells);
    });
  return tableOf(header, line, scan, notes);
}
