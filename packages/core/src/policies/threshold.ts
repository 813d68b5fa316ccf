import type { Constraints } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Booking, WalkIn } from '../inventory/booking';
import { spanKey } from '../inventory/frontier';
import type { Inventory } from '../inventory/inventory';
import { Mirror } from '../inventory/mirror';
import { runOf } from '../inventory/placing';
import { roomOf } from '../pricing/blocking';
import { visitBlocked } from '../pricing/graph-prices';
import { emptyResidual, type Pricing, pricedModel, restrictedValues } from '../pricing/price';
import { matroidPrice, type Residual, residualAfter } from '../pricing/residual/residual';
import type { Hold } from '../problem/bookings';
import { stayOf, usesOf } from '../problem/bookings';
import { staysOf } from '../problem/cancellations';
import { constraintsOf } from '../problem/market';
import type { Price, Pricer } from './pricer';
import { perStayer } from './pricer';

/** By maximal overlap: Σ x·w / room over the uses that begin before it, and over those that have ended before it. */
const plannedBefore = cached((pricing: Pricing) => {
  const constraints = constraintsOf(pricing.problem.model);
  const { supply, overlaps } = constraints;
  const room = roomOf(constraints);
  const w = restrictedValues(pricing);
  const begun = new Float64Array(overlaps.count + 2);
  const ended = new Float64Array(overlaps.count + 2);
  for (let u = 0; u < w.length; u++) {
    for (let use = supply.useStart[u]; use < supply.useStart[u + 1]; use++) {
      const mass = (pricing.x[u] * w[u]) / (room?.[use] ?? supply.capacity[supply.useResource[use]]) || 0;
      begun[overlaps.first[use] + 1] += mass;
      ended[overlaps.end[use]] += mass;
    }
  }
  for (const sums of [begun, ended]) for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  return { begun, ended };
});

/** The paper's algorithm: the price of equation (7) is τ(t|Y) + π(t). */
export class ThresholdPricer implements Pricer {
  /** The latest τ, which a quote and its decision share. */
  private known = { agent: -1, tau: 0 };

  private readonly stays?: Float64Array;

  /** What the run holds, under the limits as they were priced. */
  readonly inventory: Inventory;

  private constructor(
    private readonly pricing: Pricing,
    private readonly runInventory: Inventory,
    /** Present when the limits were divided anew for the pricing. */
    private readonly mirror: Mirror | undefined,
    private residual: Residual | undefined,
  ) {
    this.inventory = mirror?.inventory ?? runInventory;
    this.stays = staysOf(pricing.problem.model);
  }

  /** Unless the limits were divided anew, it may start in the middle of a run. */
  static start(pricing: Pricing, inventory: Inventory): ThresholdPricer {
    const { placement } = pricing.detail;
    const mirror = placement && Mirror.start(pricing.problem.model, pricedModel(pricing), placement);
    const residual = residualAfter(emptyResidual(pricing), mirror?.inventory ?? inventory);
    return new ThresholdPricer(pricing, inventory, mirror, residual);
  }

  get hasMatroid(): boolean {
    return this.residual !== undefined;
  }

  isIndependent(agent: number): boolean {
    return this.inventory.independent?.canAdd(agent) ?? true;
  }

  /** τ(t|Y), for an agent who fits. */
  tau(agent: number): number {
    if (!this.residual) return 0;
    if (this.mirror && !this.isIndependent(agent)) return this.pastTheMatroid(this.mirror, agent);
    if (this.known.agent !== agent) this.known = { agent, tau: matroidPrice(this.residual.loss(agent)) };
    return this.known.tau;
  }

  /**
   * After a rise in a capacity that the matroid took over, an agent can fit where the matroid has no price for her.
   * She pays for those resources as they are written, by equation (5).
   */
  private pastTheMatroid(mirror: Mirror, agent: number): number {
    const { constraints } = this.runInventory;
    const holds = usesOf(constraints.supply, agent).filter((hold) => mirror.isMoved(hold));
    return this.worthBlocked(constraints, { holds, slot: constraints.supply.slotOf[agent] + 1, cancels: [] });
  }

  private worthBlocked(constraints: Constraints, request: Parameters<typeof visitBlocked>[1]): number {
    const { x } = this.pricing;
    const w = restrictedValues(this.pricing);
    let worth = 0;
    visitBlocked(
      constraints,
      request,
      (u) => x[u] * w[u] > 0,
      (other, weight) => {
        worth += weight * x[other] * w[other];
      },
    );
    return worth;
  }

  price(agent: number): number {
    const cost = this.tau(agent) + this.pricing.pi[agent];
    return this.stays ? perStayer(cost, this.stays[agent]) : cost;
  }

  refuses(agent: number, value: number): boolean {
    return value < this.pricing.pi[agent];
  }

  quote(agent: number): Required<Omit<Price, 'overridden'>> {
    return { price: this.price(agent), tau: this.tau(agent), pi: this.pricing.pi[agent] };
  }

  /** A walk-in's π is equation (5) over the agents still to come. */
  private piOf(walkIn: WalkIn): number {
    const { mirror } = this;
    // Only an agent's place is priced by the matroid, so any other request pays for its resources as they are written.
    if (!mirror || walkIn.element === undefined) return this.worthBlocked(this.runInventory.constraints, walkIn);
    const holds = mirror.holdsFor(walkIn.holds, walkIn.element);
    return this.worthBlocked(mirror.inventory.constraints, { ...walkIn, holds });
  }

  quoteWalkIn(walkIn: WalkIn): Required<Omit<Price, 'overridden'>> {
    const pi = this.piOf(walkIn);
    const tau = walkIn.element === undefined ? 0 : this.tau(walkIn.element);
    return { price: perStayer(tau + pi, stayOf(walkIn.cancels)), tau, pi };
  }

  /** At least the price of a walk-in, and much quicker to find: it counts the agents who have passed too. */
  mostFor(walkIn: WalkIn): number {
    if (walkIn.element !== undefined) return Infinity;
    const { begun, ended } = plannedBefore(this.pricing);
    const rounding = 1e-9 * begun[begun.length - 1];
    const most = walkIn.holds.reduce((sum, hold) => {
      const [first, end] = runOf(this.runInventory.constraints, hold);
      return sum + hold.units * (Math.max(begun[end] - ended[first], 0) + rounding);
    }, 0);
    return perStayer(most, stayOf(walkIn.cancels));
  }

  /** Returns the booking as `inventory` has it. */
  update(booking: Booking, change: 1 | -1): Booking {
    const { mirror } = this;
    const priced = mirror ? (change > 0 ? mirror.add(booking) : mirror.release(booking)) : booking;
    if (this.residual && priced.element !== undefined) {
      if (change > 0) this.residual.add(priced.element);
      else this.residual = residualAfter(emptyResidual(this.pricing), this.inventory);
      this.known.agent = -1;
    }
    return priced;
  }

  resize(closed: readonly Hold[]): void {
    this.mirror?.inventory.close(closed);
  }

  fork(inventory: Inventory): ThresholdPricer {
    return new ThresholdPricer(this.pricing, inventory, this.mirror?.fork(), this.residual?.fork());
  }

  /** What the agents `from` to `to − 1` add to R(Y) / 2. */
  shareOf(from: number, to: number): number {
    let share = 0;
    for (let agent = from; agent < to; agent++) share += this.residual?.share(agent) ?? 0;
    return matroidPrice(share);
  }

  /** The same algorithm, started again with a prophet who has lost the agents `from` to `to − 1`. */
  without(from: number, to: number): ThresholdPricer {
    const pricer = new ThresholdPricer(this.pricing, this.runInventory, this.mirror, this.residual?.fork());
    for (let agent = from; agent < to; agent++) pricer.residual?.forget(agent);
    return pricer;
  }

  key(): string {
    return this.residual?.key?.() ?? spanKey(this.inventory);
  }

  get footprint(): number {
    return (this.residual?.footprint ?? 0) + (this.mirror?.inventory.footprint ?? 0);
  }
}
