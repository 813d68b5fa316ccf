// What the service shows of its state.
import type { Certificate } from '@prophet/core';
import { csvOf } from '@prophet/forecast/internal/planning';
import { checkResource, readStretch } from './desk/bodies';
import type { Engine } from './engine';
import { rowsOf } from './history';
import type { Planner } from './planning/planner';
import type { Decision, Entry, Event } from './records';
import type { State } from './state';
import type { Store } from './store';
import { stampOf } from './times';

const NOTHING_PROVEN: Certificate = {
  upperBound: 0,
  planValue: 0,
  restrictedProphet: 0,
  d1: 0,
  d2: null,
  load: 0,
  floor: 0,
  guardedFloor: 0,
  residual: null,
};

export async function planOf({ prices, times, now, setup }: State, store: Store, { busy, failure, health }: Planner) {
  const strays = (await store.entriesAt(prices.plan.strays ?? [])).map(({ id }) => id);
  const { seq, made, notes, warnings = [], now: from } = prices.plan;
  const policy = prices.open?.policy;
  return {
    number: seq,
    policy: policy?.name ?? 'first-come',
    fixed: !setup.planning,
    made: stampOf(made),
    ageSeconds: Math.max(Math.round((Date.now() - made) / 1000), 0),
    from: times.write(from),
    until: times.write(Number.isFinite(prices.end) ? prices.end : undefined),
    clock: setup.clock,
    time: times.write(now),
    health,
    certificate: policy?.pricing.certificate ?? NOTHING_PROVEN,
    notes,
    warnings,
    strays,
    planning: busy,
    failure: failure && { error: failure.message, at: stampOf(failure.at) },
  };
}

export function bookingOf(
  { times }: State,
  { id, status, at, cancelledAt, uses, value, agent, segment, first, hold }: Entry,
) {
  return {
    id,
    status,
    at: times.write(at),
    cancelledAt: times.write(cancelledAt),
    expires: hold && stampOf(hold.expires),
    uses: times.usesOf(uses),
    value,
    agent,
    bundle: (first?.answer as Decision | undefined)?.bundle,
    segment,
  };
}

export const decisionOf = ({ seq, received, offer, decision }: Extract<Event, { decision: object }>) => ({
  number: seq,
  received: stampOf(received),
  value: offer,
  ...decision,
});

/** The resource and the stretch of time that a query asks about, where it names them. */
export function readFilter(state: State, { resource, from, to }: Partial<Record<string, string>>) {
  const { times } = state;
  if (resource !== undefined) checkResource(state, resource, 'resource');
  return { resource, ...readStretch(state, { from: times.fromText(from), to: times.fromText(to) }, '') };
}

export function capacityOf(state: State, query: Partial<Record<string, string>>) {
  const { ledger, times } = state;
  const { resource: asked, from, to } = readFilter(state, query);
  const stretches = (asked === undefined ? state.resources : [asked]).flatMap((resource) =>
    ledger.capacityOf({ resource, from, to }),
  );
  return { capacity: stretches.map((one) => ({ ...one, from: times.write(one.from), to: times.write(one.to) })) };
}

const COLUMNS = [
  'booking_id',
  'booked',
  'start',
  'end',
  'resource',
  'quantity',
  'value',
  'status',
  'cancelled_on',
  'segment',
];

/** Every request as a log that `backtest` reads, a page at a time. */
export async function* historyOf(engine: Engine, first: readonly Entry[]): AsyncIterable<string> {
  const { times } = engine.state;
  yield csvOf([COLUMNS]);
  for (let page = first; page.length > 0; ) {
    yield csvOf(
      page
        .flatMap(rowsOf)
        .map(({ id, at, start, end, resource, units, value, cancelled, refused, cancelledAt, segment }) => {
          const status = refused ? 'declined' : cancelled ? 'cancelled' : 'confirmed';
          const stay = [times.write(at), times.write(start), times.write(end), resource, units];
          return [id, ...stay, value, status, times.write(cancelledAt), segment];
        }),
    );
    const after = page[page.length - 1].position;
    page = await engine.read((_, store) => store.page({ after }));
  }
}
