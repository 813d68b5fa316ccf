// Applies a merge, a part at a time, so that other writes get their turns. One that is cut short is finished by sending
// the export again.
import type { Batch } from '../batch';
import type { Engine } from '../engine';
import { type Entry, endOf, type RowState, stands } from '../records';
import { Refusal } from '../refusal';
import { inParts } from '../store/connection';
import { isSameStay, isSameUses, type Merge } from './merge';

/** Rows in one transaction: a few hundredths of a second. */
const ROWS_AT_ONCE = 200;

type Result = 'added' | 'changed' | 'moved' | 'outdated' | 'unchanged';

export interface ImportReport extends Omit<Merge, 'changes' | 'doubt' | 'learnt' | 'time'> {
  readonly added: number;
  readonly changed: number;
  readonly unchanged: number;
  /** The ids of the coming bookings that now have other dates, units or resources. */
  readonly moved: readonly string[];
  /** The ids of those whose rows were not applied, since a route has changed them since. */
  readonly outdated: readonly string[];
  /** The ids of the rows that were applied, are still to end, and pass the capacity. */
  readonly overbooked: readonly string[];
}

/** Whether a row shows a booking as it was before a route changed it. With its last row unknown, that must be assumed. */
function isOutOfDate(entry: Entry, row: RowState): boolean {
  if (row.status !== 'booked' || isSameStay(entry, row)) return false;
  return (entry.imported && !entry.imported.row) || Boolean(entry.former?.some((uses) => isSameUses(uses, row.uses)));
}

/** Only what differs from the last row is news, so a new total does not undo a move that was made through the routes. */
function applyRow(batch: Batch, row: Merge['changes'][number]): Result {
  const { now = -Infinity } = batch.state;
  const { imported } = row;
  const known = batch.entry(row.id);
  const last = known?.imported?.row;
  if (known && last && isSameStay(last, imported.row)) {
    if (last.value === row.value) return 'unchanged';
    batch.annotate({ ...known, value: row.value, imported });
    batch.note({ kind: 'import' }, known);
    return 'changed';
  }
  if (known && isOutOfDate(known, imported.row)) {
    batch.annotate({ ...known, imported });
    return 'outdated';
  }
  if (known && !last && isSameStay(known, imported.row) && known.value === row.value) {
    batch.annotate({ ...known, imported, former: undefined });
    return 'unchanged';
  }
  const { id, status, uses, value, at, offset, segment } = row;
  // The import that first shows a cancellation dates it, if the export does not.
  const cancelledAt =
    status === 'cancelled' ? (row.cancelledAt ?? (stands(known) ? batch.state.now : known?.cancelledAt)) : undefined;
  batch.put(
    { kind: 'import' },
    { id, status, uses, value, at, offset, segment, cancelledAt, imported, first: known?.first },
  );
  if (!known) return 'added';
  return stands(known) && status === 'booked' && endOf(known.uses) > now && !isSameUses(known.uses, uses)
    ? 'moved'
    : 'changed';
}

/** `forcing` says how to import an export that is doubted. With none, it is imported anyway. */
export async function applyMerge(
  engine: Engine,
  { changes, doubt, learnt, time, ...merge }: Merge,
  forcing?: string,
): Promise<ImportReport> {
  if (doubt && forcing) throw new Refusal(409, `${doubt} ${forcing}`);
  const ids: Record<Result, string[]> = { added: [], changed: [], moved: [], outdated: [], unchanged: [] };
  for (const part of inParts(changes, ROWS_AT_ONCE)) {
    const results = await engine.write(
      part.map(({ id }) => id),
      (batch) => part.map((row) => applyRow(batch, row)),
    );
    for (const [i, result] of results.entries()) ids[result].push(part[i].id);
  }
  if (learnt || time !== undefined)
    await engine.write([], (batch) => {
      const { setup, clock } = batch.state;
      const isLater = time !== undefined && time > (clock.time ?? -Infinity);
      batch.change({ kind: 'setup', setup: learnt ? { ...setup, learnt } : setup }, isLater ? { time } : clock);
    });
  const { ledger, now = -Infinity } = engine.state;
  const overbooked = changes
    .filter(({ status, uses }) => status === 'booked' && endOf(uses) > now && uses.some((use) => ledger.left(use) < 0))
    .map(({ id }) => id);
  const { moved, outdated } = ids;
  const added = ids.added.length;
  const changed = ids.changed.length + moved.length;
  return {
    ...merge,
    added,
    changed,
    unchanged: Math.max(merge.rows - added - changed, 0),
    moved,
    outdated,
    overbooked,
  };
}
