import { invalid, show } from '../problem/faults';
import { usesOf } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from '../run/pricer';
import type { Stock } from '../run/stock';

/** A request, as a pricing rule sees it. */
export interface RuleRequest {
  readonly id: string;
  /** The agent's position in the forecast. */
  readonly agent?: number;
  /** Times are the problem's numbers, or milliseconds since 1970 for dates. An open end is infinite. */
  readonly uses: readonly {
    readonly resource: string;
    readonly from: number;
    readonly to: number /** The units that are free throughout. */;
    readonly free: number;
  }[];
}

/**
 * Your own way to price: the least value to accept for a request that fits, or null to refuse it. `accepted` holds
 * the ids accepted so far. The guard also asks about agents who may not come, so a rule should keep no state.
 */
export type PricingRule = (request: RuleRequest, accepted: readonly string[]) => number | null;

export function customPricer(model: Model, rule: PricingRule): PricerFactory {
  const { supply, resources, ids } = model;
  const start = (stock: Stock, accepted: string[] = []): Pricer => ({
    price(agent) {
      const uses = usesOf(supply, agent).map(({ resource, from, to }) => ({
        resource: resources[resource],
        from,
        to,
        free: supply.capacity[resource] - stock.timelines[resource].peak(from, to),
      }));
      const price = rule({ id: ids[agent], agent, uses }, accepted);
      if (price === null) return Infinity;
      if (typeof price === 'number' && !Number.isNaN(price)) return Math.max(price, 0);
      throw invalid(
        '',
        `The pricing rule gave ${show(price)} for ${show(ids[agent])}. Return a number, or null to refuse.`,
      );
    },
    accept(agent) {
      accepted.push(ids[agent]);
    },
    fork: (other) => start(other, accepted.slice()),
    key: () => stock.accepted.join(),
    footprint: 0,
  });
  return (stock) => start(stock);
}
