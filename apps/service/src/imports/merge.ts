// Matches the rows of an export to the entries, by booking code, and finds those that differ from the last import.
// It changes nothing: the writer checks each row again as it applies it.
import { choices, formatCount, invalid } from '@prophet/core/internal/input';
import { type LoggedRequest, type LogReading, loadLog } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import { BELIEVED_DAYS } from '../clock';
import { isAddressable } from '../desk/bodies';
import { type Entry, endOf, type RowState, type Setup, type Span, startOf } from '../records';
import { digestOf, Store } from '../store';
import { Times } from '../times';
import { learntFrom, readAsBefore } from './reading';
import { endOfBookings, type Imported, importedOf, type Skipped, usableRows } from './rows';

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
  /** What it settled, for a database that has had no export yet. */
  readonly learnt?: Setup['learnt'];
  /** The time to which it moves a replay's clock. */
  readonly time?: number;
}

/** An export is doubted when it has this many stays that the last one would have had too, and most are unknown. */
const LEAST_EVIDENCE = 20;

const stayKey = (uses: readonly Span[]) => JSON.stringify(uses.map(({ resource, from, to }) => [resource, from, to]));

export const isSameUses = (a: readonly Span[], b: readonly Span[]): boolean =>
  stayKey(a) === stayKey(b) && a.every(({ units = 1 }, i) => units === (b[i].units ?? 1));

export const isSameStay = (a: Pick<Entry, 'status' | 'uses'>, b: RowState): boolean =>
  a.status === b.status && isSameUses(a.uses, b.uses);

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

type Likeness = (side: Side) => string;
const alikeIn =
  (more: (side: Side) => unknown[]): Likeness =>
  (side) =>
    JSON.stringify([stayKey(lastRow(side).uses), ...more(side)]);

/**
 * From the surest to the weakest. Rows with a code are at last paired in order. With none, the same dates may be another
 * guest's, so the booking time or the value must agree too, if the export has booking times.
 */
const likenessesFor = (hasCode: boolean, hasBookingTimes: boolean): Likeness[] => [
  alikeIn((side) => [side.at, lastRow(side).status, lastRow(side).value]),
  alikeIn((side) => [side.at]),
  alikeIn((side) => (hasCode || !hasBookingTimes ? [] : [lastRow(side).value])),
  ...(hasCode ? [() => ''] : []),
];

/** Pairs the rows of one code with its entries, and returns the entries that are left over. */
function pair(
  rows: readonly Imported[],
  entries: readonly Entry[],
  likenesses: Likeness[],
  pairs: Map<Imported, Entry>,
) {
  const left = new Set(entries);
  for (const likeness of likenesses) {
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

/** A replay follows an export to the end of its bookings, or their demand would count both as booked and as still to come. */
function clockAfter(log: LogReading, setup: Setup, now: number): { time?: number; warning?: string } {
  if (setup.clock !== 'replay' || log.columns.at === undefined || log.requests.length === 0) return {};
  const time = endOfBookings(log, setup.planning?.cycle);
  if (time <= now + setup.day) return {};
  if (time <= now + (BELIEVED_DAYS + 1) * setup.day) return { time };
  const end = new Times(setup).write(time);
  return {
    warning: `The export's bookings go on until ${end}, far ahead of the replay's time, so prices will be too high. Restart with --now ${end}.`,
  };
}

export async function findMerge(
  log: LogReading,
  store: Store,
  setup: Setup,
  now: number,
  asOf?: number,
): Promise<Merge> {
  if (log.requests.length + (log.blocks?.length ?? 0) > 0 && log.times !== setup.times)
    throw invalid('', `The export's times are ${log.times}s, but the service's are ${setup.times}s.`);
  const entries: Entry[] = [];
  const erased = await store.transaction('reader', async () => {
    for await (const page of store.pages()) entries.push(...page);
    return store.erasedDigests();
  });
  const { rows: requests, ...account } = usableRows(log, setup, asOf);
  if (requests.length === 0 && account.skipped.length > 0 && asOf === undefined) {
    const [{ line, reason }] = account.skipped;
    throw invalid('', `No row can be held. The first is line ${line}: ${reason}.`);
  }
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
    const likenesses = likenessesFor(code !== '', log.columns.at !== undefined);
    for (const entry of pair(own, entriesByCode.get(code) ?? [], likenesses, pairs)) {
      const row = entry.imported?.row;
      const isCovered = row && firstStart <= startOf(row.uses) && startOf(row.uses) <= lastStart;
      // A booking that now has fewer rows has given up a room, unless that row could not be read.
      if (code === '' || !isCovered || !isComing(row) || hasSkipped) continue;
      const cancelled = { ...row, status: 'cancelled' } as const;
      changes.push({ ...entry, ...cancelled, imported: { ...entry.imported, row: cancelled } });
      unmatched.delete(entry);
    }
  }

  const dropped = changes.map(({ id }) => id);
  // One erasure stands for one row. Another like it is another guest's.
  const isErased = ({ imported, at }: Imported) =>
    erased.size > 0 && erased.delete(digestOf(imported.code, imported.row, at));
  const taken = new Set(entries.map(({ id }) => id));
  const unvalued = new Set(account.unvalued);
  rows.forEach((given, i) => {
    const entry = pairs.get(given);
    const last = entry?.imported?.row;
    if (entry) unmatched.delete(entry);
    // A blank never replaces a value.
    const row =
      entry && unvalued.has(requests[i].line) ? importedOf({ ...requests[i], value: lastRow(entry).value }) : given;
    if (last ? isSameStay(last, row.imported.row) && last.value === row.value : !entry && isErased(row)) return;
    changes.push({ ...row, id: entry?.id ?? freeId(requests[i], taken) });
  });
  const fewer = `Bookings that were cancelled, since their code has fewer rows than before: ${choices(dropped)}. An export must hold every row of a code.`;
  const uncoded =
    'The export has no booking codes, so rows are matched by their dates. A stay that has moved counts as new, and its old dates stay booked.';
  const { time, warning } = asOf === undefined && changes.length > 0 ? clockAfter(log, setup, now) : {};
  return {
    ...account,
    time,
    rows: rows.length,
    changes,
    missing: Array.from(unmatched, ({ id }) => id),
    warnings: [
      ...log.warnings.map(withFlags),
      ...(warning ? [warning] : []),
      ...(dropped.length > 0 ? [fewer] : []),
      ...(entries.length > 0 && requests.length > 0 && !requests.some(({ id }) => id) ? [uncoded] : []),
    ],
    learnt: setup.learnt ? undefined : learntFrom(log),
    doubt: doubtOf(rows, entries, pairs, now),
  };
}

/** The same from the bytes of a file, for a process of its own. */
export async function readExport(order: { db: string; setup: Setup; now: number; bytes: Uint8Array }): Promise<Merge> {
  const log = await readAsBefore((options) => loadLog(order.bytes, options), order.setup);
  const store = await Store.at(order.db);
  return findMerge(log, store, order.setup, order.now).finally(() => store.close());
}
