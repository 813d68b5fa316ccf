// The sheets of an .xlsx workbook, through read-excel-file. That library recurses for each small part of a sheet, and
// overflows the stack on a long one. So it is given the workbook several times, each with the next rows of every sheet.
import { checkLimit, invalid, show } from '@prophet/core/internal/input';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { checkRows } from './gather';
import { columnNumber, withPlaces } from './sheet-places';

/** A workbook is held whole, in several times this much memory. */
const MAX_UNPACKED = 200_000_000;
/** The library fills the rectangle from A1 to the last cell that has a value. */
const MAX_CELLS = 30_000_000;
const CURE = 'Save the sheet as CSV, which can be larger.';
/** The XML of a sheet in one round. More risks the stack, and less reads the shared strings more often. */
const ROUND_BYTES = 8_000_000;
const ROW = /<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g;
const ROW_NUMBER = /(<(?:\w+:)?(?:row|c)\s[^<>]*?\br=["'][A-Z]*)(\d+)/g;
const WORKBOOK = 'xl/workbook.xml';
/** The library knows only "1" of the ways in which XML says yes. */
const FROM_1904 = /\bdate1904\s*=\s*(["'])\s*(?:true|1)\s*\1/gi;

export type Row = readonly unknown[];

async function orDamaged<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const cause = show((error as Error).message);
    throw invalid('', `The workbook cannot be read (${cause}). Open it in a spreadsheet, and save it again or as CSV.`);
  }
}

function areaOf(xml: string): number {
  let rows = 0;
  let columns = 0;
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>/]*>(?!<\/)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumber(letters));
  }
  return rows * columns;
}

async function unpack(bytes: Uint8Array): Promise<Record<string, Uint8Array>> {
  const isRead = ({ name }: { name: string }) =>
    /^xl\/(?!pivot|calcChain|drawings|charts).*\.xml(?:\.rels)?$/.test(name);
  let size = 0;
  const measure = (file: { name: string; size: number; originalSize: number }) => {
    if (isRead(file)) size += Math.max(file.size, file.originalSize);
    return false;
  };
  await orDamaged(() => unzipSync(bytes, { filter: measure }));
  checkLimit('bytes in the unpacked workbook', size, MAX_UNPACKED, CURE);
  return orDamaged(() => unzipSync(bytes, { filter: isRead }));
}

/** A sheet's XML, and where each of its rows starts. */
function indexed(path: string, bytes: Uint8Array) {
  // The library would read a date that is stored as ISO text in the machine's zone.
  const xml = withPlaces(strFromU8(bytes)).replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["']d["']/g, '$1"str"');
  const rows = Array.from(xml.matchAll(ROW), (match) => ({ at: match.index, number: Number(match[1]) }));
  checkRows(rows.at(-1)?.number ?? 0);
  return { path, xml, rows, end: xml.search(/<\/(?:\w+:)?sheetData>/) };
}

/** The sheet with only the `count` rows after the first `skip`, numbered from 1. */
function part({ xml, rows, end }: ReturnType<typeof indexed>, skip: number, count: number): string {
  if (rows.length === 0 || end < 0) return skip === 0 ? xml : '<worksheet><sheetData/></worksheet>';
  const after = (last: number) => rows.find(({ number }) => number > last)?.at ?? end;
  const kept = xml.slice(after(skip), after(skip + count));
  const body = skip === 0 ? kept : kept.replace(ROW_NUMBER, (_, before, row) => before + (row - skip));
  return xml.slice(0, rows[0].at) + body + xml.slice(end);
}

/** The rows of each sheet, from row 1 on and all of one width. */
export async function readSheets(
  bytes: Uint8Array,
  roundBytes = ROUND_BYTES,
): Promise<{ sheet: string; data: Row[] }[]> {
  const files = await unpack(bytes);
  if (files[WORKBOOK]) files[WORKBOOK] = strToU8(strFromU8(files[WORKBOOK]).replace(FROM_1904, 'date1904="1"'));
  const isSheet = (path: string) => /<(?:\w+:)?worksheet[\s>]/.test(strFromU8(files[path].subarray(0, 2000)));
  const sheets = Object.keys(files)
    .filter(isSheet)
    .map((path) => indexed(path, files[path]));
  const cells = sheets.reduce((sum, { xml }) => sum + areaOf(xml), 0);
  checkLimit('cells in the workbook, with the empty ones between', cells, MAX_CELLS, CURE);
  const last = Math.max(1, ...sheets.map(({ rows }) => rows.at(-1)?.number ?? 0));
  const long = sheets.filter(({ xml, rows }) => xml.length > roundBytes && rows.length > 0);
  const count = Math.min(last, ...long.map(({ xml, rows }) => Math.ceil((rows.length * roundBytes) / xml.length)));
  const rounds = new Set([
    0,
    ...sheets.flatMap(({ rows }) => rows.map(({ number }) => Math.floor((number - 1) / count))),
  ]);

  const found: { sheet: string; data: unknown[][] }[] = [];
  for (const skip of [...rounds].sort((a, b) => a - b).map((round) => round * count)) {
    for (const sheet of sheets) files[sheet.path] = strToU8(part(sheet, skip, count));
    // Uncompressed, so that the library starts no threads to unpack it.
    const read = await orDamaged(() => readWorkbook(zipSync(files, { level: 0 }).buffer as ArrayBuffer));
    for (const [i, { sheet, data }] of read.entries()) {
      found[i] ??= { sheet, data: [] };
      while (data.length > 0 && found[i].data.length < skip) found[i].data.push([]);
      for (const row of data) found[i].data.push(row);
    }
  }
  for (const { data } of found) {
    const width = data.reduce((most, row) => Math.max(most, row.length), 0);
    for (const row of data) while (row.length < width) row.push(null);
  }
  return found;
}
