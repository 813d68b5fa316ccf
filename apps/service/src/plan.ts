// Makes a plan from what is stored. It runs in a process of its own, so that requests do not wait for it.
import { createPolicy, parseProblem, price, type ResourceSpec, savePolicy } from '@prophet/core';
import type { LoggedRequest } from '@prophet/forecast';
import { isOnBooks, outlookOf, problemOf } from '@prophet/forecast/internal/planning';
import type { Entry, Event, Plan, Setup } from './records';
import { messageOf } from './refusal';
import { Store } from './store';

export interface Order {
  readonly db: string;
  readonly setup: Setup;
  readonly now: number;
}
export type Delivery = { readonly plan: Omit<Plan, 'seq'> } | { readonly error: string };

/** A row of a log for each use. They share the value by their sizes. */
export function rowsOf({
  id,
  status,
  at,
  cancelledAt,
  offset = 0,
  holds,
  value,
  segment,
}: Entry): (LoggedRequest & { id: string })[] {
  const timed = holds.flatMap(({ resource, from, to, units = 1 }) =>
    from === undefined || to === undefined ? [] : { resource, start: from, end: to, units },
  );
  const size = timed.reduce((sum, { start, end, units }) => sum + units * (end - start), 0);
  return timed.map(({ resource, start, end, units }) => ({
    id,
    line: 0,
    at: at ?? start,
    start,
    end,
    value: Math.max(timed.length > 1 ? (value * units * (end - start)) / size : value, 0),
    resource,
    offset,
    units,
    segment,
    cancelled: status === 'cancelled' || undefined,
    cancelledAt,
    refused: status === 'refused' || undefined,
  }));
}

function withCalendars(
  capacities: Readonly<Record<string, number>>,
  changes: readonly Event[],
): Record<string, number | ResourceSpec> {
  return Object.fromEntries(
    Object.entries(capacities).map(([name, capacity]) => {
      const calendar = changes.flatMap(({ step }) =>
        step?.resource === name ? { from: step.from, to: step.to, capacity: step.capacity } : [],
      );
      return [name, calendar.length > 0 ? ({ capacity, calendar } as ResourceSpec) : capacity];
    }),
  );
}

async function makePlan({ db, setup, now }: Order): Promise<Omit<Plan, 'seq'>> {
  const { frame: first, horizon } = setup.forecast as NonNullable<Setup['forecast']>;
  const store = await Store.at(db);
  const known: ReturnType<typeof rowsOf> = [];
  const { basis, changes } = await store.transaction('reader', async () => {
    const [last] = await store.latestEvents(1);
    for (
      let page = await store.entriesAfter();
      page.length > 0;
      page = await store.entriesAfter(page[page.length - 1].position)
    )
      known.push(...page.flatMap(rowsOf));
    return { basis: last?.seq ?? 0, changes: await store.capacityEvents() };
  });
  await store.close();

  const frame = { ...first, window: { ...first.window, to: 'to' in horizon ? horizon.to : now + horizon.length } };
  const outlook = outlookOf(frame, known, now);
  const { held: parts = [], ...problem } = problemOf(
    frame,
    outlook,
    known.filter((row) => isOnBooks(row, now)),
  );
  const held = new Map<string, (typeof parts)[number]>();
  for (const part of parts) {
    const other = held.get(part.id);
    held.set(part.id, other ? { id: part.id, uses: [...other.uses, ...part.uses] } : part);
  }
  const notes =
    outlook.lost.length > 0
      ? [`An estimated ${outlook.lost.length} requests that were turned away are added to the history.`]
      : [];
  const pricing = await price(
    parseProblem({ ...problem, resources: withCalendars(frame.resources, changes), held: [...held.values()] }),
  );
  const policy = await createPolicy(pricing, 'guarded', { onNotice: (notice) => notes.push(notice) });
  return { basis, made: Date.now(), now, cancelling: outlook.cancelling, notes, policy: savePolicy(policy) };
}

/** The whole work of a planning process: one order from its parent, and one delivery. */
export function awaitOrder(): void {
  process.once('disconnect', () => process.exit());
  process.once('message', async (order: Order) => {
    const delivery: Delivery = await makePlan(order).then(
      (plan) => ({ plan }),
      (error) => ({ error: messageOf(error) }),
    );
    process.send?.(delivery);
  });
}
