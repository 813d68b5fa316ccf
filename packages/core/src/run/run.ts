import { ProphetError } from '@prophet/lp';
import { type Policy, pricerOf } from '../policies/policy';
import { invalid, show } from '../problem/faults';
import { indexOf } from '../problem/market';
import type { PriceParts } from './pricer';
import { Seller } from './seller';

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
  const index = indexOf(model.ids);
  const seller = Seller.start(model, pricerOf(policy));
  const accepted: string[] = [];
  let welfare = 0;
  let nextSlot = 0;

  function find({ agent: id }: AgentRequest): number {
    const agent = index.get(id);
    if (agent === undefined) throw invalid('', `The forecast has no agent ${show(id)}.`);
    if (model.supply.slotOf[agent] < nextSlot) {
      throw new ProphetError(
        'out-of-order',
        `The turn of ${show(id)} has passed. Send requests in order of arrival, and one at most from a slot.`,
      );
    }
    return agent;
  }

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
    quote: (request) => quote(find(request)),
    decide(request) {
      const agent = find(request);
      const { value } = request;
      if (!Number.isFinite(value))
        throw invalid('', `The value of ${show(request.agent)} must be a number, not ${show(value)}.`);
      const answer = quote(agent);
      const taken = seller.offer(agent, value);
      nextSlot = model.supply.slotOf[agent] + 1;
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
