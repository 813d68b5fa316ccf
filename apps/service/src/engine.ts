// The truth is the list of events. An instance takes the writers' lock, catches up, decides in memory, appends under
// the next numbers, and only then answers. Whatever is waiting is committed together.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ProphetError } from '@prophet/core';
import { type Book, idOf } from './book';
import { type Body, Desk, type Kind } from './desk';
import type { Answer, Clock, Entry, Event, Plan, Setup } from './records';
import { messageOf, Refusal } from './refusal';
import { ROWS_READ, type Store, StoreError } from './store';
import { Times } from './times';

interface Waiting<Result> {
  resolve(result: Result): void;
  reject(error: unknown): void;
}
type Write = Waiting<Answer> & { readonly kind: Kind; readonly body: Body };
type Task = Waiting<never> & { run(): unknown };

/** The most writes in one transaction, and waiting for one. More would only make each wait longer. */
const MOST_AT_ONCE = 500;
const MOST_WAITING = 10_000;
/** For this long after the database has failed, quotes do not wait for it. */
const REST_MS = 2000;

export class Engine {
  readonly times: Times;
  clock: Clock;
  /** The number of the last event that is known here. */
  seq: number;
  /** Why the database last failed, and when, until it works again. */
  trouble?: { readonly message: string; readonly at: number };
  private readonly writes: Write[] = [];
  private readonly tasks: Task[] = [];
  private working?: Promise<void>;

  constructor(
    readonly setup: Setup,
    private readonly store: Store,
    public book: Book,
    private readonly tell: (message: string) => void,
  ) {
    this.times = new Times(setup);
    this.seq = book.plan.basis;
    this.clock = { time: book.plan.now };
  }

  get desk(): Desk {
    return new Desk(this.setup, this.times, this.book, this.clock);
  }

  /** Resolves when the answer is durable. */
  write(kind: Kind, body: Body): Promise<Answer> {
    if (this.writes.length >= MOST_WAITING) throw new Refusal(503, 'Too many requests are waiting. Send this again.');
    return new Promise((resolve, reject) => this.enqueue(this.writes, { kind, body, resolve, reject }));
  }

  /** Runs something between transactions, having caught up if the database allows. It has the connection to itself. */
  read<Result>(run: (store: Store) => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => this.enqueue(this.tasks, { run: () => run(this.store), resolve, reject }));
  }

  /** Puts a plan in force, unless one from later events already is. */
  adopt(made: Omit<Plan, 'seq'>): Promise<void> {
    return this.read(async (store) => {
      const adopted = await store.transaction('writer', async () => {
        await this.catchUp();
        if (made.basis < this.book.plan.basis) return undefined;
        const plan = { ...made, seq: this.seq + 1 };
        const clock = { time: Math.max(this.clock.time ?? -Infinity, made.now ?? -Infinity) };
        const book = this.book.under(plan);
        await store.replacePlan(plan);
        await store.append([{ seq: plan.seq, kind: 'plan', replay: true, received: Date.now(), clock }], []);
        return { book, clock, seq: plan.seq };
      });
      Object.assign(this, adopted);
    });
  }

  async close(): Promise<void> {
    await this.working;
    await this.store.close();
  }

  private enqueue<Item>(queue: Item[], item: Item): void {
    queue.push(item);
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    do {
      await nextTurn();
      const [writes, tasks] = [this.writes.splice(0, MOST_AT_ONCE), this.tasks.splice(0)];
      try {
        if (writes.length > 0) await this.commit(writes);
        else if (!this.trouble || Date.now() - this.trouble.at > REST_MS) await this.catchUp();
      } catch (error) {
        const shown = this.failure(error);
        for (const { reject } of writes) reject(shown);
      }
      for (const { run, resolve, reject } of tasks) {
        try {
          const result = run();
          resolve((result instanceof Promise ? await result : result) as never);
        } catch (error) {
          reject(error instanceof StoreError ? this.failure(error) : error);
        }
      }
    } while (this.writes.length + this.tasks.length > 0);
    this.working = undefined;
  }

  private failure(error: unknown): unknown {
    const message = messageOf(error);
    if (!this.trouble) this.tell(message);
    this.trouble = { message, at: Date.now() };
    return error instanceof StoreError
      ? new Refusal(503, 'The database is not available. Send the same request again later.')
      : error;
  }

  /** Applies what other instances have stored. */
  async catchUp(): Promise<void> {
    for (let more = true; more; ) {
      const events = await this.store.eventsAfter(this.seq);
      more = events.length === ROWS_READ;
      if (events.some(({ kind, seq }) => kind === 'plan' && seq > this.book.plan.seq)) {
        const plan = (await this.store.plan()) as Plan;
        this.book = this.book.under(plan);
        if (plan.basis > this.seq) [this.seq, this.clock] = [plan.basis, { time: plan.now }];
        more = true;
        continue;
      }
      for (const event of events) {
        if (event.replay) this.book.replay(event);
        [this.seq, this.clock] = [event.seq, event.clock];
      }
    }
    // A full disk can still be read, so only a write clears a failure that is recent.
    if (this.trouble && Date.now() - this.trouble.at > 5 * REST_MS) this.recovered();
  }

  private recovered(): void {
    if (this.trouble) this.tell('The database works again.');
    this.trouble = undefined;
  }

  private async commit(writes: readonly Write[]): Promise<void> {
    const { store, setup, times } = this;
    const [events, changed, replies]: [Event[], Map<string, Entry>, (() => void)[]] = [[], new Map(), []];
    let touched = false;
    try {
      await store.transaction('writer', async () => {
        await this.catchUp();
        const known = await store.entries(writes.flatMap(({ body }) => idOf(body) ?? []));
        touched = true;
        for (const { kind, body, resolve, reject } of writes) {
          const id = idOf(body) as string;
          const before = changed.get(id) ?? known.get(id);
          try {
            const { answer, event, entry } = new Desk(
              setup,
              times,
              this.book,
              events.at(-1)?.clock ?? this.clock,
            ).handle(kind, body, before);
            const seq = this.seq + events.length + 1;
            if (event) events.push({ seq, received: Date.now(), ...event });
            if (entry) changed.set(id, { position: seq, ...entry });
            replies.push(() => resolve(answer));
          } catch (error) {
            if (!(error instanceof Refusal || error instanceof ProphetError)) throw error;
            replies.push(() => reject(error));
          }
        }
        await store.append(events, [...changed.values()]);
      });
    } catch (error) {
      if (touched) this.book.undo();
      throw error;
    }
    for (const event of events) {
      this.book.note(event);
      [this.seq, this.clock] = [event.seq, event.clock];
    }
    if (events.length > 0) this.recovered();
    for (const reply of replies) reply();
  }
}
