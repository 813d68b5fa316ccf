import { formatCount, invalid, parseIso } from '@prophet/core/internal/input';
import { type Columns, type LogOptions, option } from '../base/options';
import { chooseRoles, headerScorer } from '../columns';
import { meetsAll, parseConditions } from '../columns/conditions';
import { positionsRead } from '../columns/roles';
import { settingsOf } from '../columns/settings';
import { loadTable, openTable } from '../file';
import type { Table } from '../file/table';
import { dateUndated, withoutRepeats } from './blocks';
import { addCautions, checkCurrency, mainReason } from './cautions';
import { checkReading } from './checks';
import { readFields } from './fields';
import { mergeResources } from './merges';
import { checkLogOptions } from './options';
import { readOutcomes } from './outcomes';
import { type Account, readRequests } from './requests';
import { readSpans } from './spans';
import type { LogReading } from './types';

function preview(table: Table): ReturnType<typeof previewLog> {
  return { header: table.header, columns: chooseRoles(table, table.sample, {}).roles.described };
}

function read(table: Table, options: LogOptions, notes: string[]): LogReading {
  const { header } = table;
  const where = parseConditions(options.where, header, 'where');
  const [cancelled, blocked, served] = (['cancelled', 'blocked', 'served'] as const).map((name) =>
    parseConditions(options[name], header, name),
  );
  const meets = meetsAll(where);
  const sample = table.sample.filter((row) => meets((position) => row[position] ?? ''));
  const { roles, choice } = chooseRoles(table, sample.length > 0 ? sample : table.sample, options);
  choice.refuseFaults();
  if (!roles.resource && options.merge?.some(Boolean))
    throw invalid(option('merge'), `it names resources, but no column does. Add ${option('columns.resource')}.`);
  notes.push(...choice.notes);
  const { warnings } = choice;

  const fields = readFields(
    table,
    [...positionsRead(roles), ...[...cancelled, ...blocked, ...served].map(({ position }) => position)],
    where,
    notes,
  );
  const skipped = [...fields.skipped];
  const rows = fields.lines.length + skipped.length;
  if (rows === 0 && !options.isUpdate) throw invalid('', 'There are no rows below the header.');
  checkCurrency(fields, roles);
  const spans = readSpans(fields, roles, options, notes);
  const outcomes = readOutcomes(
    fields,
    roles,
    { cancelled, blocked, served },
    !options.cancelled?.includes(''),
    warnings,
  );
  const account: Account = { notes, warnings, skipped, blocks: [] };
  const requests = readRequests(fields, roles, spans, outcomes, options, account);
  skipped.sort((a, b) => a.line - b.line);
  if (requests.length === 0 && !options.isUpdate) {
    const [{ line, reason }] = skipped;
    throw invalid('', `No row can be used. The first is line ${line}: ${reason}. ${mainReason(skipped).cure}`);
  }
  const blocks = withoutRepeats(account.blocks, requests, roles);
  const unmerged = mergeResources([requests, blocks], options.merge);
  if (!options.isUpdate) notes.push(...unmerged);
  dateUndated([requests, blocks], roles, table.exported === undefined ? undefined : parseIso(table.exported), notes);
  if (requests.length > 0) addCautions(requests, rows, roles, account);
  warnings.push(...checkReading({ requests, times: spans.kind }, roles));
  if (blocks.length > 0)
    notes.push(`Skipped rows that are no sale, and hold their units all the same: ${formatCount(blocks.length)}.`);

  const { timeZone, timeUnit } = options;
  return {
    requests,
    ...(blocks.length > 0 && { blocks }),
    times: spans.kind,
    // With no fault, the start, the end and the value all have columns.
    columns: roles.described as Columns,
    skipped,
    notes: [...new Set(notes)],
    ...(timeZone && { timeZone }),
    ...(timeUnit && { timeUnit }),
    header,
    roles: choice.roles,
    ...(outcomes.status && { status: outcomes.status }),
    ...(roles.suggested && { suggestedResource: roles.suggested }),
    warnings,
    settings: settingsOf(choice, roles),
  };
}

/** The header of a log and the columns that it suggests, for a form in which the user confirms them. */
export function previewLog(source: Uint8Array | string): { header: readonly string[]; columns: Partial<Columns> } {
  return preview(openTable(source, headerScorer({}), []));
}

/** As {@link previewLog}, and also for an `.xlsx` workbook. */
export async function loadPreview(source: Uint8Array | string): Promise<ReturnType<typeof previewLog>> {
  return preview(await loadTable(source, headerScorer({}), []));
}

/**
 * Reads a log of past requests from the bytes or the text of a CSV, JSON, JSON Lines or iCalendar file. Columns are
 * chosen by their headers and their cells, an ambiguous form is settled from its whole column, and the machine's zone
 * and locale change nothing.
 * @throws {@link ProphetError} naming the line and the option, when the file does not settle how it is to be read.
 */
export function readLog(source: Uint8Array | string, options: LogOptions = {}): LogReading {
  const checked = checkLogOptions(options);
  const notes: string[] = [];
  return read(openTable(source, headerScorer(checked), notes), checked, notes);
}

/** As {@link readLog}, and also for an `.xlsx` workbook. */
export async function loadLog(source: Uint8Array | string, options: LogOptions = {}): Promise<LogReading> {
  const checked = checkLogOptions(options);
  const notes: string[] = [];
  return read(await loadTable(source, headerScorer(checked), notes, checked.sheet), checked, notes);
}
