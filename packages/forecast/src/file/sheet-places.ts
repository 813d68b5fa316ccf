// A row or a cell of a sheet may leave out its place, the attribute `r`, and then follows the one before it.
// read-excel-file needs every place, so the missing ones are written in.

const UNPLACED = /<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^<>]*?\sr=)/;
const TAG = /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g;
const PLACE = /\sr=["']([A-Z]*)(\d+)/;
const FIRST_CELL_ROW = /\s*<(?:\w+:)?c(?=\s)[^<>]*?\sr=["'][A-Z]+(\d+)/y;

/** A is 1, and AA is 27. */
export function columnNumber(letters: string): number {
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
  return column;
}

const columnLetters = (column: number): string =>
  column === 0 ? '' : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));

export function withPlaces(xml: string): string {
  if (!UNPLACED.test(xml)) return xml;
  let row = 0;
  let column = 0;
  return xml.replace(TAG, (tag: string, name: string, kind: string, attributes: string, at: number) => {
    const place = PLACE.exec(attributes);
    if (kind === 'row') {
      FIRST_CELL_ROW.lastIndex = at + tag.length;
      row = Number(place?.[2] ?? FIRST_CELL_ROW.exec(xml)?.[1] ?? row + 1);
      column = 0;
    } else column = place ? columnNumber(place[1]) : column + 1;
    if (place) return tag;
    return attributes.endsWith('/') ? '' : `<${name} r="${columnLetters(column)}${row}"${attributes}>`;
  });
}
