// The tables, in SQL that both databases share.
import { createHash } from 'node:crypto';
import { invalid } from '@prophet/core/internal/input';
import type { Entry, Event, Plan, Setup } from '../records';
import { messageOf } from '../refusal';
import type { Driver, Row } from './driver';

const VERSION = 1;
const TABLES = [
  'CREATE TABLE prophet_events (seq BIGINT PRIMARY KEY, kind TEXT NOT NULL, replay INTEGER NOT NULL, data TEXT NOT NULL)',
  'CREATE INDEX prophet_replay ON prophet_events (seq) WHERE replay = 1',
  'CREATE TABLE prophet_entries (id TEXT PRIMARY KEY, position BIGINT NOT NULL UNIQUE, status TEXT NOT NULL, data TEXT NOT NULL)',
  'CREATE TABLE prophet_plans (seq BIGINT PRIMARY KEY, data TEXT NOT NULL, policy TEXT NOT NULL)',
];

/** Rows in one statement, and in one reading. More save round trips, and keep other requests waiting longer. */
const ROWS_WRITTEN = 100;
export const ROWS_READ = 5000;
/** PostgreSQL cannot index long text, so a longer id is kept by its hash. */
const LONG_ID = 200;

/** The database could not be reached or written. */
export class StoreError extends Error {}

/** As JSON, since PostgreSQL's text cannot hold every string. */
const keyOf = (id: string) =>
  id.length > LONG_ID ? createHash('sha256').update(JSON.stringify(id)).digest('hex') : JSON.stringify(id);
const parsed = <Data>(rows: Row[]) => rows.map(({ data }) => JSON.parse(data as string) as Data);
const marks = (count: number, mark = '?') => new Array(count).fill(mark).join();

export class Store {
  private constructor(private readonly driver: Driver) {}

  /** A path, or a `postgres://` URL. Nothing is opened until it is needed. */
  static async at(db: string): Promise<Store> {
    if (/^postgres(ql)?:/i.test(db)) return new Store((await import('./postgres')).postgres(db));
    if (/^[a-z][\w+.-]+:|^:|^$/i.test(db)) throw invalid('--db', 'expected the path of a file, or a postgres:// URL.');
    return new Store((await import('./sqlite')).sqlite(db));
  }

  get name(): string {
    return this.driver.name;
  }

  close(): Promise<void> {
    return this.driver.close().catch(() => {});
  }

  private async attempt<Result>(work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      await this.close();
      throw new StoreError(`The database ${this.name} cannot be used: ${messageOf(error)}`);
    }
  }

  private query(sql: string, ...parameters: (string | number)[]): Promise<Row[]> {
    return this.attempt(this.driver.query(sql, parameters));
  }

  /** When it resolves, what was written is on disk. */
  async transaction<Result>(as: 'writer' | 'reader', work: () => Promise<Result>): Promise<Result> {
    await this.attempt(this.driver.begin(as));
    try {
      const result = await work();
      await this.query('COMMIT');
      return result;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  private async insert(into: string, rows: (string | number)[][], onConflict = ''): Promise<void> {
    for (let i = 0; i < rows.length; i += ROWS_WRITTEN) {
      const some = rows.slice(i, i + ROWS_WRITTEN);
      await this.query(
        `INSERT INTO ${into} VALUES ${marks(some.length, `(${marks(some[0].length)})`)} ${onConflict}`,
        ...some.flat(),
      );
    }
  }

  /** Undefined for a new database. It needs a writer's transaction. */
  async setup(): Promise<Setup | undefined> {
    await this.query('CREATE TABLE IF NOT EXISTS prophet_setup (version INTEGER NOT NULL, data TEXT NOT NULL)');
    const rows = await this.query('SELECT version, data FROM prophet_setup');
    if (rows.length > 0 && rows[0].version !== VERSION)
      throw invalid(
        '--db',
        `${this.name} has version ${rows[0].version} of the schema, which needs a newer release of Prophet.`,
      );
    return parsed<Setup>(rows)[0];
  }

  async create(setup: Setup): Promise<void> {
    for (const sql of TABLES) await this.query(sql);
    await this.insert('prophet_setup', [[VERSION, JSON.stringify(setup)]]);
  }

  /** A number that is taken fails the transaction, so no event is ever decided from a stale state. */
  async append(events: readonly Event[], entries: readonly Entry[]): Promise<void> {
    await this.insert(
      'prophet_events',
      events.map((event) => [event.seq, event.kind, +event.replay, JSON.stringify(event)]),
    );
    await this.insert(
      'prophet_entries',
      entries.map((entry) => [keyOf(entry.id), entry.position, entry.status, JSON.stringify(entry)]),
      'ON CONFLICT (id) DO UPDATE SET status = excluded.status, data = excluded.data',
    );
  }

  /** The next events that a restart needs, in order. With the last of them comes the last event of all, for its time. */
  async eventsAfter(seq: number): Promise<Event[]> {
    const rows = await this.query(
      `SELECT data FROM (SELECT seq, data FROM prophet_events WHERE replay = 1 AND seq > ? ORDER BY seq LIMIT ${ROWS_READ}) AS needed
       UNION ALL SELECT data FROM prophet_events WHERE replay = 0 AND seq > ? AND seq = (SELECT max(seq) FROM prophet_events)`,
      seq,
      seq,
    );
    return parsed<Event>(rows)
      .sort((a, b) => a.seq - b.seq)
      .slice(0, ROWS_READ);
  }

  async latestEvents(count: number): Promise<Event[]> {
    return parsed(await this.query('SELECT data FROM prophet_events ORDER BY seq DESC LIMIT ?', count));
  }

  async capacityEvents(): Promise<Event[]> {
    return parsed(
      await this.query("SELECT data FROM prophet_events WHERE replay = 1 AND kind = 'capacity' ORDER BY seq"),
    );
  }

  async entries(ids: readonly string[]): Promise<Map<string, Entry>> {
    const found = new Map<string, Entry>();
    for (let i = 0; i < ids.length; i += ROWS_WRITTEN) {
      const keys = ids.slice(i, i + ROWS_WRITTEN).map(keyOf);
      const rows = await this.query(`SELECT data FROM prophet_entries WHERE id IN (${marks(keys.length)})`, ...keys);
      for (const entry of parsed<Entry>(rows)) found.set(entry.id, entry);
    }
    return found;
  }

  async entriesAfter(
    position = -Number.MAX_SAFE_INTEGER,
    count = ROWS_READ,
    status?: Entry['status'],
  ): Promise<Entry[]> {
    const only = status ? ' AND status = ?' : '';
    const sql = `SELECT data FROM prophet_entries WHERE position > ?${only} ORDER BY position LIMIT ?`;
    return parsed(await this.query(sql, position, ...(status ? [status] : []), count));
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
