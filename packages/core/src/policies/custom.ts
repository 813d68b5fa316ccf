import { invalid, show } from '../base/faults';
import { idOf } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';
import { type Hold, usesOf } from '../problem/bookings';
import type { Model } from '../problem/model';
import type { Pricer, PricerFactory } from './pricer';

/** A request, as a pricing rule sees it. */
export interface RuleRequest {
  readonly id: string;
  /** The id of the forecast's agent that it is, or stands for. */
  readonly agent?: string;
  /** Times are the problem's numbers, or milliseconds since 1970 for dates. An open end is infinite. */
  readonly uses: readonly {
    readonly resource: string;
    readonly from: number;
    readonly to: number;
    /** The units asked for, when more than 1. */
    readonly units?: number;
    /** The units that are free throughout. */
    readonly free: number;
  }[];
}

/**
 * Your own way to price: the least value to accept for a request that fits, or null to refuse it. `accepted` holds
 * the ids accepted so far, and not cancelled. The guard also asks about agents who may not come, so a rule should keep no state.
 */
export type PricingRule = (request: RuleRequest, accepted: readonly string[]) => number | null;

export function customPricer(model: Model, rule: PricingRule): PricerFactory {
  const { supply, resources, ids } = model;
  function ask(
    inventory: Inventory,
    accepted: readonly string[],
    id: string,
    agent: number | undefined,
    holds: readonly Hold[],
  ): number {
    const uses = holds.map(({ resource, from, to, units }) => ({
      resource: resources[resource],
      from,
      to,
      ...(units > 1 && { units }),
      free: inventory.pools[resource].free(from, to),
    }));
    const price = rule({ id, agent: agent === undefined ? undefined : ids[agent], uses }, accepted);
    if (price === null) return Infinity;
    if (typeof price === 'number' && !Number.isNaN(price)) return Math.max(price, 0);
    throw invalid('', `The pricing rule gave ${show(price)} for ${show(id)}. Return a number, or null to refuse.`);
  }
  const start = (inventory: Inventory, accepted: string[] = []): Pricer => ({
    price: (agent) => ask(inventory, accepted, ids[agent], agent, usesOf(supply, agent)),
    quoteWalkIn: ({ id, element, holds }) => ({ price: ask(inventory, accepted, id, element, holds) }),
    update(booking, change) {
      if (booking.kind === 'held') return;
      const id = idOf(model, booking);
      if (change > 0) accepted.push(id);
      else accepted.splice(accepted.lastIndexOf(id), 1);
    },
    fork: (other) => start(other, accepted.slice()),
    key: () => inventory.accepted.join(),
    footprint: 0,
  });
  return (inventory) => start(inventory);
}
