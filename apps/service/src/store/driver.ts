export type Row = Record<string, unknown>;

/** One connection, which is used by one caller at a time, and opened again when it has been lost. */
export interface Driver {
  /** For messages. It holds no password. */
  readonly name: string;
  /** Parameters are written `?`. */
  query(sql: string, parameters?: readonly (string | number)[]): Promise<Row[]>;
  /** A writer shuts out other writers until it ends. A reader sees one moment throughout. */
  begin(as: 'writer' | 'reader'): Promise<void>;
  /** Drops the connection, and with it any transaction. */
  close(): Promise<void>;
}

/** How long to wait for a lock or an answer. Longer rides out a slow disk, and keeps callers waiting when it is gone. */
export const PATIENCE_MS = 10_000;
