// Writes small .xlsx workbooks. A cell is text, a number, null, `{ serial }` in a date's format, or `{ iso }`.
import { crc32, deflateRawSync } from 'node:zlib';

/** A zip archive. With `swell`, it states that each file unpacks to so many times its packed size. */
export function zip(files, swell = undefined) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const halves = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const [entries, directory] = [[], []];
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const sizes = words(crc32(data), packed.length, swell ? swell * packed.length : data.length);
    const about = [halves(20, 0, 8, 0, 0), sizes, halves(name.length, 0)];
    const offset = Buffer.concat(entries).length;
    directory.push(words(0x02014b50), halves(20), ...about, halves(0, 0, 0), words(0, offset), name);
    entries.push(words(0x04034b50), ...about, name, packed);
  }
  const [body, list, count] = [Buffer.concat(entries), Buffer.concat(directory), Object.keys(files).length];
  const end = [words(0x06054b50), halves(0, 0, count, count), words(list.length, body.length), halves(0)];
  return Buffer.concat([body, list, ...end]);
}

/** The days since the end of 1899, as a workbook counts them. */
export const dated = (iso) => ({ serial: Date.parse(`${iso}Z`) / 86_400_000 + 25_569 });

function cell(value, place) {
  if (value === null) return '';
  if (typeof value === 'string') return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  if (value.iso) return `<c r="${value.at ?? place}" t="d"><v>${value.iso}</v></c>`;
  return `<c r="${place}"${typeof value === 'number' ? '' : ' s="1"'}><v>${value.serial ?? value}</v></c>`;
}

function sheet(rows) {
  const cells = (row, line) => row.map((value, i) => cell(value, String.fromCharCode(65 + i) + line)).join('');
  const body = rows.map((row, i) => `<row r="${i + 1}">${cells(row, i + 1)}</row>`).join('');
  return `<worksheet><sheetData>${body}</sheetData></worksheet>`;
}

/** `edit` rewrites the XML of each part, as another program would have written it. */
export function workbook(sheets, { swell = undefined, from1904 = false, edit = (xml) => xml } = {}) {
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const listed = names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join('');
  const links = names.map((_, i) => `<Relationship Id="s${i}" Type="${type}/worksheet" Target="worksheets/${i}.xml"/>`);
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><workbookPr date1904="${Number(from1904)}"/><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/${i}.xml`, sheet(sheets[name])])),
  };
  return zip(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, edit(xml)])), swell);
}
