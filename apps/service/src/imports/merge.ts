// Matches the rows of an export to the entries, by booking code, and finds those that differ from the last import.
// It changes nothing: the writer checks each row again as it applies it.
import { formatCount, invalid } from '@prophet/core/internal/input';
import { type LoggedRequest, type LogReading, loadLog } from '@prophet/forecast';
import { isAddressable } from '../desk/bodies';
import { type Entry, endOf, type RowState, type Setup, type Span, startOf } from '../records';
import { digestOf, Store } from '../store';
import { type Imported, importedOf, type Skipped, usableRows } from './rows';

export interface Merge {
  readonly rows: number;
  readonly changes: readonly (Imported & { readonly id: string })[];
  /** The ids of coming bookings that an earlier export had, and this one lacks. */
  readonly missing: readonly string[];
  readonly skipped: readonly Skipped[];
  readonly unvalued: readonly number[];
  readonly warnings: readonly string[];
  /** Why it seems to be another business's export, if it does. */
  readonly doubt?: string;
}

/** An export is doubted when it has this many stays that the last one would have had too, and most are unknown. */
const LEAST_EVIDENCE = 20;

const stayKey = (uses: readonly Span[]) => JSON.stringify(uses.map(({ resource, from, to }) => [resource, from, to]));

export const isSameRow = (a: RowState, b: RowState): boolean =>
  a.status === b.status &&
  a.value === b.value &&
  stayKey(a.uses) === stayKey(b.uses) &&
  a.uses.every(({ units = 1 }, i) => units === (b.uses[i].units ?? 1));

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A booking that was made through the routes has its id for a code. Rows with no code all have the empty one. */
const codeOf = (entry: Entry) => (entry.imported ? (entry.imported.code ?? '') : entry.id);

type Side = Imported | Entry;
const lastRow = (side: Side) => side.imported?.row ?? side;

/** From the surest to the weakest. Rows with a code are then paired in order, and those with none are not. */
const LIKENESSES: ((side: Side) => string)[] = [
  (side) => `${stayKey(lastRow(side).uses)} ${side.at} ${lastRow(side).status} ${lastRow(side).value}`,
  (side) => `${stayKey(lastRow(side).uses)} ${side.at}`,
  (side) => stayKey(lastRow(side).uses),
];

/** Pairs the rows of one code with its entries, and returns the entries that are left over. */
function pair(rows: readonly Imported[], entries: readonly Entry[], hasCode: boolean, pairs: Map<Imported, Entry>) {
  const left = new Set(entries);
  for (const likeness of hasCode ? [...LIKENESSES, () => ''] : LIKENESSES) {
    if (left.size === 0) break;
    const alike = groupBy(left, likeness);
    for (const row of rows) {
      const entry = pairs.has(row) ? undefined : alike.get(likeness(row))?.shift();
      if (!entry) continue;
      pairs.set(row, entry);
      left.delete(entry);
    }
  }
  return left;
}

/** Another export of the same business has the same past. Codes alone prove nothing, since many systems count from 1. */
function doubtOf(rows: readonly Imported[], entries: readonly Entry[], pairs: Map<Imported, Entry>, now: number) {
  const past = entries.filter(({ imported, uses }) => imported && startOf(uses) < now);
  const from = past.reduce((first, { uses }) => Math.min(first, startOf(uses)), Infinity);
  const to = past.reduce((last, { at = -Infinity }) => Math.max(last, at), -Infinity);
  const evidence = rows.filter((row) => pairs.has(row) || (from <= startOf(row.uses) && startOf(row.uses) < to));
  const known = evidence.filter((row) => {
    const entry = pairs.get(row);
    return entry && (!entry.imported || entry.at === row.at || stayKey(lastRow(entry).uses) === stayKey(row.uses));
  });
  if (evidence.length < LEAST_EVIDENCE || 2 * known.length >= evidence.length) return undefined;
  return `This seems to be the export of another business: the database should know ${formatCount(evidence.length)} of its rows, and knows ${formatCount(known.length)}.`;
}

/** An id that is not taken: the row's code, or else its line. */
export function freeId({ id: code, line }: LoggedRequest, taken: Set<string>): string {
  let id = code && isAddressable(`${code} (line ${line})`) && isAddressable(code) ? code : `line ${line}`;
  const first = id;
  for (let copy = 1; taken.has(id); copy++) id = `${first} (line ${line}${copy > 1 ? `, ${copy}` : ''})`;
  taken.add(id);
  return id;
}

export async function findMerge(
  log: LogReading,
  store: Store,
  setup: Setup,
  now: number,
  asOf?: number,
): Promise<Merge> {
  if (log.times !== setup.times)
    throw invalid('', `The export's times are ${log.times}s, but the service's are ${setup.times}s.`);
  const entries: Entry[] = [];
  const erased = await store.transaction('reader', async () => {
    for await (const page of store.pages()) entries.push(...page);
    return store.erasedDigests();
  });
  const { rows: requests, ...account } = usableRows(log, setup, asOf);
  const rows = requests.map(importedOf);
  const entriesByCode = groupBy(entries, codeOf);
  const pairs = new Map<Imported, Entry>();
  const changes: Merge['changes'][number][] = [];
  const hasSkipped = account.skipped.length > 0;
  const firstStart = requests.reduce((first, { start }) => Math.min(first, start), Infinity);
  const lastStart = requests.reduce((last, { start }) => Math.max(last, start), -Infinity);
  const isComing = ({ status, uses }: RowState | Entry) => status === 'booked' && endOf(uses) > now;
  const unmatched = new Set(entries.filter((entry) => entry.imported && isComing(entry)));

  for (const [code, own] of groupBy(rows, ({ imported }) => imported.code ?? '')) {
    for (const entry of pair(own, entriesByCode.get(code) ?? [], code !== '', pairs)) {
      const row = entry.imported?.row;
      const isCovered = row && firstStart <= startOf(row.uses) && startOf(row.uses) <= lastStart;
      // A booking that now has fewer rows has given up a room, unless that row could not be read.
      if (code === '' || !isCovered || !isComing(row) || hasSkipped) continue;
      const cancelled = { ...row, status: 'cancelled' } as const;
      changes.push({ ...entry, ...cancelled, imported: { ...entry.imported, row: cancelled } });
      unmatched.delete(entry);
    }
  }

  const isErased = ({ imported }: Imported) => erased.size > 0 && erased.has(digestOf(imported.code, imported.row));
  const taken = new Set(entries.map(({ id }) => id));
  rows.forEach((row, i) => {
    const entry = pairs.get(row);
    const last = entry?.imported?.row;
    if (entry) unmatched.delete(entry);
    if (last ? isSameRow(last, row.imported.row) : !entry && isErased(row)) return;
    changes.push({ ...row, id: entry?.id ?? freeId(requests[i], taken) });
  });
  const uncoded =
    'The export has no booking codes, so rows are matched by their dates. A stay that has moved counts as new, and its old dates stay booked.';
  return {
    ...account,
    rows: rows.length,
    changes,
    missing: Array.from(unmatched, ({ id }) => id),
    warnings: [...log.warnings, ...(requests.some(({ id }) => id) || entries.length === 0 ? [] : [uncoded])],
    doubt: doubtOf(rows, entries, pairs, now),
  };
}

/** The same from the bytes of a file, for a process of its own. */
export async function readExport(order: { db: string; setup: Setup; now: number; bytes: Uint8Array }): Promise<Merge> {
  const log = await loadLog(order.bytes, order.setup.reading);
  const store = await Store.at(order.db);
  return findMerge(log, store, order.setup, order.now).finally(() => store.close());
}
