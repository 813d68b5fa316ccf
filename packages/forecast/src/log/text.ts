import { decodeUnicode, invalid } from '@prophet/core/internal/input';

/** Windows-1252 from 0x80 to 0x9F. Some releases of Node decode that range as Latin-1, which loses the euro sign. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a log, with line feeds alone between its lines. */
export function decodeLog(source: Uint8Array | string, notes: string[]): string {
  let text = decodeUnicode(source);
  if (text === undefined) {
    text = new TextDecoder('windows-1252')
      .decode(source as Uint8Array)
      .replace(/[\x80-\x9f]/g, (char) => HIGH[char.charCodeAt(0) - 0x80]);
    text = text.replace(/^ï»¿/, '');
    notes.push('The file is not Unicode, so it was read as Windows-1252.');
  }
  if (text.slice(0, 2000).includes('\0'))
    throw invalid('', 'This is not a text file. Save a spreadsheet as CSV first.');
  if (text.trim() === '') throw invalid('', 'The file is empty. A log needs a header, and a row for each request.');
  return text.replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)));
}
