import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { type Driver, PATIENCE_MS, type Row, type Temper, type Value } from './driver';

/** SQLite's own waiting would stop the whole process, so a lock is tried again after this long, at first and at most. */
const RETRY_MS = { first: 1, most: 16 };
/** A checkpoint follows about this many values written, where a statement counts for a few more: some megabytes of log. */
const CHECKPOINT = { values: 20_000, perStatement: 30 };

const isBusy = (error: unknown) =>
  /^SQLITE_BUSY/.test((error as { code?: string }).code ?? '') || /database is locked/.test(String(error));

function connect(path: string): Database.Database {
  const database = new Database(path);
  try {
    database.exec(
      'PRAGMA busy_timeout = 0; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 0; PRAGMA secure_delete = FAST',
    );
  } catch (error) {
    database.close();
    throw error;
  }
  return database;
}

export function sqlite(path: string, temper: Temper): Driver {
  let open: { database: Database.Database; statements: Map<string, Database.Statement> } | undefined;
  let checkpointer: Database.Database | undefined;
  let written = 0;

  function run(sql: string, parameters: readonly Value[]): Row[] {
    open ??= { database: connect(path), statements: new Map() };
    // A prepared statement that was refused a lock is not reset, and would keep the next commit from ending.
    if (/^(BEGIN|COMMIT|ROLLBACK|CREATE|ALTER|DROP)/.test(sql)) {
      open.database.exec(sql);
      return [];
    }
    const statement = open.statements.get(sql) ?? open.database.prepare(sql);
    open.statements.set(sql, statement);
    if (sql.startsWith('SELECT')) return statement.all(parameters) as Row[];
    statement.run(parameters);
    written += CHECKPOINT.perStatement + parameters.length;
    return [];
  }

  async function query(sql: string, parameters: readonly Value[] = []): Promise<Row[]> {
    const deadline = Date.now() + PATIENCE_MS[temper];
    for (let pause = RETRY_MS.first; ; pause = Math.min(2 * pause, RETRY_MS.most)) {
      try {
        return run(sql, parameters);
      } catch (error) {
        if (!isBusy(error) || Date.now() >= deadline) throw error;
        await sleep(pause);
      }
    }
  }

  /**
   * Before 3.51.3, SQLite can lose commits when one process checkpoints the log just as another starts it afresh
   * (sqlite.org/wal.html, "The WAL-Reset Bug"), and libsql has an older one. So a checkpoint is made only while this
   * process holds the write lock, which needs a second connection. One that fails is tried after the next commit.
   */
  function checkpoint(): void {
    try {
      run('BEGIN IMMEDIATE', []);
    } catch {
      return;
    }
    try {
      checkpointer ??= connect(path);
      checkpointer.exec('PRAGMA wal_checkpoint(PASSIVE)');
      written = 0;
    } catch {
      checkpointer = undefined;
    } finally {
      run('ROLLBACK', []);
    }
  }

  return {
    name: path,
    query,
    begin: async (as) => void (await query(as === 'writer' ? 'BEGIN IMMEDIATE' : 'BEGIN')),
    async commit() {
      await query('COMMIT');
      if (written >= CHECKPOINT.values) checkpoint();
    },
    hasTable: async (name) =>
      existsSync(path) && (await query('SELECT name FROM sqlite_master WHERE name = ?', [name])).length > 0,
    async close() {
      const database = open?.database;
      // Prepared statements keep the connection alive until they are collected, so its locks are given up first.
      if (database?.inTransaction) database.exec('ROLLBACK');
      else if (database && written > 0) checkpoint();
      open = undefined;
      database?.close();
      checkpointer?.close();
      checkpointer = undefined;
    },
  };
}
