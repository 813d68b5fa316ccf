import type { Inventory } from '../inventory/inventory';

/** What evaluation needs of a policy's own state within one run. */
export interface PricerState {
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
  abstract play(outcome: number): number;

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

export function playDraw(seller: Seller, draw: Int32Array): number {
  let welfare = 0;
  for (let i = 0; i < draw.length; i++) welfare += seller.play(draw[i]);
  return welfare;
}
