import { invalid } from '@prophet/core/internal/input';
import pg from 'pg';
import { type Driver, PATIENCE_MS, type Row, type Temper, type Value } from './driver';

/** Any number that other programs in the database are unlikely to lock. */
const WRITERS_LOCK = 7_767_438;
const CONNECT_MS = 3000;
/** A server that has not answered by then is taken to be gone. A wait for a lock is ended sooner, by the server. */
const ANSWER_MS = 15_000;

export function postgres(url: string, temper: Temper): Driver {
  if (!URL.canParse(url))
    throw invalid(
      '--db',
      'this is not a URL such as postgres://user:password@host/name. Write special characters with %.',
    );
  const { host, pathname } = new URL(url);
  let client: pg.Client | undefined;
  let inTransaction = false;

  async function connect(): Promise<pg.Client> {
    const fresh = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: ANSWER_MS,
      keepAlive: true,
      application_name: 'prophet',
    });
    fresh.on('error', () => {
      if (client === fresh) client = undefined;
    });
    client = fresh;
    await fresh.connect();
    // An instance that freezes must not keep the lock, and a commit must be on disk whatever the server's default.
    await fresh.query(`SET idle_in_transaction_session_timeout = ${2 * ANSWER_MS}; SET lock_timeout = ${PATIENCE_MS[temper]};
      SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`);
    return fresh;
  }

  async function query(sql: string, parameters?: readonly Value[]): Promise<Row[]> {
    if (inTransaction && !client) throw new Error('The connection was lost.');
    let count = 0;
    const { rows } = await (client ?? (await connect())).query(
      sql.replace(/\?/g, () => `$${++count}`),
      parameters as unknown[],
    );
    return rows;
  }

  return {
    name: `postgres://${host}${pathname}`,
    query,
    async begin(as) {
      await query(
        as === 'writer'
          ? `BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${WRITERS_LOCK})`
          : 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
      );
      inTransaction = true;
    },
    async commit() {
      await query('COMMIT');
      inTransaction = false;
    },
    // to_regclass would go by this connection's cache, and miss a table that another instance has just made.
    async hasTable(name) {
      const sql =
        'SELECT 1 FROM pg_catalog.pg_tables WHERE tablename = ? AND schemaname = ANY (current_schemas(false))';
      return (await query(sql, [name])).length > 0;
    },
    async close() {
      const old = client;
      [client, inTransaction] = [undefined, false];
      old?.end().catch(() => {});
    },
  };
}
