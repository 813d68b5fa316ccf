// Migrates a database of schema 1, in one writer's transaction. The ledger is made from its entries, which had every
// booking even when a plan had forgotten one. Its plan stays in force, so the prices are the same afterwards.
import type { CancelSpec, Time, Use } from '@prophet/core';
import { show } from '@prophet/core/internal/input';
import type { Market } from '@prophet/core/internal/market';
import type { Cycle } from '@prophet/forecast';
import { type Pattern, usualReplan } from '@prophet/forecast/internal/planning';
import { newStamp } from '../batch';
import { isAddressable } from '../desk/bodies';
import { isAboutNow } from '../opening/options';
import { capacitiesOfMarket, openPolicy, spansOfTurn } from '../policy';
import type { Capacity, Clock, Decision, Entry, Event, Move, Plan, RowState, Setup, Span } from '../records';
import { DAY, Times } from '../times';
import { ROWS_READ, type Store } from '.';
import { createTables } from './create';

interface OldSetup extends Pick<Setup, 'source' | 'times' | 'offset' | 'zone'> {
  readonly resources: readonly string[];
  readonly pattern?: Pattern;
  readonly forecast?: {
    readonly frame: {
      readonly window: { readonly cycle: Cycle; readonly period: number; readonly day: number };
      readonly resources: Readonly<Record<string, number>>;
      readonly logged: Readonly<Record<string, number>>;
      readonly smoothing?: number;
    };
    readonly start: number;
    readonly live: boolean;
    readonly wholeDay: number;
    readonly horizon: { readonly to?: number };
  };
}

interface OldEvent {
  readonly seq: number;
  readonly kind: 'decide' | 'record' | 'change' | 'cancel' | 'capacity' | 'plan';
  readonly received: number;
  readonly clock: Clock;
  readonly step: Partial<Record<'id' | 'record' | 'change' | 'cancel' | 'agent', string>> & {
    readonly resource: string;
    readonly capacity: number;
    readonly from?: Time;
    readonly to?: Time;
    readonly uses?: readonly Use[];
    readonly cancels?: readonly CancelSpec[];
    readonly value?: number;
  };
  readonly answer: Decision;
}

type OldEntry = Omit<Entry, 'uses' | 'status'> & Pick<RowState, 'status'> & { readonly holds: readonly Span[] };

/** Schema 1 kept to the clock if its log had ended about then, or once its requests had caught up with the clock. */
function setupOf(
  { source, times, offset, zone, resources, forecast }: OldSetup,
  market: Market | undefined,
  time?: number,
): Setup {
  const common = { source, times, offset, zone, reading: { timeZone: zone } };
  if (!forecast) {
    const own = resources.map((name, r) => ({ name, capacity: market?.calendars[r].capacity ?? 0 }));
    return { ...common, clock: 'replay', day: times === 'date' ? DAY : 1, onlyDays: false, resources: own };
  }
  const { frame, start, live, wholeDay, horizon } = forecast;
  const loggedCapacity = Object.keys(frame.logged).length > 0 ? frame.logged : 'none';
  const isLive = times === 'date' && (live || isAboutNow(time ?? start));
  return {
    ...common,
    // Schema 1 left out the rows that had no value, so a live service reads its log again.
    source: isLive ? undefined : source,
    clock: isLive ? 'live' : 'replay',
    day: frame.window.day,
    onlyDays: wholeDay > 0,
    resources: resources.map((name) => ({ name, capacity: frame.resources[name] })),
    planning: { start, to: horizon.to, cycle: frame.window.cycle, smoothing: frame.smoothing, loggedCapacity },
  };
}

const idOf = ({ step }: OldEvent) => (step.id ?? step.record ?? step.change ?? step.cancel ?? step.agent) as string;

async function* oldPages<Data>(store: Store, table: string, key: 'seq' | 'position', only = ''): AsyncIterable<Data[]> {
  for (let after = -Number.MAX_SAFE_INTEGER; ; ) {
    const sql = `SELECT data FROM ${table} WHERE ${key} > ? ${only} ORDER BY ${key} LIMIT ${ROWS_READ}`;
    const page = await store.data<Data & Record<typeof key, number>>(sql, after);
    if (page.length === 0) return;
    yield page;
    after = page[page.length - 1][key];
  }
}

class Converter {
  private readonly times: Times;
  private readonly stamp = newStamp();

  /** A plan from a log had numbers for times. A fixed policy had them as they were sent, and has a `market`. */
  constructor(
    setup: Setup,
    private readonly market: Market | undefined,
  ) {
    this.times = new Times(setup);
  }

  private time(time: Time | undefined): number | undefined {
    return typeof time === 'string' ? this.times.read(time, '') : time;
  }

  private spans(uses: readonly Use[] | undefined): Span[] | undefined {
    return uses?.map((use) => ({ ...use, from: this.time(use.from), to: this.time(use.to) }));
  }

  capacity({ step }: OldEvent): Capacity {
    return { resource: step.resource, capacity: step.capacity, from: this.time(step.from), to: this.time(step.to) };
  }

  /** `isCancelledByRoute` says that its row in the log was still booked. */
  entry({ holds, ...old }: OldEntry, isCancelledByRoute: boolean): Entry {
    const { id, position, agent, first, changed, value } = old;
    const { bundle } = (first?.answer ?? {}) as Partial<Decision>;
    const isTurn = this.market && agent !== undefined && first && !('uses' in first.body) && !changed;
    const uses = isTurn ? spansOfTurn(this.market as Market, { agent, bundle }) : holds;
    const asked = this.spans((first?.body as OldEvent['step'] | undefined)?.uses);
    const isReplaced = asked && (changed || old.status === 'cancelled');
    if (position >= 0 || this.market) return { ...old, uses, former: isReplaced ? [asked, uses] : undefined };
    const code = /^line \d+( \(line \d+\))*$/.test(id) ? undefined : id.replace(/( \(line \d+\))+$/, '');
    const row = changed ? undefined : { status: isCancelledByRoute ? 'booked' : old.status, uses, value };
    return { ...old, uses, imported: { code, row } };
  }

  /** What an event freed is not known. Only the plan replays these events, and it knows what it holds. */
  event(old: OldEvent, { position, agent }: Pick<Entry, 'position' | 'agent'>): Event {
    const { seq, received, clock, kind, step, answer } = old;
    const head = { seq, stamp: this.stamp, received, clock };
    if (kind === 'plan') return { ...head, kind };
    if (kind === 'capacity') return { ...head, kind, ...this.capacity(old) };
    if (kind === 'cancel') return { ...head, kind, position, move: { freed: [] } };
    const turn = step.uses ? undefined : { agent: step.agent as string, bundle: answer.bundle };
    const uses = this.spans(step.uses);
    const cancels = step.cancels?.map(({ at, probability }) => ({ at: this.time(at) as number, probability })) ?? [];
    const taken = { uses: uses ?? spansOfTurn(this.market as Market, turn as never), cancels, agent };
    const move: Move = { freed: [], taken };
    if (kind === 'record') return { ...head, kind: 'fact', position, move };
    const decided = {
      position,
      decision: answer,
      offer: step.value,
      ...(turn && { turn }),
      ...(answer.accepted && { move }),
    };
    return { ...head, kind: kind === 'decide' ? 'request' : 'change', ...decided };
  }
}

/** Returns what its owner should be told. */
export async function migrateFromSchema1(store: Store): Promise<string[]> {
  const [old] = await store.data<OldSetup>('SELECT data FROM prophet_setup');
  const [last] = await store.data<OldEvent>('SELECT data FROM prophet_events ORDER BY seq DESC LIMIT 1');
  const plan = await store.plan();
  const market = plan && openPolicy(plan.policy).policy.pricing.problem.model;
  const setup = setupOf(old, market, last?.clock.time);
  const fixed = old.forecast ? undefined : market;
  const converter = new Converter(setup, fixed);
  await store.query('DROP INDEX prophet_replay');
  for (const table of ['events', 'entries'])
    await store.query(`ALTER TABLE prophet_${table} RENAME TO prophet_old_${table}`);

  const capacities = fixed ? capacitiesOfMarket(fixed) : [];
  const cancelled = new Set<string>();
  for await (const page of oldPages<OldEvent>(
    store,
    'prophet_old_events',
    'seq',
    "AND kind IN ('capacity', 'cancel')",
  )) {
    for (const event of page)
      if (event.kind === 'capacity') capacities.push(converter.capacity(event));
      else cancelled.add(idOf(event));
  }
  await createTables(store, setup, capacities);

  const renamed = new Map<string, string>();
  for await (const page of oldPages<OldEntry>(store, 'prophet_old_entries', 'position')) {
    for (const { id, position } of page) if (!isAddressable(id)) renamed.set(id, `renamed entry ${position}`);
    const entries = page.map((entry) => converter.entry(entry, cancelled.has(entry.id)));
    await store.putEntries(entries.map((entry) => ({ ...entry, id: renamed.get(entry.id) ?? entry.id })));
  }
  async function finder(ids: readonly string[]) {
    const found = await store.entries(ids.map((id) => renamed.get(id) ?? id));
    // A database that was restored under a running instance may have an event without its entry.
    return (id: string) => found.get(renamed.get(id) ?? id) ?? { position: -Number.MAX_SAFE_INTEGER };
  }
  for await (const page of oldPages<OldEvent>(store, 'prophet_old_events', 'seq')) {
    const isOfEntry = ({ kind }: OldEvent) => kind !== 'plan' && kind !== 'capacity';
    const find = await finder(page.filter(isOfEntry).map(idOf));
    await store.append(page.map((event) => converter.event(event, find(isOfEntry(event) ? idOf(event) : ''))));
  }
  if (plan && market) {
    const find = await finder(market.held.map(({ id }) => id));
    const lasts = old.forecast && usualReplan(old.forecast.frame.window);
    const held = market.held.map(({ id }) => find(id).position);
    await store.replacePlan({ ...plan, lasts, pattern: old.pattern, held } satisfies Plan);
  }
  for (const table of ['events', 'entries']) await store.query(`DROP TABLE prophet_old_${table}`);
  const once = 'Schema 1 did not keep the options that read a log. Start once with the log and those options.';
  return [
    ...(old.forecast ? [once] : []),
    ...Array.from(renamed, ([id, name]) => `The id ${show(id)} cannot be part of a URL, so it is now ${show(name)}.`),
  ];
}
