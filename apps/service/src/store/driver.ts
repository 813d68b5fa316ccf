export type Row = Record<string, unknown>;
export type Value = string | number | null;

/** One connection, which is used by one caller at a time, and opened again when it has been lost. */
export interface Driver {
  /** For messages. It holds no password. */
  readonly name: string;
  /** Parameters are written `?`. Waiting for a lock never stops the process. */
  query(sql: string, parameters?: readonly Value[]): Promise<Row[]>;
  /** A writer shuts out other writers until it ends. A reader sees one moment throughout. */
  begin(as: 'writer' | 'reader'): Promise<void>;
  commit(): Promise<void>;
  hasTable(name: string): Promise<boolean>;
  /** Drops the connection, and with it any transaction. */
  close(): Promise<void>;
}

/**
 * How long to wait for a lock. Longer rides out a slow disk, and keeps callers waiting when it is gone. The connection
 * that quotes use gives up at once, since they can be answered from memory.
 */
export const PATIENCE_MS = { patient: 10_000, impatient: 40 };
export type Temper = keyof typeof PATIENCE_MS;
