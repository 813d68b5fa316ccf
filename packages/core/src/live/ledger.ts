// What a run keeps, whether it sells to agents or to bidders.
import { Journal, type JournalEntry, type Snapshot, type Step } from './journal';

interface RunRecord {
  snapshot(): Snapshot;
  decisionsAfter(count: number): JournalEntry[];
  readonly accepted: readonly string[];
  readonly welfare: number;
  readonly journalLength: number;
}

/** A run's journal, and what it has sold. */
export class Ledger {
  readonly journal: Journal;
  private readonly accepted: string[] = [];
  private welfare = 0;

  constructor(checksum: () => string) {
    this.journal = new Journal(checksum);
  }

  sell(ids: readonly string[], value: number): void {
    for (const id of ids) this.accepted.push(id);
    this.welfare += value;
  }

  /** Replays the snapshot, if there is one, and makes a run of a kind's own members and those that all runs have. */
  open<Own extends object>(snapshot: unknown, stepOf: (request: unknown) => Step<unknown>, own: Own): Own & RunRecord {
    const { journal, accepted } = this;
    if (snapshot !== undefined) journal.restore(snapshot, stepOf);
    const run = Object.assign(own, {
      snapshot: () => journal.snapshot(),
      decisionsAfter: (count: number) => journal.after(count),
      accepted,
    });
    return Object.defineProperties(run, {
      welfare: { get: () => this.welfare, enumerable: true },
      journalLength: { get: () => journal.length },
    }) as Own & RunRecord;
  }
}
