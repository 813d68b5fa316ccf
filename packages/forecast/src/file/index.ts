// Tells the kind of a file by what is in it, never by its name.

import { invalid } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { calendarTable } from './calendar';
import { csvTable } from './csv';
import { jsonTable } from './json';
import type { ScoreHeader, Table } from './table';
import { checkSource, decodeLog } from './text';

/** A zip archive lists its files at its end. */
const DIRECTORY_BYTES = 500_000;
const ZIP = 'PK\x03\x04';
const SAVE = 'Save it as CSV or .xlsx.';
const UNREAD: readonly [start: string, message: string][] = [
  [ZIP, 'This is a zip archive, and no .xlsx workbook. Unpack it, or save the log as CSV or .xlsx.'],
  [
    '\xd0\xcf\x11\xe0',
    'This is an old .xls workbook, or one with a password. Save it as CSV, or as .xlsx without one.',
  ],
  ['\x1f\x8b', 'This file is compressed with gzip. Unpack it first, as with gunzip.'],
  ['%PDF-', 'This is a PDF. Export the log as CSV or .xlsx.'],
  ['PAR1\x15', `This is a Parquet file. ${SAVE}`],
];

/** Some of a file, with a character for each byte. */
const raw = (source: Uint8Array | string, from: number, to?: number) =>
  typeof source === 'string'
    ? source.slice(from, to)
    : Array.from(source.subarray(from, to), (byte) => String.fromCharCode(byte)).join('');

function isWorkbook(source: Uint8Array | string): source is Uint8Array {
  checkSource(source);
  return (
    typeof source !== 'string' && raw(source, 0, 4) === ZIP && raw(source, -DIRECTORY_BYTES).includes('xl/workbook.xml')
  );
}

/** The Standard Workload Format has comments that start with a semicolon, and then 18 numbers for each job. */
function isWorkload(top: string): boolean {
  const fields = /^[ \t]*([^\s;].*)/m.exec(top)?.[1].trim().split(/\s+/) ?? [];
  return fields.length === 18 && fields.every((field) => /^-?\d+(?:\.\d*)?$/.test(field));
}

/** Opens CSV, JSON, JSON Lines or iCalendar. */
export function openTable(source: Uint8Array | string, scoreHeader: ScoreHeader, notes: string[]): Table {
  if (isWorkbook(source)) throw invalid('', 'This is an .xlsx workbook. Read it with loadLog, or save it as CSV.');
  const start = raw(source, 0, 100);
  if (start.startsWith(ZIP) && start.includes('vnd.oasis.opendocument'))
    throw invalid('', `This is an OpenDocument file, such as .ods. ${SAVE}`);
  const unread = UNREAD.find(([mark]) => start.startsWith(mark));
  if (unread) throw invalid('', unread[1]);

  const text = decodeLog(source, notes);
  const top = text.top.trimStart();
  if (/^BEGIN:(?:VCALENDAR|VEVENT)/i.test(top)) return calendarTable(text, notes);
  if (/^(?:\{\s*(?:["'“}]|\w+\s*:)|\[\s*[[\]{"])/.test(top)) return jsonTable(text, scoreHeader, notes);
  if (/^(?:```|\/\/|#).*\n\s*(?:\[\s*)?\{\s*"/.test(top))
    throw invalid('line 1', 'JSON allows no comment or fence around it. Remove this line.');
  if (/^<(?:\?xml|!doctype|html|table)/i.test(top))
    throw invalid('', `This is HTML or XML, whatever its name says. Open it in a spreadsheet. ${SAVE}`);
  if (isWorkload(top)) {
    throw invalid(
      '',
      `This is a Standard Workload Format (SWF) file, which is not read. Convert it to CSV with the columns submit (field 2), start (fields 2 + 3), end (fields 2 + 3 + 4) and cpus (field 5), without the jobs that have -1 in one of those. Then give ${option('timeUnit', 'seconds')}.`,
    );
  }
  return csvTable(text, scoreHeader, notes);
}

/** Opens what {@link openTable} does, and .xlsx. */
export async function loadTable(
  source: Uint8Array | string,
  scoreHeader: ScoreHeader,
  notes: string[],
  sheet?: string,
): Promise<Table> {
  if (isWorkbook(source)) return (await import('./workbook')).workbookTable(source, scoreHeader, notes, sheet);
  if (sheet !== undefined) notes.push(`The file is not a workbook, so ${option('sheet')} changes nothing.`);
  return openTable(source, scoreHeader, notes);
}
