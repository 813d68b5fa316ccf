// Queries and transactions, in SQL that both databases share.
import { invalid } from '@prophet/core/internal/input';
import { messageOf } from '../refusal';
import type { Driver, Row, Temper, Value } from './driver';

/** Rows in one statement. More save round trips, and keep other requests waiting longer. */
export const ROWS_WRITTEN = 100;

/** The database could not be reached or written. */
export class StoreError extends Error {}

export const marks = (count: number, mark = '?'): string => new Array(count).fill(mark).join();

export function* inParts<Item>(items: readonly Item[], size = ROWS_WRITTEN): Iterable<Item[]> {
  for (let i = 0; i < items.length; i += size) yield items.slice(i, i + size);
}

/** A path, or a `postgres://` URL. Nothing is opened until it is needed. */
export async function driverFor(db: string, temper: Temper): Promise<Driver> {
  if (/^postgres(ql)?:/i.test(db)) return (await import('./postgres')).postgres(db, temper);
  if (/^[a-z][\w+.-]+:|^:|^$/i.test(db)) throw invalid('--db', 'expected the path of a file, or a postgres:// URL.');
  return (await import('./sqlite')).sqlite(db, temper);
}

export class Connection {
  constructor(private readonly driver: Driver) {}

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

  query(sql: string, ...parameters: Value[]): Promise<Row[]> {
    return this.attempt(this.driver.query(sql, parameters));
  }

  hasTable(name: string): Promise<boolean> {
    return this.attempt(this.driver.hasTable(name));
  }

  /** The JSON in the column `data` of each row. */
  async data<Data>(sql: string, ...parameters: Value[]): Promise<Data[]> {
    return (await this.query(sql, ...parameters)).map(({ data }) => JSON.parse(data as string) as Data);
  }

  async insert(into: string, rows: readonly Value[][], onConflict = ''): Promise<void> {
    for (const some of inParts(rows))
      await this.query(
        `INSERT INTO ${into} VALUES ${marks(some.length, `(${marks(some[0].length)})`)} ${onConflict}`,
        ...some.flat(),
      );
  }

  /** When it resolves, what was written is on disk. */
  async transaction<Result>(as: 'writer' | 'reader', work: () => Promise<Result>): Promise<Result> {
    await this.attempt(this.driver.begin(as));
    try {
      const result = await work();
      await this.attempt(this.driver.commit());
      return result;
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
