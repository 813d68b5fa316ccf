// The tables. docs/service.md says what each is for.
import { createHash } from 'node:crypto';
import { invalid } from '@prophet/core/internal/input';
import {
  type Capacity,
  changesState,
  type Entry,
  type EntryEvent,
  type Event,
  type EventHead,
  type Plan,
  type RowState,
  type Setup,
  type Span,
} from '../records';
import { Connection, driverFor, inParts, marks } from './connection';
import type { Row, Temper, Value } from './driver';

export { StoreError } from './connection';

export const VERSION = 2;
const STRETCH = 'resource TEXT NOT NULL, starts DOUBLE PRECISION, ends DOUBLE PRECISION';
export const TABLES = [
  `CREATE TABLE prophet_events (seq BIGINT PRIMARY KEY, kind TEXT NOT NULL, replay INTEGER NOT NULL, data TEXT NOT NULL,
     stamp TEXT NOT NULL, position BIGINT)`,
  'CREATE INDEX prophet_replay ON prophet_events (seq) WHERE replay = 1',
  'CREATE INDEX prophet_later_events ON prophet_events (position) WHERE position <> seq',
  `CREATE TABLE prophet_entries (id TEXT PRIMARY KEY, position BIGINT NOT NULL UNIQUE, status TEXT NOT NULL,
     data TEXT NOT NULL, value DOUBLE PRECISION NOT NULL)`,
  'CREATE INDEX prophet_statuses ON prophet_entries (status, position)',
  `CREATE TABLE prophet_uses (position BIGINT NOT NULL, ${STRETCH}, units BIGINT NOT NULL)`,
  'CREATE INDEX prophet_uses_of_entries ON prophet_uses (position)',
  `CREATE TABLE prophet_capacities (${STRETCH}, capacity BIGINT NOT NULL)`,
  'CREATE TABLE prophet_erased (digest TEXT PRIMARY KEY)',
  'CREATE TABLE IF NOT EXISTS prophet_plans (seq BIGINT PRIMARY KEY, data TEXT NOT NULL, policy TEXT NOT NULL)',
  'CREATE TABLE IF NOT EXISTS prophet_setup (version INTEGER NOT NULL, data TEXT NOT NULL)',
];

/** Rows in one reading. More save round trips, and keep other requests waiting longer. */
export const ROWS_READ = 2000;
/** PostgreSQL cannot index long text, so a longer id is kept by its hash. */
const LONG_ID = 200;

const hashOf = (text: string) => createHash('sha256').update(text).digest('hex');
/** As JSON, since PostgreSQL's text cannot hold every string. */
const keyOf = (id: string) => (id.length > LONG_ID ? hashOf(JSON.stringify(id)) : JSON.stringify(id));
/** A name as it is, so that people can query it, unless only JSON can hold it. */
const nameOf = (resource: string) => (/^"|[\p{Cc}\p{Cs}]/u.test(resource) ? JSON.stringify(resource) : resource);

const stretchColumns = ({ resource, from, to }: Span): Value[] => [nameOf(resource), from ?? null, to ?? null];
const stretchOf = ({ resource, starts, ends }: Row): Span => ({
  resource: (resource as string).startsWith('"') ? JSON.parse(resource as string) : resource,
  from: (starts as number | null) ?? undefined,
  to: (ends as number | null) ?? undefined,
});

/** All that is kept of an erased row, so that the next import does not bring it back. With no code, more must agree. */
export const digestOf = (code: string | undefined, { uses, value }: Omit<RowState, 'status'>, at?: number): string =>
  hashOf(JSON.stringify([code ?? [at, value], uses.map(({ resource, from, to }) => [resource, from, to])]));

/** Which entries to read: those after a position, with a status, and with a use of a resource that meets [from, to). */
export interface Filter extends Partial<Omit<Span, 'units'>> {
  readonly after?: number;
  readonly status?: Entry['status'];
}

export class Store extends Connection {
  static async at(db: string, temper: Temper = 'patient'): Promise<Store> {
    return new Store(await driverFor(db, temper));
  }

  /** The version of the schema, or undefined for a database that has not been made. */
  async version(): Promise<number | undefined> {
    if (!(await this.hasTable('prophet_setup'))) return undefined;
    const [row] = await this.query('SELECT version FROM prophet_setup');
    if (Number(row?.version) > VERSION)
      throw invalid(
        '--db',
        `${this.name} has version ${row.version} of the schema, which needs a newer release of Prophet.`,
      );
    return row && Number(row.version);
  }

  async currentSetup(): Promise<Setup> {
    return (await this.data<Setup>('SELECT data FROM prophet_setup'))[0];
  }

  async replaceSetup(setup: Setup): Promise<void> {
    await this.query('DELETE FROM prophet_setup');
    await this.insert('prophet_setup', [[VERSION, JSON.stringify(setup)]]);
  }

  /** A number that is taken fails the transaction, so no event is ever decided from a stale state. */
  append(events: readonly Event[]): Promise<void> {
    const columnsOf = (event: Event) => {
      const position = 'position' in event ? event.position : null;
      return [event.seq, event.kind, +changesState(event), JSON.stringify(event), event.stamp, position];
    };
    return this.insert('prophet_events', events.map(columnsOf));
  }

  async lastEvent(): Promise<Event> {
    return (await this.data<Event>('SELECT data FROM prophet_events ORDER BY seq DESC LIMIT 1'))[0];
  }

  /** The next events that change the state, in order. */
  eventsAfter(seq: number): Promise<Event[]> {
    return this.data(
      `SELECT data FROM prophet_events WHERE replay = 1 AND seq > ? ORDER BY seq LIMIT ${ROWS_READ}`,
      seq,
    );
  }

  /**
   * The same, and with the last of them the last event of all, for its time. Undefined when the database no longer has
   * the given event.
   */
  async eventsSince({ seq, stamp }: EventHead): Promise<Event[] | undefined> {
    const rows = await this.query(
      `SELECT NULL AS data FROM prophet_events WHERE seq = ? AND stamp = ?
       UNION ALL SELECT data FROM (SELECT data FROM prophet_events WHERE replay = 1 AND seq > ? ORDER BY seq LIMIT ${ROWS_READ}) AS needed
       UNION ALL SELECT data FROM prophet_events WHERE replay = 0 AND seq > ? AND seq = (SELECT max(seq) FROM prophet_events)`,
      seq,
      stamp,
      seq,
      seq,
    );
    if (!rows.some(({ data }) => data === null)) return undefined;
    const events = rows.flatMap(({ data }) => (data === null ? [] : (JSON.parse(data as string) as Event)));
    return events.sort((a, b) => a.seq - b.seq).slice(0, ROWS_READ);
  }

  latestDecisions(count: number): Promise<Extract<Event, { decision: object }>[]> {
    const sql = "SELECT data FROM prophet_events WHERE kind IN ('request', 'change') ORDER BY seq DESC LIMIT ?";
    return this.data(sql, count);
  }

  async entries(ids: readonly string[]): Promise<Map<string, Entry>> {
    const found = new Map<string, Entry>();
    for (const keys of inParts(ids.map(keyOf))) {
      const sql = `SELECT data FROM prophet_entries WHERE id IN (${marks(keys.length)})`;
      for (const entry of await this.data<Entry>(sql, ...keys)) found.set(entry.id, entry);
    }
    return found;
  }

  /** The ids of the further rows of a booking code, which begin with that code. */
  async furtherRowsOf(code: string): Promise<string[]> {
    const head = JSON.stringify(`${code} (line `).slice(0, -1);
    const sql = 'SELECT data FROM prophet_entries WHERE substr(id, 1, ?) = ? OR substr(id, 1, 1) <> ?';
    const entries = await this.data<Entry>(sql, [...head].length, head, '"');
    return entries.filter(({ id, imported }) => id !== code && imported?.code === code).map(({ id }) => id);
  }

  async entriesAt(positions: readonly number[]): Promise<Entry[]> {
    const sql = `SELECT data FROM prophet_entries WHERE position IN (${marks(positions.length)}) ORDER BY position`;
    return positions.length > 0 ? this.data(sql, ...positions) : [];
  }

  /** Entries in order of position. */
  page({ after = -Number.MAX_SAFE_INTEGER, status, resource, from, to }: Filter, count = ROWS_READ): Promise<Entry[]> {
    const tests: [sql: string, value: Value | undefined][] = [
      ['u.resource = ?', resource === undefined ? undefined : nameOf(resource)],
      ['(u.ends IS NULL OR u.ends > ?)', from],
      ['(u.starts IS NULL OR u.starts < ?)', to],
    ];
    const ofUse = tests.filter(([, value]) => value !== undefined);
    const using = `EXISTS (SELECT 1 FROM prophet_uses u WHERE u.position = e.position AND ${ofUse.map(([sql]) => sql).join(' AND ')})`;
    const where = ['position > ?', ...(status ? ['status = ?'] : []), ...(ofUse.length > 0 ? [using] : [])];
    const values = [after, ...(status ? [status] : []), ...ofUse.map(([, value]) => value as Value), count];
    return this.data(
      `SELECT data FROM prophet_entries e WHERE ${where.join(' AND ')} ORDER BY position LIMIT ?`,
      ...values,
    );
  }

  async *pages(filter: Filter = {}): AsyncIterable<Entry[]> {
    for (let page = await this.page(filter); page.length > 0; ) {
      yield page;
      page = page.length < ROWS_READ ? [] : await this.page({ ...filter, after: page[page.length - 1].position });
    }
  }

  /** Stores entries and their uses. Those with a position below `firstNew` may have been stored before. */
  async putEntries(entries: readonly Entry[], firstNew = -Infinity): Promise<void> {
    for (const old of inParts(entries.flatMap(({ position }) => (position < firstNew ? position : []))))
      await this.query(`DELETE FROM prophet_uses WHERE position IN (${marks(old.length)})`, ...old);
    await this.insert(
      'prophet_entries',
      entries.map((entry) => [keyOf(entry.id), entry.position, entry.status, JSON.stringify(entry), entry.value]),
      'ON CONFLICT (id) DO UPDATE SET status = excluded.status, data = excluded.data, value = excluded.value',
    );
    await this.insert(
      'prophet_uses',
      entries.flatMap(({ position, uses }) => uses.map((use) => [position, ...stretchColumns(use), use.units ?? 1])),
    );
  }

  /** Removes an entry, and takes its id, its values and its answers out of the events. */
  async erase(entry: Entry): Promise<void> {
    const { id, position, at, imported } = entry;
    await this.query('DELETE FROM prophet_entries WHERE position = ?', position);
    await this.query('DELETE FROM prophet_uses WHERE position = ?', position);
    const digest = digestOf(imported ? imported.code : id, imported?.row ?? entry, at);
    await this.insert('prophet_erased', [[digest]], 'ON CONFLICT (digest) DO NOTHING');
    const events = await this.data<EntryEvent>(
      'SELECT data FROM prophet_events WHERE seq = ? UNION ALL SELECT data FROM prophet_events WHERE position = ? AND position <> seq',
      position,
      position,
    );
    for (const event of events) {
      if (!('decision' in event)) continue;
      const { decision: _, offer: __, ...rest } = event;
      const data = JSON.stringify({ ...rest, kind: 'erased' });
      await this.query("UPDATE prophet_events SET kind = 'erased', data = ? WHERE seq = ?", data, event.seq);
    }
  }

  async erasedDigests(): Promise<Set<string>> {
    return new Set((await this.query('SELECT digest FROM prophet_erased')).map(({ digest }) => digest as string));
  }

  /** What the bookings and the holds take, summed over each stretch. */
  async unitsTaken(): Promise<Span[]> {
    const rows = await this.query(
      `SELECT resource, starts, ends, sum(units) AS units FROM prophet_entries e JOIN prophet_uses u ON u.position = e.position
       WHERE status IN ('booked', 'held') GROUP BY resource, starts, ends ORDER BY starts`,
    );
    return rows.map((row) => ({ ...stretchOf(row), units: Number(row.units) }));
  }

  /** They do not overlap. */
  async capacities(): Promise<Capacity[]> {
    const rows = await this.query('SELECT resource, starts, ends, capacity FROM prophet_capacities');
    return rows.map((row) => ({ ...stretchOf(row), capacity: Number(row.capacity) }));
  }

  async replaceCapacities(capacities: readonly Capacity[]): Promise<void> {
    await this.query('DELETE FROM prophet_capacities');
    await this.insert(
      'prophet_capacities',
      capacities.map((stretch) => [...stretchColumns(stretch), stretch.capacity]),
    );
  }

  async plan(): Promise<Plan | undefined> {
    const [row] = await this.query('SELECT data, policy FROM prophet_plans');
    return row && { ...JSON.parse(row.data as string), policy: row.policy };
  }

  /** Only the plan in force is kept. */
  async replacePlan({ policy, ...plan }: Plan): Promise<void> {
    await this.query('DELETE FROM prophet_plans');
    await this.insert('prophet_plans', [[plan.seq, JSON.stringify(plan), policy]]);
  }
}
