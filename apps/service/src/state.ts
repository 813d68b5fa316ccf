// What an instance keeps in memory. It is read from the tables, and then kept up by the events.
import { Ledger } from './ledger';
import { Prices } from './prices';
import { type Clock, changesState, type Event, type EventHead, type Plan, type Setup } from './records';
import type { Store } from './store';
import { Times } from './times';

/** Stands in for a plan that has not been made. */
const NO_PLAN: Plan = { seq: 0, basis: 0, made: 0, notes: ['No plan has been made yet.'], held: [], policy: '' };

/** The stored plan, brought up to an event. */
export async function loadPrices(store: Store, upTo: number): Promise<Prices> {
  const prices = new Prices((await store.plan()) ?? NO_PLAN);
  for (let seq = prices.plan.basis; seq < upTo; ) {
    const events = (await store.eventsAfter(seq)).filter((event) => event.seq <= upTo);
    for (const event of events) if (changesState(event)) prices.follow(event);
    seq = events.at(-1)?.seq ?? upTo;
  }
  return prices;
}

export class State {
  readonly times: Times;

  private constructor(
    public setup: Setup,
    readonly ledger: Ledger,
    public prices: Prices,
    /** The latest event that has been applied. */
    public last: EventHead,
  ) {
    this.times = new Times(setup);
  }

  /** It needs a transaction, so that all the tables show one moment. */
  static async load(store: Store): Promise<State> {
    const setup = await store.currentSetup();
    const last = await store.lastEvent();
    const ledger = new Ledger();
    for (const capacity of await store.capacities()) ledger.setCapacity(capacity);
    ledger.count(await store.unitsTaken(), 1);
    ledger.setUpgrades(setup.resources);
    for await (const page of store.pages({ status: 'held' }))
      for (const { position, hold } of page) ledger.noteHold(position, hold?.expires);
    return new State(setup, ledger, await loadPrices(store, last.seq), last);
  }

  get clock(): Clock {
    return this.last.clock;
  }

  /** The service's time. A replay of a fixed policy has none until a request gives one. */
  get now(): number | undefined {
    return this.setup.clock === 'live' ? Date.now() : this.clock.time;
  }

  get resources(): string[] {
    return this.setup.resources.map(({ name }) => name);
  }

  /** Returns the function that takes it back, but for the prices, which are rewound once for all. */
  apply(event: Event): () => void {
    const { setup, last, ledger } = this;
    const undos: (() => void)[] = [];
    if (event.kind === 'setup') {
      for (const { name, capacity } of event.setup.resources.slice(setup.resources.length))
        undos.push(ledger.setCapacity({ resource: name, capacity }));
      ledger.setUpgrades(event.setup.resources);
      undos.push(() => ledger.setUpgrades(setup.resources));
      this.setup = event.setup;
    } else if (event.kind === 'capacity') {
      undos.push(ledger.setCapacity(event));
    } else if ('move' in event && event.move) {
      undos.push(ledger.move(event.position, event.move));
    }
    if (changesState(event)) this.prices.follow(event);
    this.last = event;
    return () => {
      for (const undo of undos) undo();
      this.setup = setup;
      this.last = last;
    };
  }
}
