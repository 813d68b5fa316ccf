import type { Outcome } from '@prophet/lp';
import { invalid } from '../base/faults';
import type { Seller } from '../game/seller';
import type { Request } from '../inventory/booking';
import { horizonOf } from '../inventory/placing';
import { meets } from '../policies/agent-seller';
import type { PriceParts, Pricer } from '../policies/pricer';
import { quoteRequest } from '../policies/pricer';
import { curveOf, virtualCurveOf } from '../problem/curves';
import type { Distribution } from '../problem/distributions';
import type { Model } from '../problem/model';

/**
 * Why a request was answered as it was:
 * - `accepted`, or `below-price` when its value is too low (a value of zero or less always is);
 * - `quoted`, when only the price was asked for;
 * - `sold-out`, `conflict` or `matroid`, when it cannot be served;
 * - `declined`, when the policy refuses it at any value.
 */
export type Reason = 'accepted' | 'below-price' | 'quoted' | 'sold-out' | 'conflict' | 'matroid' | 'declined';

/** The price of a request. */
export interface Quote extends PriceParts {
  readonly id: string;
  /** The least value that would be accepted, or null when none would. */
  readonly price: number | null;
  readonly reason: Reason;
  /** Present when the request lies wholly before or after the forecast, which then has no reason to save anything. */
  readonly outsideForecast?: true;
}

/** The answer to a request. */
export interface Decision extends Quote {
  readonly accepted: boolean;
}

/** What a request says of its own distribution. */
type Values = readonly Outcome[] | Distribution;

/** The price to post for a cost. When the objective is revenue, it depends on what she may be willing to pay. */
function posted(model: Model, { element }: Request, values: Values | undefined, cost: number): number {
  if (!model.virtual) return cost;
  if (values) return virtualCurveOf(values).ask(cost);
  if (element !== undefined) return curveOf(model, element).ask(cost);
  throw invalid(
    'values',
    'this is missing. A price for revenue needs her distribution, or the "agent" whose distribution she has.',
  );
}

export function quoteOf(model: Model, seller: Seller<Pricer>, id: string, who: Request, values?: Values): Quote {
  const obstacle = seller.inventory.obstacleTo(who);
  if (obstacle) return { id, price: null, reason: obstacle };
  const { price: cost, tau, pi, overridden } = quoteRequest(seller.pricer, who);
  const price = posted(model, who, values, cost);
  const answer: { -readonly [Key in keyof Quote]: Quote[Key] } =
    price === Infinity ? { id, price: null, reason: 'declined' } : { id, price, reason: 'quoted' };
  if (tau !== undefined) answer.tau = tau;
  if (pi !== undefined) answer.pi = pi;
  if (overridden !== undefined) answer.overridden = overridden;
  if (
    who.kind === 'walk-in' &&
    who.holds.some(({ from, to }) => to <= horizonOf(model).from || from >= horizonOf(model).to)
  )
    answer.outsideForecast = true;
  return answer;
}

/** With no value, whatever fits is accepted. */
export function decisionOf({ id, ...offer }: Quote, value: number | undefined): Decision {
  const fits = offer.price !== null || offer.reason === 'declined';
  const accepted = value === undefined ? fits : offer.price !== null && meets(value, offer.price);
  const refusal = offer.price === null ? offer.reason : 'below-price';
  return { id, accepted, ...offer, reason: accepted ? 'accepted' : refusal };
}
