// Keeps an instance's state and the database together. A write takes the writers' lock, catches up, is decided in
// memory and stored, and only then answers. Whatever is waiting is committed together. Reads have a connection of their
// own, so they never wait for the lock.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ProphetError } from '@prophet/core';
import { Batch } from './batch';
import { expire } from './desk/holds';
import type { Logger } from './logger';
import { messageOf, Refusal } from './refusal';
import { loadPrices, State } from './state';
import { ROWS_READ, Store, StoreError } from './store';

interface Waiting {
  resolve(result: never): void;
  reject(error: unknown): void;
}
type Write = Waiting & { readonly ids: readonly string[]; run(batch: Batch): unknown };
type Read = Waiting & { run(state: State, store: Store): unknown };

/** The most writes in one transaction, and waiting for one. More would only make each wait longer. */
const MOST_AT_ONCE = 500;
const MOST_WAITING = 10_000;
/** For this long after the database has failed, reads do not wait for it. */
const REST_MS = 2000;
/** A read waits this long for expired holds to be given up, which takes a write. */
const EXPIRY_MS = 50;

/** Serves what is waiting, a turn of the event loop after it came, so that what comes together is served together. */
class Queue<Item> {
  readonly items: Item[] = [];
  working?: Promise<void>;

  constructor(private readonly serve: (items: Item[]) => Promise<void>) {}

  add(item: Item): void {
    this.items.push(item);
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    do {
      await nextTurn();
      await this.serve(this.items.splice(0, MOST_AT_ONCE));
    } while (this.items.length > 0);
    this.working = undefined;
  }
}

export class Engine {
  /** Why the database last failed, and when, until it works again. */
  trouble?: { readonly message: string; readonly at: number };
  private readonly writes = new Queue<Write>((writes) => this.serveWrites(writes));
  private readonly reads = new Queue<Read>((reads) => this.serveReads(reads));
  /** Whether this instance holds the lock and has caught up, so that the database has nothing newer. */
  private isDeciding = false;
  private expiring?: Promise<unknown>;

  private constructor(
    public state: State,
    private readonly writer: Store,
    private readonly reader: Store,
    private readonly log: Logger,
  ) {}

  static async open(db: string, log: Logger): Promise<Engine> {
    const reader = await Store.at(db, 'impatient');
    const writer = await Store.at(db);
    return new Engine(await writer.transaction('reader', () => State.load(writer)), writer, reader, log);
  }

  /** Resolves when what `run` did is durable. It may read the entries with these ids, and must throw before it changes any. */
  write<Result>(ids: readonly string[], run: (batch: Batch) => Result): Promise<Result> {
    if (this.writes.items.length >= MOST_WAITING)
      throw new Refusal(503, 'Too many requests are waiting. Send this again.');
    return new Promise((resolve, reject) => this.writes.add({ ids, run, resolve, reject }));
  }

  /** Runs something, having caught up if the database allows. It has the readers' connection to itself. */
  read<Result>(run: (state: State, store: Store) => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => this.reads.add({ run, resolve, reject }));
  }

  async close(): Promise<void> {
    await this.reads.working;
    await this.writes.working;
    await this.reader.close();
    await this.writer.close();
  }

  private failure(error: unknown): unknown {
    if (!(error instanceof StoreError)) return error;
    if (!this.trouble) this.log('error', error.message);
    this.trouble = { message: error.message, at: Date.now() };
    return new Refusal(503, 'The database is not available. Send the same request again later.');
  }

  private recovered(): void {
    if (this.trouble) this.log('info', 'The database works again.');
    this.trouble = undefined;
  }

  /** Applies what other instances have stored. The reader and the writer may both be at it, and the first one wins. */
  private async catchUp(store: Store): Promise<void> {
    while (!this.isDeciding) {
      const { state } = this;
      const { last } = state;
      const isOvertaken = () => this.isDeciding || this.state !== state || state.last !== last;
      const events = await store.eventsSince(last);
      if (!events) {
        const load = () => State.load(store);
        const fresh = await (store === this.reader ? store.transaction('reader', load) : load());
        if (isOvertaken()) continue;
        this.log('warn', `The database no longer has event ${last.seq}, as after a restore. It has been read again.`);
        this.state = fresh;
        return;
      }
      const hasPlan = events.some(({ kind }) => kind === 'plan');
      const prices = hasPlan ? await loadPrices(store, last.seq) : state.prices;
      if (isOvertaken()) continue;
      state.prices = prices;
      for (const event of events) state.apply(event);
      if (events.length < ROWS_READ) return;
    }
  }

  private async refresh(): Promise<void> {
    if (this.trouble && Date.now() - this.trouble.at <= REST_MS) return;
    await this.catchUp(this.reader);
    // A full disk can still be read, so only a write clears a failure that is recent.
    if (this.trouble && Date.now() - this.trouble.at > 5 * REST_MS) this.recovered();
    if (this.expiring || !this.state.ledger.hasExpiredHolds) return;
    this.expiring = this.write([], () => {})
      .catch(() => {})
      .finally(() => {
        this.expiring = undefined;
      });
    await Promise.race([this.expiring, sleep(EXPIRY_MS)]);
  }

  private async serveReads(reads: readonly Read[]): Promise<void> {
    try {
      await this.refresh();
    } catch (error) {
      if (this.failure(error) === error) this.log('error', `The state could not be refreshed: ${messageOf(error)}`);
    }
    for (const { run, resolve, reject } of reads) {
      try {
        const result = run(this.state, this.reader);
        resolve((result instanceof Promise ? await result : result) as never);
      } catch (error) {
        reject(this.failure(error));
      }
    }
  }

  /** Decides the writes, and returns a way to answer each. */
  private async decide(writes: readonly Write[], begin: (batch: Batch) => void): Promise<(() => void)[]> {
    const { writer: store } = this;
    await this.catchUp(store);
    this.isDeciding = true;
    const known = await store.entries(writes.flatMap(({ ids }) => ids));
    const holds = [];
    if (this.state.ledger.hasExpiredHolds)
      for await (const page of store.pages({ status: 'held' })) holds.push(...page);
    for (const hold of holds) known.set(hold.id, hold);
    const batch = new Batch(this.state, known);
    begin(batch);
    for (const hold of holds) expire(batch, hold);
    const replies = writes.map(({ run, resolve, reject }) => {
      try {
        const answer = run(batch);
        return () => resolve(answer as never);
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof ProphetError)) throw error;
        return () => reject(error);
      }
    });
    await batch.save(store);
    return replies;
  }

  private async serveWrites(writes: readonly Write[]): Promise<void> {
    const { writer: store } = this;
    let batch: Batch | undefined;
    try {
      const { replies, prices } = await store.transaction('writer', async () => {
        const decided = await this.decide(writes, (begun) => {
          batch = begun;
        });
        return { replies: decided, prices: batch?.hasPlan ? await loadPrices(store, this.state.last.seq) : undefined };
      });
      if (prices) this.state.prices = prices;
      if (!batch?.isEmpty) this.recovered();
      for (const reply of replies) reply();
    } catch (error) {
      batch?.undo();
      const shown = this.failure(error);
      for (const { reject } of writes) reject(shown);
    } finally {
      this.isDeciding = false;
    }
  }
}
