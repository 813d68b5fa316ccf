// Applies a merge, a part at a time, so that other writes get their turns. One that is cut short is finished by sending
// the export again.
import type { Use } from '@prophet/core';
import type { Batch } from '../batch';
import type { Engine } from '../engine';
import { type Entry, endOf, type RowState, stands } from '../records';
import { Refusal } from '../refusal';
import type { State } from '../state';
import { inParts } from '../store/connection';
import { isSameRow, type Merge } from './merge';

/** Rows in one transaction: a few hundredths of a second. */
const ROWS_AT_ONCE = 200;

type Result = 'added' | 'changed' | 'unchanged';

export interface ImportReport extends Omit<Merge, 'changes' | 'doubt'>, Record<Result, number> {
  /** The ids of the rows that were applied, are still to end, and pass the capacity. */
  readonly overbooked: readonly string[];
}

/** Whether a row shows a booking that was made through the routes as it was before they changed it. */
function isOutOfDate({ times }: State, entry: Entry, row: RowState): boolean {
  const { uses } = (entry.first?.body ?? {}) as { uses?: readonly Use[] };
  if (!uses || entry.status === 'refused') return false;
  const spans = uses.map((use) => ({ ...use, from: times.readIf(use.from, ''), to: times.readIf(use.to, '') }));
  const first = { status: 'booked', uses: spans, value: row.value } as const;
  return isSameRow(first, row) && !isSameRow(first, { ...(entry as RowState), value: row.value });
}

/** Whether a row tells of something new. With no earlier row to compare it with, a change through the routes stands. */
function isNews(state: State, entry: Entry, row: RowState): boolean {
  const { imported } = entry;
  if (imported?.row) return !isSameRow(imported.row, row);
  if (imported) return row.status !== 'booked';
  return !isSameRow(entry as RowState, row) && !isOutOfDate(state, entry, row);
}

function applyRow(batch: Batch, row: Merge['changes'][number]): Result {
  const { state } = batch;
  const { imported } = row;
  const known = batch.entry(row.id);
  if (known && !isNews(state, known, imported.row)) {
    batch.annotate({ ...known, imported });
    return 'unchanged';
  }
  const { id, status, uses, value, at, offset, segment } = row;
  // The import that first shows a cancellation dates it, if the export does not.
  const cancelledAt =
    status === 'cancelled' ? (row.cancelledAt ?? (stands(known) ? state.now : known?.cancelledAt)) : undefined;
  batch.put(
    { kind: 'import' },
    { id, status, uses, value, at, offset, segment, cancelledAt, imported, first: known?.first },
  );
  return known ? 'changed' : 'added';
}

/** `forcing` says how to import an export that is doubted. With none, it is imported anyway. */
export async function applyMerge(
  engine: Engine,
  { changes, doubt, ...merge }: Merge,
  forcing?: string,
): Promise<ImportReport> {
  if (doubt && forcing) throw new Refusal(409, `${doubt} ${forcing}`);
  const counts = { added: 0, changed: 0, unchanged: 0 };
  for (const part of inParts(changes, ROWS_AT_ONCE)) {
    const ids = part.map(({ id }) => id);
    for (const result of await engine.write(ids, (batch) => part.map((row) => applyRow(batch, row)))) counts[result]++;
  }
  const { ledger, now = -Infinity } = engine.state;
  const overbooked = changes
    .filter(({ status, uses }) => status === 'booked' && endOf(uses) > now && uses.some((use) => ledger.left(use) < 0))
    .map(({ id }) => id);
  const { added, changed } = counts;
  return { ...merge, added, changed, unchanged: Math.max(merge.rows - added - changed, 0), overbooked };
}
