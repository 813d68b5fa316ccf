import { type Policy, pricerOf } from '../policies/policy';
import { invalid, show } from '../problem/faults';
import type { PriceParts } from './pricer';
import { Seller } from './seller';
import { Turns } from './turns';

/**
 * Why a request was answered as it was:
 * - `accepted`, or `below-price` when its value is too low (a value of zero or less always is);
 * - `quoted`, when only the price was asked for;
 * - `sold-out`, `conflict` or `matroid`, when it cannot be served;
 * - `declined`, when the policy refuses it at any value.
 */
export type Reason = 'accepted' | 'below-price' | 'quoted' | 'sold-out' | 'conflict' | 'matroid' | 'declined';

export interface Quote extends PriceParts {
  readonly id: string;
  /** The least value that would be accepted, or null when none would. */
  readonly price: number | null;
  readonly reason: Reason;
}

export interface Decision extends Quote {
  readonly accepted: boolean;
}

/** An agent of the forecast. */
export interface AgentRequest {
  readonly agent: string;
}

/** One pass through the horizon. Requests come in order of arrival; an agent who is passed over did not come. */
export interface Run {
  /** The price for a request. It changes nothing. */
  quote(request: AgentRequest): Quote;
  /** Accepts a request that fits and whose value meets the price. Either way, its turn is then over. */
  decide(request: AgentRequest & { readonly value: number }): Decision;
  /** The ids accepted so far, in order. */
  readonly accepted: readonly string[];
  /** The sum of the accepted values. */
  readonly welfare: number;
}

/** Starts a run of a policy, with every unit free. */
export function startRun(policy: Policy): Run {
  const { model } = policy.pricing.problem;
  const turns = new Turns(model.ids, model.supply.slotOf);
  const seller = Seller.start(model, pricerOf(policy));
  const accepted: string[] = [];
  let welfare = 0;

  function quote(agent: number): Quote {
    const id = model.ids[agent];
    const obstacle = seller.stock.obstacle(agent);
    if (obstacle) return { id, price: null, reason: obstacle };
    const price = seller.pricer.price(agent);
    const parts = seller.pricer.parts?.(agent);
    return price === Infinity
      ? { id, price: null, reason: 'declined', ...parts }
      : { id, price, reason: 'quoted', ...parts };
  }

  return {
    quote: (request) => quote(turns.find(request.agent)),
    decide(request) {
      const agent = turns.find(request.agent);
      const { value } = request;
      if (!Number.isFinite(value))
        throw invalid('', `The value of ${show(request.agent)} must be a number, not ${show(value)}.`);
      const answer = quote(agent);
      const taken = seller.offer(agent, value);
      turns.end(agent);
      if (!taken) return { ...answer, accepted: false, reason: answer.price === null ? answer.reason : 'below-price' };
      accepted.push(answer.id);
      welfare += value;
      return { ...answer, accepted: true, reason: 'accepted' };
    },
    accepted,
    get welfare() {
      return welfare;
    },
  };
}
