import { invalid, show } from '../base/faults';
import { once } from '../base/once';
import type { Booking, WalkIn } from '../inventory/booking';
import { idOf } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';
import type { Pricing } from '../pricing/price';
import { type Hold, stayOf, usesOf } from '../problem/bookings';
import type { Model } from '../problem/model';
import type { Price, Pricer, PricerFactory } from './pricer';
import { perStayer } from './pricer';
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
    /** The units that are free throughout. */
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

class CustomPricer implements Pricer {
  constructor(
    private readonly model: Model,
    private readonly rule: CustomRule,
    private readonly inventory: Inventory,
    private readonly paper: ThresholdPricer,
    private readonly accepted: string[],
  ) {}

  private describe(holds: readonly Hold[]): RuleRequest['uses'] {
    return holds.map(({ resource, from, to, units }) => ({
      resource: this.model.resources[resource],
      from,
      to,
      ...(units > 1 && { units }),
      free: this.inventory.pools[resource].free(from, to),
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
    const id = this.model.ids[agent];
    const { price: threshold, tau, pi } = this.paper.quote(agent);
    return this.ask({ id, agent: id, uses: this.describe(usesOf(this.model.supply, agent)), tau, pi, threshold });
  }

  quoteWalkIn(walkIn: WalkIn): Price {
    const { id, element, holds, cancels } = walkIn;
    const tau = element === undefined ? 0 : this.paper.tau(element);
    // This π goes through the later agents, which a rule that does not read it need not wait for.
    const found = once(() => ({ pi: this.paper.piOf(walkIn) }));
    const price = this.ask({
      id,
      agent: element === undefined ? undefined : this.model.ids[element],
      uses: this.describe(holds),
      tau,
      get pi() {
        return found().pi;
      },
      get threshold() {
        return perStayer(tau + found().pi, stayOf(cancels));
      },
    });
    return { price };
  }

  update(booking: Booking, change: 1 | -1): void {
    this.paper.update(booking, change);
    if (booking.kind === 'held') return;
    const id = idOf(this.model, booking);
    if (change > 0) this.accepted.push(id);
    else this.accepted.splice(this.accepted.lastIndexOf(id), 1);
  }

  resize(closed: readonly Hold[]): void {
    this.paper.resize(closed);
  }

  fork(inventory: Inventory): Pricer {
    return new CustomPricer(this.model, this.rule, inventory, this.paper.fork(inventory), this.accepted.slice());
  }

  key(): string {
    return this.inventory.accepted.join();
  }

  get footprint(): number {
    return this.paper.footprint;
  }
}

export const customPricer =
  (pricing: Pricing, rule: CustomRule): PricerFactory =>
  (inventory) =>
    new CustomPricer(pricing.problem.model, rule, inventory, ThresholdPricer.start(pricing, inventory), []);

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
