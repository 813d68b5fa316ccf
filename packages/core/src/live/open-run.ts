import { check } from '../base/faults';
import type { Time } from '../base/time';
import * as schema from '../problem/schema';
import type { CapacityRequest, Events, RecordRequest, RunEvents } from './events';
import type { JournalEntry, Snapshot, Step } from './journal';
import type { Ledger } from './ledger';

/** The members that the runs of selection problems and of auctions have in common. */
interface CommonMembers extends RunEvents {
  snapshot(): Snapshot;
  decisionsAfter(count: number): JournalEntry[];
  readonly accepted: readonly string[];
  readonly welfare: number;
  readonly journal: RunJournal;
}

/** What a program that stores a run's journal needs to know of it. */
export interface RunJournal {
  readonly length: number;
  readonly version: number;
  /** Takes a request as the journal holds it, of whatever kind, and returns its answer. */
  take(request: unknown): object;
  /** For a program that keeps its own records: the answer that a request would get, which changes nothing. */
  answer(request: unknown): object;
  /** Changes the run as an answer says, without pricing the request or adding it to the journal. */
  apply(request: unknown, answer: object): void;
}

/** Replays the snapshot, if there is one, and makes a run of a kind's `own` members and those that all runs have. */
export function openRun<Own extends object>(
  ledger: Ledger,
  events: Events,
  ownStep: (request: unknown) => Step<object>,
  snapshot: unknown,
  own: Own,
): Own & CommonMembers {
  const { journal, accepted } = ledger;
  function stepOf(request: unknown): Step<object> {
    if ('cancel' in Object(request)) return events.cancel(request);
    if ('record' in Object(request)) return events.record(request);
    return 'capacity' in Object(request) ? events.setCapacity(request) : ownStep(request);
  }
  if (snapshot !== undefined) journal.restore(snapshot, stepOf);
  const run = Object.assign(own, {
    cancel: (id: string, at?: Time) => journal.take(events.cancel({ cancel: id, at })),
    record(booking: RecordRequest) {
      const { id, ...rest } = Object(booking) as RecordRequest;
      return journal.take(events.record({ record: check(schema.id, id, () => 'id'), ...rest }));
    },
    setCapacity: (change: CapacityRequest) => journal.take(events.setCapacity(change)),
    snapshot: () => journal.snapshot(),
    decisionsAfter: (count: number) => journal.after(count),
    accepted,
  });
  const take = (request: unknown) => journal.take(stepOf(request));
  const answer = (request: unknown) => stepOf(request).answer();
  const apply = (request: unknown, given: object) => stepOf(request).apply(given);
  return Object.defineProperties(run, {
    welfare: { get: () => ledger.welfare, enumerable: true },
    journal: { get: () => ({ length: journal.length, version: journal.version, take, answer, apply }) },
  }) as Own & CommonMembers;
}
