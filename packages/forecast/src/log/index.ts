import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { cautions } from './cautions';
import { candidates, chooseColumns, type Role } from './columns';
import { readField } from './fields';
import { readNumbers } from './numbers';
import { openTable } from './sources';
import { readTimes } from './times';
import type { Columns, LoggedRequest, LogOptions, LogReading } from './types';

export type { Log, LoggedRequest, LogOptions, LogReading } from './types';

/** A column with more than this share of unreadable cells is in a form that is not understood. */
const MOST_UNREADABLE = 0.2;
/** An end from the year 9000 on is a system's way to say that there is none. */
const NEVER = Date.UTC(9000, 0);
const DAY = 86_400_000;

function mostCommon(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

const scorer = (given: Partial<Columns>) => (cells: readonly string[]) =>
  Object.values(candidates(cells, given)).filter((found) => found.length > 0).length;

/** The header of a log and the columns that it suggests, for a form in which the user confirms them. */
export function previewLog(source: Uint8Array | string): { header: readonly string[]; columns: Partial<Columns> } {
  const { header } = openTable(source, scorer({}), []);
  const found = Object.entries(candidates(header, {})).filter(([, positions]) => positions.length > 0);
  return { header, columns: Object.fromEntries(found.map(([role, [first]]) => [role, header[first]])) };
}

/**
 * Reads a log of past requests from the bytes or the text of a CSV file. An ambiguous form is settled from its whole
 * column, and the machine's zone and locale change nothing.
 * @throws {@link ProphetError} naming the line and the option, when the file cannot be read without guessing.
 */
export function readLog(source: Uint8Array | string, options: LogOptions = {}): LogReading {
  const { columns: given = {}, dateOrder, decimal } = options;
  for (const [name, value, known] of [
    ['dateOrder', dateOrder, ['dmy', 'mdy', 'ymd']],
    ['decimal', decimal, ['point', 'comma']],
  ] as const) {
    if (value !== undefined && !(known as readonly string[]).includes(value))
      throw invalid(name, `expected one of ${choices(known)}, but found ${show(value)}.`);
  }
  const notes: string[] = [];
  const layout = openTable(source, scorer(given), notes);
  const { header } = layout;
  const positions = chooseColumns(header, layout.line, given, notes);
  const { lines, columns: all, skipped } = layout.read([...header.keys()]);
  const rows = Array.from(lines, (line, i) => ({ line, cells: all.map(({ texts }) => texts[i]) }));
  const asColumn = ({ name, cells }: ReturnType<typeof readField>) => ({
    name,
    lines,
    texts: cells.map(({ text }) => text),
  });

  const column = (role: Role) => readField(rows, header, positions, role, notes);
  const timeColumns = (['start', 'end', 'at'] as const).filter((role) => role in positions).map(column);
  const { kind, times } = readTimes(timeColumns.map(asColumn), options, notes);
  const valueColumn = column('value');
  const values = readNumbers(asColumn(valueColumn), decimal, notes);
  const resources = 'resource' in positions ? column('resource').cells : undefined;

  const fields = [
    ...timeColumns.map((found, i) => ({ ...found, read: times[i].wall })),
    { ...valueColumn, read: values },
  ];
  for (const { role, name, cells, read } of fields) {
    const bad = cells.filter(({ text: cell }, i) => cell !== '' && Number.isNaN(read[i]));
    if (bad.length <= Math.max(2, MOST_UNREADABLE * cells.length) && (bad.length < cells.length || bad.length === 0))
      continue;
    const form =
      role === 'value'
        ? 'a number. Write values like 1234.50'
        : 'a time. Write times like 2026-03-01 14:00, with an offset such as +01:00 for a zone';
    throw invalid(
      `line ${bad[0].line}, column ${show(name)}`,
      `${show(bad[0].text)} is not ${form}, or name another column with --${role}-column.`,
    );
  }

  const zones = times.flatMap(({ offsets }) => offsets);
  const usualOffset = mostCommon(zones.filter((offset) => offset !== undefined));
  if (usualOffset !== undefined)
    notes.push("Times with a zone were compared as instants, and any without one were given the log's usual zone.");
  const instant = (which: number, row: number) =>
    times[which]?.wall[row] - (times[which]?.offsets[row] ?? usualOffset ?? 0);

  const requests: LoggedRequest[] = [];
  let undated = 0;
  rows.forEach(({ line }, i) => {
    const [start, written, at] = [instant(0, i), instant(1, i), instant(2, i)];
    // With one date for both, an earlier time of day is on the next day.
    const end = timeColumns[1].sharedDate && written < start ? written + DAY : written;
    const fault = fields.find(
      ({ role, cells, read }) => Number.isNaN(read[i]) && (role !== 'at' || cells[i].text !== ''),
    );
    const what = fault?.role === 'at' ? 'booking time' : fault?.role;
    let reason =
      fault && (fault.cells[i].text === '' ? `no ${what}` : `unreadable ${what}: ${show(fault.cells[i].text)}`);
    if (end <= start) reason ??= end === start ? 'no length' : 'ends before it starts';
    if (kind === 'date' && end >= NEVER) reason ??= 'no end';
    if (values[i] < 0) reason ??= 'negative value';
    if (resources?.[i].text === '') reason ??= 'no resource';
    if (reason) {
      skipped.push({ line, reason });
      return;
    }
    if (!(at < end) && times[2]) undated++;
    const resource = resources?.[i].text.normalize('NFC') ?? 'default';
    requests.push({
      line,
      at: at < end ? at : start,
      start,
      end,
      value: values[i],
      resource,
      offset: times[0].offsets[i] ?? usualOffset ?? 0,
    });
  });
  skipped.sort((a, b) => a.line - b.line);
  if (requests.length === 0)
    throw invalid(
      '',
      skipped.length > 0
        ? `No row can be used. The first is line ${skipped[0].line}: ${skipped[0].reason}.`
        : 'There are no rows below the header.',
    );
  if (undated > 0)
    notes.push(
      `Rows with no booking time, or one after their end, were taken as made when they start: ${formatCount(undated)}.`,
    );
  if (2 * requests.filter(({ value }) => value === 0).length > requests.length) {
    notes.push(
      `Most values in ${show(valueColumn.name)} are 0, and are never accepted. --value-column names another column.`,
    );
  }
  notes.push(
    ...cautions(
      rows,
      header,
      requests.map(({ resource }) => resource),
    ),
  );
  const columns = Object.fromEntries(
    Object.entries(positions).map(([role, position]) => [role, header[position]]),
  ) as unknown as Columns;
  const roles = Object.entries(columns).map(([role, name]) => ({
    role,
    columns: [name],
    rivals: [],
    option: `--${role}-column`,
  }));
  return { requests, times: kind, columns, skipped, notes, header, roles, warnings: [] };
}

/** As {@link readLog}, for any kind of file. */
export async function loadLog(source: Uint8Array | string, options: LogOptions = {}): Promise<LogReading> {
  return readLog(source, options);
}

/** As {@link previewLog}, for any kind of file. */
export async function loadPreview(source: Uint8Array | string): Promise<ReturnType<typeof previewLog>> {
  return previewLog(source);
}
