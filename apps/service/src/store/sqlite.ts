import Database from 'libsql';
import { type Driver, PATIENCE_MS, type Row } from './driver';

export function sqlite(path: string): Driver {
  let open: { database: Database.Database; statements: Map<string, Database.Statement> } | undefined;

  function connect() {
    const database = new Database(path);
    try {
      database.exec(`PRAGMA busy_timeout = ${PATIENCE_MS}; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL`);
    } catch (error) {
      database.close();
      throw error;
    }
    return { database, statements: new Map<string, Database.Statement>() };
  }

  async function query(sql: string, parameters: readonly (string | number)[] = []): Promise<Row[]> {
    open ??= connect();
    const statement = open.statements.get(sql) ?? open.database.prepare(sql);
    open.statements.set(sql, statement);
    if (sql.startsWith('SELECT')) return statement.all(parameters) as Row[];
    statement.run(parameters);
    return [];
  }

  return {
    name: path,
    query,
    begin: async (as) => void (await query(as === 'writer' ? 'BEGIN IMMEDIATE' : 'BEGIN')),
    async close() {
      const database = open?.database;
      open = undefined;
      // Prepared statements keep the connection alive until they are collected, so its locks are given up first.
      if (database?.inTransaction) database.exec('ROLLBACK');
      database?.close();
    },
  };
}
