// The guard lets any pricing rule keep Theorem 1's share. With B(t) the blocking weight of the bookings still held on t,
// a rule's drift at a slot is the sum over its agents of
//
//     E[1{the rule accepts t}·(stay·V − τ − π)] + x·w·B(t) − x·max(w − τ, 0)
//
// The proof of Proposition 1 gives E[welfare] ≥ floor + E[total drift] for every rule, and the threshold rule's drift
// is never negative. A bank opens at floor − guardedFloor and takes the drift of every slot, whether or not anyone
// comes. Where the advice would overdraw it, the costliest agents of the slot get the threshold price instead.
// With a final balance of at least zero on every path, E[welfare] ≥ guardedFloor.

import { cached } from '@prophet/lp/internal/work';
import type { Inventory } from '../inventory/inventory';
import type { Booking } from '../inventory/walk-in';
import { runOf, type WalkIn } from '../inventory/walk-in';
import { BlockingSums, ofBlockers } from '../pricing/blocking';
import { type Pricing, restrictedValues } from '../pricing/price';
import { staysOf } from '../problem/cancellations';
import type { Price, Pricer } from './pricer';
import { perStayer } from './pricer';
import { ThresholdPricer } from './threshold';

const highestValue = cached(({ problem }: Pricing) => problem.model.demand.value.reduce((a, b) => Math.max(a, b), 0));

/** The bank before a slot. */
interface Balance {
  slot: number;
  bank: number;
}

export class Guard implements Pricer {
  /** The balance if nothing is accepted until then. `prices` and `overridden` are those of the slot before it. */
  private readonly ahead: Balance;
  private readonly prices: number[] = [];
  private readonly overridden: boolean[] = [];
  /** What the threshold price would add to each agent's drift, and that price. */
  private readonly savings: number[] = [];
  private readonly safePrices: number[] = [];
  /** That saving, against what the override would lose by the advice's own reckoning. */
  private readonly merits: number[] = [];
  private readonly w: Float64Array;
  private readonly stays?: Float64Array;

  constructor(
    private readonly pricing: Pricing,
    private readonly inventory: Inventory,
    private readonly advice: Pricer,
    private readonly threshold = new ThresholdPricer(pricing, inventory),
    private readonly blocking = new BlockingSums(inventory.constraints, ofBlockers(inventory.constraints)),
    /** The balance at the latest change of the inventory. Quotes look ahead from it, and so change nothing. */
    private settled: Balance = {
      slot: 0,
      bank: Math.max(0, pricing.certificate.floor - pricing.certificate.guardedFloor),
    },
  ) {
    this.ahead = { ...settled };
    this.w = restrictedValues(pricing);
    this.stays = staysOf(pricing.problem.model);
  }

  /** The agent's drift under the advice. It also notes her prices, at position `i` of the slot. */
  private drift(agent: number, i: number): number {
    const { inventory, pricing } = this;
    const { start, value, probability } = pricing.problem.model.demand;
    const planned = pricing.x[agent] * this.w[agent];
    const fits = !inventory.obstacle(agent);
    const advised = fits ? this.advice.price(agent) : Infinity;
    this.prices[i] = advised;
    this.savings[i] = 0;
    this.overridden[i] = false;
    if (planned === 0 && !(value[start[agent]] >= advised && start[agent] < start[agent + 1])) return 0;

    const tau = fits || inventory.independent?.canAdd(agent) !== false ? this.threshold.tau(agent) : Infinity;
    let drift =
      planned > 0 ? planned * this.blocking.sum(agent) - pricing.x[agent] * Math.max(this.w[agent] - tau, 0) : 0;
    if (!fits) return drift;
    const [cost, stay] = [tau + pricing.pi[agent], this.stays ? this.stays[agent] : 1];
    const safe = perStayer(cost, stay);
    let saving = 0;
    let regret = 0;
    for (let k = start[agent]; k < start[agent + 1]; k++) {
      const gain = probability[k] * (stay * value[k] - cost);
      if (value[k] >= advised) drift += gain;
      if (value[k] >= advised === value[k] >= safe) continue;
      saving += Math.abs(gain);
      regret += probability[k] * stay * Math.abs(value[k] - advised);
    }
    this.savings[i] = saving;
    this.safePrices[i] = safe;
    this.merits[i] = saving / (saving + regret);
    return drift;
  }

  /** Passes the slots up to and including `slot`. */
  private reach(slot: number): void {
    const { ahead, savings } = this;
    const { slotStart } = this.pricing.problem.model;
    if (ahead.slot > slot + 1) Object.assign(ahead, this.settled);
    for (; ahead.slot <= slot; ahead.slot++) {
      const first = slotStart[ahead.slot];
      const count = slotStart[ahead.slot + 1] - first;
      let { bank } = ahead;
      for (let i = 0; i < count; i++) bank += this.drift(first + i, i);
      if (bank < 0) {
        const costly = Array.from({ length: count }, (_, i) => i).filter((i) => savings[i] > 0);
        for (const i of costly.sort((a, b) => this.merits[b] - this.merits[a])) {
          if (bank >= 0) break;
          bank += savings[i];
          this.prices[i] = this.safePrices[i];
          this.overridden[i] = true;
        }
      }
      ahead.bank = bank;
    }
  }

  /** The agent's position in her slot, whose prices are then at hand. */
  private open(agent: number): number {
    const { supply, slotStart } = this.pricing.problem.model;
    this.reach(supply.slotOf[agent]);
    return agent - slotStart[supply.slotOf[agent]];
  }

  price(agent: number): number {
    return this.prices[this.open(agent)];
  }

  quote(agent: number): Price {
    const i = this.open(agent);
    const { price, tau, pi } = (this.overridden[i] ? this.threshold : this.advice).quote?.(agent) ?? {
      price: this.prices[i],
    };
    return { price, tau, pi, overridden: this.overridden[i] };
  }

  /** A walk-in has no drift. It gets the advice while the bank could pay for the worst that the advice can do to it. */
  quoteWalkIn(walkIn: WalkIn): Price {
    this.reach(walkIn.passed - 1);
    const [advised, safe] = [this.advice.quoteWalkIn(walkIn), this.threshold.quoteWalkIn(walkIn)];
    const atRisk = Math.max(
      safe.price - advised.price,
      Math.min(advised.price, highestValue(this.pricing)) - safe.price,
    );
    const overridden = atRisk > Math.max(this.ahead.bank, 0);
    return { ...(overridden ? safe : advised), overridden };
  }

  settle(passed: number): void {
    this.reach(passed - 1);
    this.settled = { ...this.ahead };
  }

  update(booking: Booking, change: 1 | -1, passed: number): void {
    const { constraints } = this.inventory;
    this.advice.update(booking, change, passed);
    this.threshold.update(booking, change);
    if (typeof booking === 'number') this.blocking.add(booking, change);
    // The weights take a held booking as given, so it is no part of B.
    else if (booking.kind !== 'held')
      for (const hold of booking.holds)
        this.blocking.addRun(
          ...runOf(constraints, hold),
          (change * hold.units) / constraints.supply.capacity[hold.resource],
        );
  }

  fork(inventory: Inventory): Pricer {
    return new Guard(
      this.pricing,
      inventory,
      this.advice.fork(inventory),
      this.threshold.fork(inventory),
      this.blocking.fork(),
      this.settled,
    );
  }

  /** The bank depends on the whole history. */
  key(): string {
    return `${this.inventory.accepted}|${this.settled.slot}|${this.settled.bank}`;
  }

  get footprint(): number {
    return this.advice.footprint + this.threshold.footprint + 4 * this.inventory.constraints.overlaps.count;
  }
}
