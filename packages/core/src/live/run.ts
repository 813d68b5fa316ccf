import { checkMade } from '../base/arguments';
import { invalid } from '../base/faults';
import { once } from '../base/once';
import { horizonOf, type WalkIn } from '../inventory/walk-in';
import { AgentSeller, meets } from '../policies/agent-seller';
import { type Policy, pricerOf } from '../policies/policy';
import type { PriceParts } from '../policies/pricer';
import type { JournalEntry, Snapshot, Step } from './journal';
import { Ledger } from './ledger';
import { policyFiles } from './policy-file';
import { Calendar, type CheckedRequest, checkRequest, type RunRequest } from './requests';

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

/** One pass through the horizon. Requests come in order of arrival; an agent who is passed over did not come. */
export interface Run {
  /** The price for a request. It changes nothing. */
  quote(request: RunRequest): Quote;
  /**
   * Accepts a request that fits and whose value meets the price. Either way, its turn is then over.
   * An id that is sent again gets its first answer. A request that throws changes nothing.
   */
  decide(request: RunRequest & { readonly value: number }): Decision;
  /** All the decisions so far. {@link startRun} resumes from them. */
  snapshot(): Snapshot;
  /** The decisions after the first `count`, for adding to a stored snapshot's `decisions` as they are made. */
  decisionsAfter(count: number): JournalEntry[];
  /** The ids accepted so far, in order. */
  readonly accepted: readonly string[];
  /** The sum of the accepted values. */
  readonly welfare: number;
  /** @internal How many decisions there are. */
  readonly journalLength?: number;
}

function checkOffer(input: unknown): CheckedRequest & { value: number } {
  const request = checkRequest(input);
  if (request.value === undefined)
    throw invalid('value', 'this is missing. A decision needs a number; a quote does not.');
  if (request.uses && request.id === undefined)
    throw invalid('id', 'this is missing. A request that is not in the forecast needs an id of its own.');
  return { ...request, value: request.value };
}

/**
 * Starts a run of a policy with every unit free, or resumes one from its snapshot.
 * @throws {@link ProphetError} when the snapshot is damaged, or is that of another policy.
 */
export function startRun(policy: Policy, snapshot?: Snapshot): Run {
  checkMade(policy, 'policy');
  const { model } = policy.pricing.problem;
  const calendar = new Calendar(model);
  const seller = AgentSeller.start(model, pricerOf(policy));
  const { inventory, pricer } = seller;
  // The caller's own ids and the forecast's are told apart, since they may happen to be alike.
  const keyOf = ({ id, agent, uses }: CheckedRequest) =>
    uses || (id ?? agent) !== agent ? `own ${id}` : `agent ${agent}`;
  const ledger = new Ledger(() => policyFiles.checksumOf(policy));

  const obstacleOf = (who: number | WalkIn) =>
    typeof who === 'number' ? inventory.obstacle(who) : inventory.walkInObstacle(who);

  function quote({ id, agent }: CheckedRequest, who: number | WalkIn): Quote {
    const obstacle = obstacleOf(who);
    const name = id ?? agent ?? '';
    if (obstacle) return { id: name, price: null, reason: obstacle };
    const { price, tau, pi, overridden } =
      typeof who === 'number' ? (pricer.quote?.(who) ?? { price: pricer.price(who) }) : pricer.quoteWalkIn(who);
    const answer: { -readonly [Key in keyof Quote]: Quote[Key] } =
      price === Infinity ? { id: name, price: null, reason: 'declined' } : { id: name, price, reason: 'quoted' };
    if (tau !== undefined) answer.tau = tau;
    if (pi !== undefined) answer.pi = pi;
    if (overridden !== undefined) answer.overridden = overridden;
    if (
      typeof who !== 'number' &&
      who.holds.some(({ from, to }) => to <= horizonOf(model).from || from >= horizonOf(model).to)
    )
      answer.outsideForecast = true;
    return answer;
  }

  function decision(input: unknown): Step<Decision> {
    const request = checkOffer(input);
    const place = once(() => calendar.place(request));
    return {
      request,
      key: keyOf(request),
      answer() {
        const { id, ...offer } = quote(request, place().who);
        const accepted = offer.price !== null && meets(request.value, offer.price);
        const refusal = offer.price === null ? offer.reason : 'below-price';
        return { id, accepted, ...offer, reason: accepted ? 'accepted' : refusal };
      },
      apply({ id, accepted }) {
        const { who } = place();
        if (accepted) {
          if (obstacleOf(who)) throw invalid('', 'It accepts a request that does not fit.');
          seller.take(who);
          ledger.sell([id], request.value);
        }
        calendar.pass(place());
      },
    };
  }

  const own = {
    quote(input: RunRequest) {
      const request = checkRequest(input);
      return quote(request, calendar.place(request).who);
    },
    decide: (input: RunRequest) => ledger.journal.take(decision(input)),
  };
  return ledger.open<typeof own>(snapshot, decision, own);
}
