// The writes of one transaction. Each is applied in memory at once, so that the next is decided with it.
import { randomUUID } from 'node:crypto';
import {
  type Chance,
  type Clock,
  type Entry,
  type EntryChange,
  type Event,
  type EventHead,
  type HouseChange,
  type Move,
  type Plan,
  stands,
} from './records';
import type { State } from './state';
import type { Store } from './store';

/** An entry as it is to be, with the chances of cancelling that its caller gave. */
export type Draft = Omit<Entry, 'position'> & { readonly cancels?: readonly Chance[] };

export const newStamp = (): string => randomUUID().slice(-12);

function moveOf(before: Entry | undefined, after: Draft | undefined): Move | undefined {
  const freed = before && stands(before) ? before.uses : [];
  if (!after || !stands(after)) return stands(before) ? { freed } : undefined;
  const { uses, cancels, segment, agent, hold } = after;
  return { freed, taken: { uses, cancels, segment, agent, expires: hold?.expires } };
}

/** An export is seldom more changes behind than this. */
const MOST_FORMER = 20;

function formerOf(before: Entry | undefined, after: Draft): Entry['former'] {
  const isReplaced = before?.status === 'booked' && (after.status !== 'booked' || after.uses !== before.uses);
  return isReplaced ? [...(before.former ?? []), before.uses].slice(-MOST_FORMER) : before?.former;
}

export class Batch {
  private readonly events: Event[] = [];
  private readonly undos: (() => void)[] = [];
  private readonly changed = new Map<string, Entry>();
  private readonly erased: Entry[] = [];
  private readonly stamp = newStamp();
  private readonly firstSeq: number;
  private plan?: Plan;

  /** `known` has the stored entries that the writes are about. */
  constructor(
    readonly state: State,
    private readonly known: Map<string, Entry>,
  ) {
    this.firstSeq = state.last.seq + 1;
  }

  get isEmpty(): boolean {
    return this.events.length + this.changed.size === 0;
  }

  entry(id: string): Entry | undefined {
    return this.known.get(id);
  }

  private head(clock: Clock): EventHead {
    return { seq: this.state.last.seq + 1, stamp: this.stamp, received: Date.now(), clock };
  }

  private add(event: Event): void {
    this.events.push(event);
    this.undos.push(this.state.apply(event));
  }

  /** Stores an entry with no event. Its units must be the same as before. */
  annotate(entry: Entry): void {
    this.known.set(entry.id, entry);
    this.changed.set(entry.id, entry);
  }

  /** Makes an entry what the draft says. The ledger and the plan follow from the difference. */
  put(change: EntryChange, draft: Draft, clock = this.state.clock): void {
    const head = this.head(clock);
    const before = this.entry(draft.id);
    const position = before?.position ?? head.seq;
    const { cancels: _, ...entry } = draft;
    this.add({ ...head, ...change, position, move: moveOf(before, draft) });
    this.annotate({ ...entry, position, former: change.kind === 'import' ? undefined : formerOf(before, draft) });
  }

  /** Records what leaves an entry's units as they were, such as a refusal. */
  note(change: EntryChange, { position }: Entry, clock = this.state.clock): void {
    this.add({ ...this.head(clock), ...change, position });
  }

  erase(entry: Entry): void {
    this.add({
      ...this.head(this.state.clock),
      kind: 'erased',
      position: entry.position,
      move: moveOf(entry, undefined),
    });
    this.known.delete(entry.id);
    this.changed.delete(entry.id);
    this.erased.push(entry);
  }

  change(change: HouseChange, clock = this.state.clock): void {
    this.add({ ...this.head(clock), ...change });
  }

  adopt(plan: Omit<Plan, 'seq'>, clock: Clock): void {
    this.change({ kind: 'plan' }, clock);
    this.plan = { ...plan, seq: this.state.last.seq };
  }

  get hasPlan(): boolean {
    return this.plan !== undefined;
  }

  async save(store: Store): Promise<void> {
    const { events, state, firstSeq } = this;
    await store.append(events);
    for (const entry of this.erased) await store.erase(entry);
    await store.putEntries([...this.changed.values()], firstSeq);
    if (this.plan) await store.replacePlan(this.plan);
    if (events.some(({ kind }) => kind === 'setup')) await store.replaceSetup(state.setup);
    if (events.some(({ kind }) => kind === 'setup' || kind === 'capacity'))
      await store.replaceCapacities(state.resources.flatMap((resource) => state.ledger.capacityOf({ resource })));
  }

  /** Takes everything back, when the transaction has failed. */
  undo(): void {
    for (const undo of this.undos.toReversed()) undo();
    this.state.prices.rewind(this.firstSeq - 1);
  }
}
