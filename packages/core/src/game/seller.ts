import type { Booking } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';
import type { Hold } from '../problem/bookings';
import type { Draw } from './game';

/** The slot just before which a booking was cancelled, as far as the caller has said. */
export type Turn = number | 'unknown';

/** What evaluation needs of a policy's own state within one run. */
export interface PricerState {
  /** Called when a request has been answered and `passed` slots have passed, before any change to the inventory. */
  settle?(passed: number): void;
  /** Called in its place before a booking is cancelled. */
  beforeRelease?(booking: Booking, passed: number, turn: Turn): void;
  /** Called after the inventory has gained a booking (1) or lost it (−1). */
  update(booking: Booking, change: 1 | -1, passed: number): void;
  /** Called after a change of capacity has closed some units, or opened some if they are negative. */
  resize?(closed: readonly Hold[], passed: number): void;
  fork(inventory: Inventory): PricerState;
  /** Whatever decides the prices from `slot` on, beyond what can still be accepted. */
  key(slot: number): string;
  /** About how many numbers a fork copies. */
  readonly footprint: number;
}

/** A run in numbers: an inventory and a pricer. Evaluation plays it directly, and a public run wraps it. */
export abstract class Seller<Pricer extends PricerState = PricerState> {
  /** What has been paid since the start, or since the fork. */
  payments = 0;

  constructor(
    readonly inventory: Inventory,
    readonly pricer: Pricer,
  ) {}

  /** Answers an outcome, and returns the welfare that it gains. Slots in which no one comes are not played. */
  abstract play(outcome: number, value?: number): number;

  /** Notes that so many slots have passed with nothing more sold. */
  pass(passed: number): void {
    this.pricer.settle?.(passed);
  }

  /** Adds a booking, whatever the capacity, when `passed` slots have passed. Her own is one of them. */
  take(booking: Booking, passed: number): void {
    this.pricer.settle?.(passed);
    this.inventory.add(booking);
    this.pricer.update(booking, 1, passed);
  }

  /** Cancels a booking, when `passed` slots have passed. */
  release(booking: Booking, passed: number, turn: Turn = passed): void {
    this.pricer.beforeRelease?.(booking, passed, turn);
    this.pricer.update(this.inventory.release(booking), -1, passed);
  }

  /** Changes the capacity, when `passed` slots have passed. */
  resize(closed: readonly Hold[], passed: number): void {
    this.pricer.settle?.(passed);
    this.inventory.close(closed);
    this.pricer.resize?.(closed, passed);
  }

  /** A seller of the same kind, with this state. */
  protected abstract withState(inventory: Inventory, pricer: Pricer): Seller<Pricer>;

  fork(): Seller<Pricer> {
    const inventory = this.inventory.fork();
    return this.withState(inventory, this.pricer.fork(inventory) as Pricer);
  }

  get footprint(): number {
    return this.inventory.footprint + this.pricer.footprint;
  }
}

/** The welfare of one run. One who cancels holds her units until then, and pays nothing. */
export function playDraw(seller: Seller, { outcomes, values, cancellations }: Draw): number {
  let welfare = 0;
  if (cancellations.length === 0) {
    for (let i = 0; i < outcomes.length; i++) welfare += seller.play(outcomes[i], values?.[i]);
    return welfare;
  }
  const cancels = new Uint8Array(outcomes.length);
  const taken = new Uint8Array(outcomes.length);
  for (const { arrival } of cancellations) if (arrival >= 0) cancels[arrival] = 1;
  for (let i = 0, next = 0; i < outcomes.length; i++) {
    for (; next < cancellations.length && cancellations[next].before <= i; next++) {
      const { booking, turn, arrival } = cancellations[next];
      if (arrival < 0 || taken[arrival]) seller.release(booking, turn);
    }
    const { payments } = seller;
    const gain = seller.play(outcomes[i], values?.[i]);
    taken[i] = +(gain > 0);
    if (cancels[i]) seller.payments = payments;
    else welfare += gain;
  }
  return welfare;
}
