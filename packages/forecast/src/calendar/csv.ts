/** A cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function csvCell(cell: string | number | null | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^[\s\p{Cc}]*[=+\-@＝＋－＠]|^[\t\r]/u.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text)
    ? `"${text.replaceAll('"', '""').replace(/(?<=[,;\t\r\n]["\s]*)(?=[=+\-@])/g, "'")}"`
    : text;
}

export const csvOf = (rows: readonly (readonly Parameters<typeof csvCell>[0][])[]): string =>
  rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');
