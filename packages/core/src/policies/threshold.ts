import { cached } from '@prophet/lp/internal/work';
import type { Booking, WalkIn } from '../inventory/booking';
import { spanKey } from '../inventory/frontier';
import type { Inventory } from '../inventory/inventory';
import { runOf } from '../inventory/placing';
import { roomOf } from '../pricing/blocking';
import { visitBlocked } from '../pricing/graph-prices';
import { emptyResidual, type Pricing, restrictedValues } from '../pricing/price';
import { matroidPrice, type Residual, residualAfter } from '../pricing/residual/residual';
import { stayOf } from '../problem/bookings';
import { staysOf } from '../problem/cancellations';
import { constraintsOf } from '../problem/market';
import type { Price, Pricer } from './pricer';
import { perStayer } from './pricer';

/** By maximal overlap: Σ x·w / room over the uses that begin before it, and over those that have ended before it. */
const plannedBefore = cached((pricing: Pricing) => {
  const constraints = constraintsOf(pricing.problem.model);
  const [{ supply, overlaps }, room, w] = [constraints, roomOf(constraints), restrictedValues(pricing)];
  const [begun, ended] = [0, 1].map(() => new Float64Array(overlaps.count + 2));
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

  private constructor(
    private readonly pricing: Pricing,
    readonly inventory: Inventory,
    private residual: Residual | undefined,
  ) {
    this.stays = staysOf(pricing.problem.model);
  }

  static start(pricing: Pricing, inventory: Inventory): ThresholdPricer {
    return new ThresholdPricer(pricing, inventory, emptyResidual(pricing)?.fork());
  }

  get hasMatroid(): boolean {
    return this.residual !== undefined;
  }

  isIndependent(agent: number): boolean {
    return this.inventory.independent?.canAdd(agent) ?? true;
  }

  resize(_: unknown): void {}

  /** τ(t|Y), for an agent who is independent of the accepted ones. */
  tau(agent: number): number {
    if (!this.residual) return 0;
    if (this.known.agent !== agent) this.known = { agent, tau: matroidPrice(this.residual.loss(agent)) };
    return this.known.tau;
  }

  price(agent: number): number {
    const cost = this.tau(agent) + this.pricing.pi[agent];
    return this.stays ? perStayer(cost, this.stays[agent]) : cost;
  }

  refuses(agent: number, value: number): boolean {
    return value < this.pricing.pi[agent];
  }

  quote(agent: number): Price {
    return { price: this.price(agent), tau: this.tau(agent), pi: this.pricing.pi[agent] };
  }

  /** π is equation (5) over the agents still to come. */
  quoteWalkIn(walkIn: WalkIn): Price {
    const [{ x }, w] = [this.pricing, restrictedValues(this.pricing)];
    let pi = 0;
    visitBlocked(
      this.inventory.constraints,
      walkIn,
      (u) => x[u] * w[u] > 0,
      (other, weight) => {
        pi += weight * x[other] * w[other];
      },
    );
    const tau = walkIn.element === undefined ? 0 : this.tau(walkIn.element);
    return { price: perStayer(tau + pi, stayOf(walkIn.cancels)), tau, pi };
  }

  /** At least the price of a walk-in, and much quicker to find: it counts the agents who have passed too. */
  mostFor(walkIn: WalkIn): number {
    if (walkIn.element !== undefined) return Infinity;
    const { begun, ended } = plannedBefore(this.pricing);
    const rounding = 1e-9 * begun[begun.length - 1];
    const most = walkIn.holds.reduce((sum, hold) => {
      const [first, end] = runOf(this.inventory.constraints, hold);
      return sum + hold.units * (Math.max(begun[end] - ended[first], 0) + rounding);
    }, 0);
    return perStayer(most, stayOf(walkIn.cancels));
  }

  update({ element }: Booking, change: 1 | -1): void {
    if (!this.residual || element === undefined) return;
    if (change > 0) this.residual.add(element);
    else this.residual = residualAfter(emptyResidual(this.pricing), this.inventory);
    this.known.agent = -1;
  }

  fork(inventory: Inventory): ThresholdPricer {
    return new ThresholdPricer(this.pricing, inventory, this.residual?.fork());
  }

  /** What the agents `from` to `to − 1` add to R(Y) / 2. */
  shareOf(from: number, to: number): number {
    let share = 0;
    for (let agent = from; agent < to; agent++) share += this.residual?.share(agent) ?? 0;
    return matroidPrice(share);
  }

  /** The same algorithm, started again with a prophet who has lost the agents `from` to `to − 1`. */
  without(from: number, to: number): ThresholdPricer {
    const pricer = this.fork(this.inventory);
    for (let agent = from; agent < to; agent++) pricer.residual?.forget(agent);
    return pricer;
  }

  key(): string {
    return spanKey(this.inventory);
  }

  get footprint(): number {
    return this.residual?.footprint ?? 0;
  }
}
