// What can happen in a run besides a decision, whether it sells to agents or to bidders. Each is a journalled step.

import * as z from 'zod/mini';
import { check, compiled, invalid, show } from '../base/faults';
import { once } from '../base/once';
import type { Time } from '../base/time';
import type { Seller } from '../game/seller';
import { holdsOf } from '../inventory/booking';
import { Timeline } from '../inventory/timeline';
import type { Hold } from '../problem/bookings';
import { findResource } from '../problem/bookings';
import { capacityOver } from '../problem/capacity';
import type { CancelSpec, Use } from '../problem/file';
import type { Market } from '../problem/market';
import { inEachPool } from '../problem/pooling';
import * as schema from '../problem/schema';
import type { Horizon } from './horizon';
import type { Step } from './journal';
import { type Ledger, ownKey } from './ledger';

/** A booking that was made elsewhere. */
export interface RecordRequest {
  readonly id: string;
  readonly at?: Time;
  readonly uses: readonly Use[];
  /** What it adds to welfare: nothing by default. */
  readonly value?: number;
  readonly cancels?: readonly CancelSpec[];
  /** The forecast agent whose place it takes in the matroid and the conflicts, if any. */
  readonly agent?: string;
}

/** A resource's capacity over [from, to). A missing end is the end of the horizon. */
export interface CapacityRequest {
  readonly resource: string;
  readonly capacity: number;
  readonly from?: Time;
  readonly to?: Time;
  readonly at?: Time;
}

/** What a run of either kind can be told. An event that is sent twice takes effect once, and one that throws changes nothing. */
export interface RunEvents {
  /** Cancels a booking that was accepted, recorded or held. It frees all that it holds, and no longer counts as welfare. */
  cancel(id: string, at?: Time): { readonly id: string; readonly cancelled: true };
  /** Adds a booking whatever its price. `overbooked` says by how many units it has passed the capacity, if it has. */
  record(booking: RecordRequest): { readonly id: string; readonly recorded: true; readonly overbooked?: number };
  /** No booking is cancelled. `overbooked` says by how many units those that are held pass the new capacity, if they do. */
  setCapacity(change: CapacityRequest): {
    readonly resource: string;
    readonly capacity: number;
    readonly overbooked?: number;
  };
}

const { record, id, time } = schema;
const cancelSchema = compiled(record('a cancellation such as { "cancel": "b1" }', { cancel: id, at: time }));
const recordSchema = compiled(
  record('a booking such as { "record": "b1", "uses": [...] }', {
    record: id,
    at: time,
    uses: schema.useList,
    value: z.optional(schema.value),
    cancels: schema.cancels,
    agent: z.optional(id),
  }),
);
const capacitySchema = compiled(
  record('a capacity such as { "resource": "van", "from": 0, "to": 1, "capacity": 2 }', {
    resource: z.string('the name of a resource'),
    capacity: schema.capacity,
    from: time,
    to: time,
    at: time,
  }),
);
const done = (key: string) => compiled(z.looseObject({ id: z.string('an id'), [key]: z.literal(true, 'true') }));
const [cancelled, recorded] = [done('cancelled'), done('recorded')];
const capacitySet = compiled(z.looseObject({ resource: z.string('a name'), capacity: z.number('a number') }));

export class Events {
  /** For each of the user's resources whose capacity has been asked about, that capacity over time. */
  private readonly capacities = new Map<number, Timeline>();
  /** For each thing that can be changed, the key of its latest change; and for each change, its latest key. */
  private readonly latest = new Map<string, string>();

  constructor(
    private readonly market: Market,
    private readonly seller: Seller,
    private readonly ledger: Ledger,
    private readonly horizon: Horizon,
  ) {}

  /**
   * A change has no id, and may rightly be asked for again after another. It is a repeat when it is the latest change
   * of its subject, or is dated in the past.
   */
  keyOfChange(subject: string, request: { at?: Time }): { key: string; remember(): void } {
    const text = JSON.stringify(request);
    const known = this.latest.get(text);
    const isRepeat = known !== undefined && (this.latest.get(subject) === known || this.horizon.isPast(request.at));
    const key = isRepeat ? known : `change ${this.ledger.journal.length}`;
    return { key, remember: () => this.latest.set(text, key).set(subject, key) };
  }

  /** By how many units the holds would pass the capacity, as the end of an answer. */
  private overbooked(holds: readonly Hold[]): { overbooked?: number } {
    const { pools } = this.seller.inventory;
    const excess = holds.reduce(
      (most, { resource, from, to, units }) => Math.max(most, units - pools[resource].free(from, to)),
      0,
    );
    return excess > 0 ? { overbooked: excess } : {};
  }

  cancel(input: unknown): Step<ReturnType<RunEvents['cancel']>> {
    const request = check(cancelSchema(), input);
    const sale = this.ledger.find(request.cancel, 'cancel');
    return {
      request,
      key: `cancel ${sale.key}`,
      version: 2,
      answerSchema: cancelled,
      answer: () => ({ id: request.cancel, cancelled: true }),
      apply: () => {
        const holds = sale.parts.flatMap((part) => holdsOf(this.market, part));
        const moment = this.horizon.moment(request.at, []);
        if (request.at !== undefined && holds.length > 0 && holds.every(({ to }) => to < moment.time))
          throw invalid(
            'at',
            `${show(request.at)} is after the booking ${show(request.cancel)} has ended. Correct it.`,
          );
        for (const part of sale.parts)
          this.seller.release(part, moment.passed, this.horizon.turnOf(request.at, moment));
        this.ledger.put({ key: sale.key, parts: [], ids: [], value: 0, paid: 0 });
        this.horizon.pass(moment);
      },
    };
  }

  record(input: unknown): Step<ReturnType<RunEvents['record']>> {
    const request = check(recordSchema(), input);
    const { record: name, value = 0 } = request;
    const place = once(() => this.horizon.walkIn({ ...request, id: name }));
    return {
      request,
      key: `record ${name}`,
      version: 2,
      answerSchema: recorded,
      answer: () => ({ id: name, recorded: true, ...this.overbooked(place().holds) }),
      apply: () => {
        const walkIn = place();
        this.ledger.checkUnused(ownKey(name), name);
        if (walkIn.element !== undefined && this.seller.inventory.placeTaken(walkIn.element))
          throw invalid(
            'agent',
            `the matroid or the conflicts leave no place for ${show(request.agent)}. Leave it out, to record the units alone.`,
          );
        this.seller.take(walkIn, walkIn.passed);
        this.ledger.put({ key: ownKey(name), parts: [walkIn], ids: [name], value, paid: 0 });
        this.horizon.pass(walkIn);
      },
    };
  }

  private capacityOf(resource: number): Timeline {
    const known = this.capacities.get(resource);
    if (known) return known;
    const timeline = new Timeline();
    for (const { from, to, capacity } of capacityOver(this.market.written.calendars[resource]))
      timeline.add(from, to, capacity);
    this.capacities.set(resource, timeline);
    return timeline;
  }

  setCapacity(input: unknown): Step<ReturnType<RunEvents['setCapacity']>> {
    const request = check(capacitySchema(), input);
    const { written } = this.market;
    const resource = findResource(written.names, request.resource, () => 'resource');
    const stretch = this.horizon.stretch(request);
    const timeline = this.capacityOf(resource);
    const closed = timeline
      .within(stretch.from, stretch.to)
      .map(({ from, to, level }) => ({ resource, from, to, units: level - request.capacity }));
    const holds = closed.flatMap((hold) => inEachPool(written, hold));
    const { key, remember } = this.keyOfChange(`capacity ${resource}`, request);
    return {
      request,
      key,
      version: 2,
      answerSchema: capacitySet,
      answer: () => ({ resource: request.resource, capacity: request.capacity, ...this.overbooked(holds) }),
      apply: () => {
        const moment = this.horizon.moment(request.at, holds);
        const changed = holds.filter(({ units }) => units !== 0);
        this.seller.resize(changed, moment.passed);
        for (const { from, to, units } of closed) if (units !== 0) timeline.add(from, to, -units);
        remember();
        this.horizon.pass(moment);
      },
    };
  }
}
