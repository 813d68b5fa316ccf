/** Saves a text as a file. A CSV file gets a byte-order mark, by which a spreadsheet knows that it is UTF-8. */
export function download(name: string, text: string): void {
  const parts = name.endsWith('.csv') ? ['\ufeff', text] : [text];
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
