// The guard lets any pricing rule keep Theorem 1's share. With B(t) the blocking weight of the bookings still held on t,
// a rule's drift at a slot is the sum over its agents of
//
//     E[1{the rule accepts t}·(stay·V − τ − π)] + x·w·B(t) − x·max(w − τ, 0)
//
// The proof of Proposition 1 gives E[welfare] ≥ floor + E[total drift] for every rule, and the threshold rule's drift
// is never negative. A bank opens at floor − guardedFloor and takes the drift of every slot, whether or not anyone
// comes. Where the advice would overdraw it, the costliest agents of the slot get the threshold price instead.
// Tight accounts first try two other ways to pay: a credit from the agents to come, and starting the paper's algorithm
// again without the agents who have gone. With a final balance of at least zero on every path, E[welfare] ≥ guardedFloor.

import { cached } from '@prophet/lp/internal/work';
import type { Booking, WalkIn } from '../../inventory/booking';
import type { Inventory } from '../../inventory/inventory';
import { runOf } from '../../inventory/placing';
import { BlockingSums, ofBlockers } from '../../pricing/blocking';
import { type Pricing, restrictedValues } from '../../pricing/price';
import type { Hold } from '../../problem/bookings';
import { staysOf } from '../../problem/cancellations';
import { gainAbove } from '../../problem/distributions';
import type { Price, Pricer } from '../pricer';
import { perStayer } from '../pricer';
import { ThresholdPricer } from '../threshold';
import { creditFrom } from './credit';

const highestValue = cached(({ problem }: Pricing) => problem.model.demand.value.reduce((a, b) => Math.max(a, b), 0));

/** After a try at starting again has failed, the next waits for this share more agents. Less finds the moment sooner, at more cost. */
const RETRY = 0.25;

/** The accounts before a slot. */
interface Balance {
  slot: number;
  bank: number;
  /** The paper's algorithm, as it was last started. Its prophet has only the agents from `since` on. */
  threshold: ThresholdPricer;
  since: number;
  /** Σ x·max(w − τ, 0) over those agents so far: what the drifts have put by for Lemma 1. */
  reserve: number;
  /** The first agent at whom starting again is worth another try. */
  retry: number;
}

const openingBalance = (pricing: Pricing, inventory: Inventory): Balance => ({
  slot: 0,
  bank: Math.max(0, pricing.certificate.floor - pricing.certificate.guardedFloor),
  threshold: new ThresholdPricer(pricing, inventory),
  since: 0,
  reserve: 0,
  retry: 0,
});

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
  /** What the latest slot adds to the reserve. */
  private reserved = 0;
  private readonly w: Float64Array;
  private readonly stays?: Float64Array;

  constructor(
    private readonly pricing: Pricing,
    private readonly inventory: Inventory,
    private readonly advice: Pricer,
    /** Policies stored by the first release keep its plain accounts, and so its answers. */
    private readonly tight: boolean,
    private readonly blocking = new BlockingSums(inventory.constraints, ofBlockers(inventory.constraints)),
    /** The balance at the latest change of the inventory. Quotes look ahead from it, and so change nothing. */
    private settled = openingBalance(pricing, inventory),
  ) {
    this.ahead = { ...settled };
    this.w = restrictedValues(pricing);
    this.stays = staysOf(pricing.problem.model);
  }

  /** The agent's drift under the advice. It also notes her prices, at position `i` of the slot. */
  private drift(agent: number, i: number): number {
    const { inventory, pricing } = this;
    const { start, value, probability } = pricing.problem.model.demand;
    const spread = pricing.problem.model.spreads?.[agent];
    const planned = pricing.x[agent] * this.w[agent];
    const fits = !inventory.obstacle(agent);
    const advised = fits ? this.advice.price(agent) : Infinity;
    this.prices[i] = advised;
    this.savings[i] = 0;
    this.overridden[i] = false;
    if (planned === 0 && !spread && !(value[start[agent]] >= advised && start[agent] < start[agent + 1])) return 0;

    const tau = fits || inventory.independent?.canAdd(agent) !== false ? this.ahead.threshold.tau(agent) : Infinity;
    const reserved = planned > 0 ? pricing.x[agent] * Math.max(this.w[agent] - tau, 0) : 0;
    this.reserved += reserved;
    let drift = planned > 0 ? planned * this.blocking.sum(agent) - reserved : 0;
    if (!fits) return drift;
    const [cost, stay] = [tau + pricing.pi[agent], this.stays ? this.stays[agent] : 1];
    const safe = perStayer(cost, stay);
    let saving = 0;
    let regret = 0;
    if (spread) {
      // A price may cut through a bin, so the real curve is used.
      const gain = gainAbove(spread, advised, cost, stay);
      drift += gain;
      saving = Math.max(gainAbove(spread, safe, cost, stay) - gain, 0);
      regret = saving;
    }
    for (let k = start[agent]; k < start[agent + 1] && !spread; k++) {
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

  /** The bank after the agents `first` to `end − 1`, a slot, under the advice. */
  private bankAfter(first: number, end: number): number {
    let { bank } = this.ahead;
    this.reserved = 0;
    for (let agent = first; agent < end; agent++) bank += this.drift(agent, agent - first);
    return bank;
  }

  /**
   * Starts the paper's algorithm again at `first`, if that pays. The bank gets the reserve, and loses what the agents
   * who have gone add to R(Y) / 2.
   */
  private startAgain(first: number): boolean {
    const { ahead } = this;
    if (!this.inventory.independent || first < ahead.retry) return false;
    const gain = ahead.reserve - ahead.threshold.shareOf(ahead.since, first);
    if (!(gain > 0)) {
      ahead.retry = first + RETRY * (first - ahead.since);
      return false;
    }
    const threshold = ahead.threshold.without(ahead.since, first);
    Object.assign(ahead, { bank: ahead.bank + gain, threshold, since: first, reserve: 0 });
    return true;
  }

  /** How far the bank may go below 0 before the agents from `first` on, when it would like to go as far as `wanted`. */
  private credit(first: number, wanted: number): number {
    return this.tight && wanted > 0 ? creditFrom(this.pricing, this.inventory, this.blocking, first, wanted) : 0;
  }

  /** The agents of the slot, by position, whose drift the threshold price would raise. The best to override come first. */
  private costly(count: number): number[] {
    const all = Array.from({ length: count }, (_, i) => i);
    return all.filter((i) => this.savings[i] > 0).sort((a, b) => this.merits[b] - this.merits[a]);
  }

  /** Settles the prices of a slot whose advice would take the bank to `overdrawn`, and returns the bank after it. */
  private cover(first: number, end: number, overdrawn: number): number {
    if (this.costly(end - first).length === 0) return overdrawn;
    let bank = overdrawn;
    const credit = this.credit(end, -bank);
    if (bank + credit >= 0) return bank;
    const restarted = this.tight && this.startAgain(first);
    if (restarted) bank = this.bankAfter(first, end);
    for (const i of this.costly(end - first)) {
      if (bank + credit >= 0) break;
      bank += this.savings[i];
      this.prices[i] = this.safePrices[i];
      this.overridden[i] = true;
    }
    return bank;
  }

  /** Passes the slots up to and including `slot`. */
  private reach(slot: number): void {
    const { ahead } = this;
    const { slotStart } = this.pricing.problem.model;
    if (ahead.slot > slot + 1) Object.assign(ahead, this.settled);
    for (; ahead.slot <= slot; ahead.slot++) {
      const [first, end] = [slotStart[ahead.slot], slotStart[ahead.slot + 1]];
      const bank = this.bankAfter(first, end);
      ahead.bank = bank < 0 ? this.cover(first, end, bank) : bank;
      ahead.reserve += this.reserved;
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
    const { price, tau, pi } = (this.overridden[i] ? this.ahead.threshold : this.advice).quote?.(agent) ?? {
      price: this.prices[i],
    };
    return { price, tau, pi, overridden: this.overridden[i] };
  }

  /** A walk-in has no drift. It gets the advice while the bank could pay for the worst that the advice can do to it. */
  quoteWalkIn(walkIn: WalkIn): Price {
    this.reach(walkIn.passed - 1);
    const { bank, threshold } = this.ahead;
    const advised = this.advice.quoteWalkIn(walkIn);
    if (bank >= Math.max(threshold.mostFor(walkIn), highestValue(this.pricing)))
      return { ...advised, overridden: false };
    const safe = threshold.quoteWalkIn(walkIn);
    const atRisk = Math.max(
      safe.price - advised.price,
      Math.min(advised.price, highestValue(this.pricing)) - safe.price,
    );
    const credit = this.credit(this.pricing.problem.model.slotStart[walkIn.passed], atRisk - bank);
    const overridden = atRisk > Math.max(bank + credit, 0);
    return { ...(overridden ? safe : advised), overridden };
  }

  settle(passed: number): void {
    this.reach(passed - 1);
    this.settled = { ...this.ahead };
  }

  update(booking: Booking, change: 1 | -1, passed: number): void {
    this.advice.update(booking, change, passed);
    this.settled.threshold.update(booking, change);
    // A cancellation makes the residual anew, with all its agents.
    if (change < 0 && this.inventory.independent)
      for (const balance of [this.settled, this.ahead]) Object.assign(balance, { since: 0, reserve: 0 });
    if (booking.kind === 'forecast') this.blocking.add(booking.element, change);
    // The weights take a held booking as given, so it is no part of B.
    else if (booking.kind === 'walk-in') this.block(booking.holds, change);
  }

  resize(closed: readonly Hold[], passed: number): void {
    this.advice.resize?.(closed, passed);
    this.block(closed, 1);
  }

  private block(holds: readonly Hold[], change: 1 | -1): void {
    const { constraints } = this.inventory;
    for (const hold of holds)
      this.blocking.addRun(
        ...runOf(constraints, hold),
        (change * hold.units) / constraints.supply.capacity[hold.resource],
      );
  }

  fork(inventory: Inventory): Pricer {
    return new Guard(this.pricing, inventory, this.advice.fork(inventory), this.tight, this.blocking.fork(), {
      ...this.settled,
      threshold: this.settled.threshold.fork(inventory),
    });
  }

  /** The bank depends on the whole history. */
  key(): string {
    return `${this.inventory.accepted}|${this.settled.slot}|${this.settled.bank}`;
  }

  get footprint(): number {
    return this.advice.footprint + this.settled.threshold.footprint + 4 * this.inventory.constraints.overlaps.count;
  }
}
