import { invalid, show } from '../base/faults';
import { once } from '../base/once';
import type { Booking, WalkIn } from '../inventory/booking';
import { idOf } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';
import type { Pricing } from '../pricing/price';
import { type Hold, usesOf } from '../problem/bookings';
import { fromPools } from '../problem/pooling';
import type { Price, Pricer, PricerFactory } from './pricer';
import { ThresholdPricer } from './threshold';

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
    /** The units that are free throughout, upgrades included. */
    readonly free: number;
  }[];
}

/** What the paper would charge a request, in the run as it stands. */
export interface PaperPrice {
  /** The matroid price τ of equation (7). */
  readonly tau: number;
  /** The graph price π of equation (5). */
  readonly pi: number;
  /** The price of the `threshold` policy: τ + π, divided by the request's chance of never cancelling. */
  readonly threshold: number;
}

/**
 * Your own way to price: the least value to accept for a request that fits, or null to refuse it. `accepted` holds
 * the ids accepted so far, and not cancelled. The guard also asks about agents who may not come, so a rule should keep no state.
 */
export type PricingRule = (request: RuleRequest, accepted: readonly string[]) => number | null;

/** A rule that may also read the paper's price. */
export type CustomRule = (request: RuleRequest & PaperPrice, accepted: readonly string[]) => number | null;

/** A request whose paper's price is worked out only if the rule reads it. Under a matroid that is most of a run's time. */
function withPaperPrice(
  { id, agent, uses }: RuleRequest,
  find: () => Required<Omit<Price, 'overridden'>>,
): RuleRequest & PaperPrice {
  const found = once(find);
  return {
    id,
    agent,
    uses,
    get tau() {
      return found().tau;
    },
    get pi() {
      return found().pi;
    },
    get threshold() {
      return found().price;
    },
  };
}

class CustomPricer implements Pricer {
  constructor(
    private readonly pricing: Pricing,
    private readonly rule: CustomRule,
    private readonly inventory: Inventory,
    private readonly accepted: string[],
    /** It follows the run from the first time that the rule asks for it. */
    private following: ThresholdPricer | undefined,
  ) {}

  private get paper(): ThresholdPricer {
    this.following ??= ThresholdPricer.start(this.pricing, this.inventory);
    return this.following;
  }

  private describe(holds: readonly Hold[]): RuleRequest['uses'] {
    const { written } = this.pricing.problem.model;
    return fromPools(written, holds).map(({ resource, from, to, units }) => ({
      resource: written.names[resource],
      from,
      to,
      ...(units > 1 && { units }),
      free: Math.min(...written.poolsOf[resource].map((pool) => this.inventory.pools[pool].free(from, to))),
    }));
  }

  private ask(request: RuleRequest & PaperPrice): number {
    const price = this.rule(request, this.accepted);
    if (price === null) return Infinity;
    if (typeof price === 'number' && !Number.isNaN(price)) return Math.max(price, 0);
    throw invalid(
      '',
      `The pricing rule gave ${show(price)} for ${show(request.id)}. Return a number, or null to refuse.`,
    );
  }

  price(agent: number): number {
    const { ids, supply } = this.pricing.problem.model;
    const request = { id: ids[agent], agent: ids[agent], uses: this.describe(usesOf(supply, agent)) };
    return this.ask(withPaperPrice(request, () => this.paper.quote(agent)));
  }

  quoteWalkIn(walkIn: WalkIn): Price {
    const { id, element, holds } = walkIn;
    const agent = element === undefined ? undefined : this.pricing.problem.model.ids[element];
    const request = { id, agent, uses: this.describe(holds) };
    return { price: this.ask(withPaperPrice(request, () => this.paper.quoteWalkIn(walkIn))) };
  }

  update(booking: Booking, change: 1 | -1): void {
    this.following?.update(booking, change);
    if (booking.kind === 'held') return;
    const id = idOf(this.pricing.problem.model, booking);
    if (change > 0) this.accepted.push(id);
    else this.accepted.splice(this.accepted.lastIndexOf(id), 1);
  }

  resize(closed: readonly Hold[]): void {
    this.following?.resize(closed);
  }

  fork(inventory: Inventory): Pricer {
    return new CustomPricer(this.pricing, this.rule, inventory, this.accepted.slice(), this.following?.fork(inventory));
  }

  key(): string {
    return this.inventory.accepted.join();
  }

  get footprint(): number {
    return this.following?.footprint ?? 0;
  }
}

export const customPricer =
  (pricing: Pricing, rule: CustomRule): PricerFactory =>
  (inventory) => {
    const following = pricing.detail.placement && ThresholdPricer.start(pricing, inventory);
    return new CustomPricer(pricing, rule, inventory, [], following);
  };

/** A rule's first answers are asked for many times over, and all later ones twice. */
const DOUBTED = { answers: 200, times: 24 };

/** The same rule, but one that refuses to give two answers to one question, since it then has no exact value. */
export function repeatable(rule: CustomRule): CustomRule {
  let answers = 0;
  return (request, accepted) => {
    const price = rule(request, accepted);
    for (let times = answers++ < DOUBTED.answers ? DOUBTED.times : 1; times > 0; times--) {
      const again = rule(request, accepted);
      if (again === price || Object.is(again, price)) continue;
      throw invalid(
        'exact',
        `the pricing rule gave ${show(price)} and then ${show(again)} for ${show(request.id)}. A rule that is random, or keeps state, cannot be evaluated exactly. Simulate it instead, with a number of runs.`,
      );
    }
    return price;
  };
}
