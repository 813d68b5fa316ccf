// The guard lets any pricing rule keep Theorem 1's share. This file follows a run, and accounts.ts does the sums.
//
// A run hears nothing of a slot in which nobody comes, so those slots are settled when the next request does come.
// Their drift depends on what was held at the time. A cancellation may be reported with no time, or out of order, so
// the guard then goes by the times that the forecast allows, and banks the worst for each slot that they leave in doubt.
import { cached } from '@prophet/lp/internal/work';
import type { Turn } from '../../game/seller';
import { type Booking, cancelsOf, type WalkIn } from '../../inventory/booking';
import type { Inventory } from '../../inventory/inventory';
import { runOf } from '../../inventory/placing';
import { BlockingSums, ofBlockers } from '../../pricing/blocking';
import { type Pricing, restrictedValues } from '../../pricing/price';
import type { Hold } from '../../problem/bookings';
import { staysOf } from '../../problem/cancellations';
import { demandOf } from '../../problem/model';
import type { Price, Pricer } from '../pricer';
import { ThresholdPricer } from '../threshold';
import {
  type Accounts,
  type Balance,
  creditBefore,
  openingBalance,
  passInDoubt,
  type Settlement,
  settleSlot,
} from './accounts';
import type { Situation } from './assessment';

const highestValue = cached(({ problem }: Pricing) =>
  demandOf(problem.model).value.reduce((a, b) => Math.max(a, b), 0),
);

/** A cancellation with no time is followed ahead for up to this many slots, about a millisecond. The rest are left in doubt. */
const MOST_SLOTS_AHEAD = 4096;

/** What is known of the slots since the latest request. */
interface History {
  /** The balance after that request. */
  readonly atRequest: Balance;
  /** The balance at the earliest turn of the latest cancellation since then. */
  readonly atCancellation: Balance;
  /** Turns at which those cancellations may have happened. The slots before the last that has come are in doubt. */
  readonly turns: readonly number[];
}

const NO_TURNS: readonly number[] = [];

const historyFrom = (balance: Balance): History => ({ atRequest: balance, atCancellation: balance, turns: NO_TURNS });

export class Guard implements Pricer {
  /** The slot that was last priced, until the inventory changes. A sale is banked at the price that was quoted. */
  private latest?: Settlement;

  private constructor(
    private readonly situation: Situation,
    private readonly accounts: Accounts,
    private history: History,
  ) {}

  static start(pricing: Pricing, inventory: Inventory, advice: Pricer, accounts: Accounts): Guard {
    const threshold = ThresholdPricer.start(pricing, inventory);
    const { constraints } = threshold.inventory;
    const blocking = new BlockingSums(constraints, ofBlockers(constraints));
    const stays = staysOf(pricing.problem.model);
    const situation = { pricing, w: restrictedValues(pricing), stays, inventory, advice, blocking };
    return new Guard(situation, accounts, historyFrom(openingBalance(pricing, threshold)));
  }

  /** The balance before a slot, if the inventory stays as it is. The next request comes before the slot `horizon`. */
  balanceBefore(slot: number, horizon = slot): Balance {
    const { situation, accounts, latest } = this;
    const { atRequest, atCancellation, turns } = this.history;
    // A request that comes before a cancellation's earliest turn shows that it was none of the forecast's.
    let balance = atCancellation.slot <= slot ? atCancellation : atRequest;
    let doubtUntil = 0;
    for (const turn of turns) if (turn < horizon) doubtUntil = Math.max(doubtUntil, Math.min(turn, slot));
    if (latest && turns.length === 0 && balance.slot < latest.slot && latest.slot <= slot) balance = latest;
    while (balance.slot < doubtUntil) balance = passInDoubt(situation, balance);
    while (balance.slot < slot) balance = this.latest = settleSlot(situation, accounts, balance);
    return balance;
  }

  private settlementOf(slot: number): Settlement {
    if (this.latest?.slot !== slot + 1)
      this.latest = settleSlot(this.situation, this.accounts, this.balanceBefore(slot, slot + 1));
    return this.latest;
  }

  price(agent: number): number {
    const { assessments, overrides } = this.settlementOf(this.situation.inventory.constraints.supply.slotOf[agent]);
    for (const override of overrides) if (override.agent === agent) return override.price;
    return assessments[agent - assessments[0].agent].price;
  }

  quote(agent: number): Price {
    const { inventory, advice } = this.situation;
    const { overrides, phase } = this.settlementOf(inventory.constraints.supply.slotOf[agent]);
    const overridden = overrides.some((override) => override.agent === agent);
    const { tau, pi }: Partial<Price> = (overridden ? phase.threshold : advice).quote?.(agent) ?? {};
    return { price: this.price(agent), tau, pi, overridden };
  }

  /** A walk-in has no drift. It gets the advice while the bank could pay for the worst that the advice can do to it. */
  quoteWalkIn(walkIn: WalkIn): Price {
    const { situation, accounts } = this;
    const balance = this.balanceAfter(walkIn.passed);
    const { bank, phase } = balance;
    const highest = highestValue(situation.pricing);
    const advised = situation.advice.quoteWalkIn(walkIn);
    if (bank >= Math.max(phase.threshold.mostFor(walkIn), highest)) return { ...advised, overridden: false };
    const safe = phase.threshold.quoteWalkIn(walkIn);
    const atRisk = Math.max(safe.price - advised.price, Math.min(advised.price, highest) - safe.price);
    const overridden = atRisk > Math.max(bank + creditBefore(situation, accounts, balance, atRisk - bank), 0);
    return { ...(overridden ? safe : advised), overridden };
  }

  /** The balance once so many slots have passed. */
  private balanceAfter(passed: number): Balance {
    return this.latest?.slot === passed ? this.latest : this.balanceBefore(passed);
  }

  settle(passed: number): void {
    this.history = historyFrom(this.balanceAfter(passed));
  }

  beforeRelease(booking: Booking, passed: number, turn: Turn): void {
    const { atRequest, atCancellation, turns } = this.history;
    const possible = turn === passed || booking.kind === 'walk-in' ? NO_TURNS : this.forecastTurns(booking, turn);
    const earliest = possible[0] ?? passed;
    if (earliest < atCancellation.slot) {
      // The slots since then were settled with this booking still held.
      this.history = { atRequest, atCancellation: atRequest, turns: [...turns, ...possible, atCancellation.slot] };
      return;
    }
    const reached = Math.min(earliest, Math.max(passed, atCancellation.slot + MOST_SLOTS_AHEAD));
    this.history = {
      atRequest,
      atCancellation: this.balanceBefore(reached, Infinity),
      turns: possible.length > 0 ? [...turns, ...possible] : turns,
    };
  }

  /** The turns since the latest request at which the forecast lets a booking cancel, and which agree with the report. */
  private forecastTurns(booking: Booking, reported: Turn): number[] {
    return cancelsOf(this.situation.pricing.problem.model, booking)
      .map(({ turn }) => turn)
      .filter((turn) => turn >= this.history.atRequest.slot && (reported === 'unknown' || turn === reported));
  }

  update(booking: Booking, change: 1 | -1, passed: number): void {
    const { advice, blocking } = this.situation;
    const { atCancellation } = this.history;
    const { threshold } = atCancellation.phase;
    this.latest = undefined;
    advice.update(booking, change, passed);
    const priced = threshold.update(booking, change);
    // A cancellation makes the residual anew, with all its agents.
    if (change < 0 && threshold.hasMatroid)
      this.history = historyFrom({ ...atCancellation, reserve: 0, phase: { ...atCancellation.phase, since: 0 } });
    if (priced.kind === 'forecast') blocking.add(priced.element, change);
    // The weights take a held booking as given, so it is no part of B.
    else if (priced.kind === 'walk-in') this.block(priced.holds, change);
  }

  resize(closed: readonly Hold[], passed: number): void {
    this.latest = undefined;
    this.situation.advice.resize?.(closed, passed);
    this.history.atCancellation.phase.threshold.resize(closed);
    this.block(closed, 1);
  }

  private block(holds: readonly Hold[], change: 1 | -1): void {
    const { constraints } = this.history.atCancellation.phase.threshold.inventory;
    for (const hold of holds) {
      const weight = (change * hold.units) / constraints.supply.capacity[hold.resource];
      this.situation.blocking.addRun(...runOf(constraints, hold), weight);
    }
  }

  fork(inventory: Inventory): Pricer {
    const { situation, history } = this;
    const threshold = history.atCancellation.phase.threshold.fork(inventory);
    const forked = ({ slot, bank, reserve, phase }: Balance) => ({
      slot,
      bank,
      reserve,
      phase: { ...phase, threshold },
    });
    return new Guard(
      { ...situation, inventory, advice: situation.advice.fork(inventory), blocking: situation.blocking.fork() },
      this.accounts,
      { atRequest: forked(history.atRequest), atCancellation: forked(history.atCancellation), turns: history.turns },
    );
  }

  /** The accepted agents decide B and the residual. The rest of the past counts only through the balance. */
  key(slot: number): string {
    const { inventory, advice } = this.situation;
    const { bank, reserve, phase } = this.balanceAfter(slot);
    const restarts = phase.threshold.hasMatroid ? `${reserve},${phase.since},${phase.retry}` : '';
    return `${inventory.accepted}|${bank}|${restarts}|${advice.key(slot)}`;
  }

  get footprint(): number {
    const { advice, inventory } = this.situation;
    const { threshold } = this.history.atCancellation.phase;
    return advice.footprint + threshold.footprint + 4 * inventory.constraints.overlaps.count;
  }
}
