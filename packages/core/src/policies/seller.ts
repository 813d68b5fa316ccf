import type { Player } from '../game/game';
import { agentOfOutcome } from '../game/selection';
import { Inventory } from '../inventory/inventory';
import type { WalkIn } from '../inventory/walk-in';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from './pricer';

/** The rule of equation (7), for a request that fits. */
export const meets = (value: number, price: number): boolean => value > 0 && value >= price;

/** A run in numbers: an inventory and a pricer. Evaluation plays it directly, and a public run wraps it. */
export class Seller implements Player {
  payments = 0;
  private readonly agentOf: Int32Array;
  private readonly values: Float64Array;

  private constructor(
    private readonly model: Model,
    readonly inventory: Inventory,
    readonly pricer: Pricer,
  ) {
    this.agentOf = agentOfOutcome(model);
    this.values = model.demand.value;
  }

  static start(model: Model, createPricer: PricerFactory): Seller {
    const inventory = new Inventory(constraintsOf(model));
    return new Seller(model, inventory, createPricer(inventory));
  }

  take(who: number | WalkIn): void {
    this.pricer.accept(who);
    if (typeof who === 'number') this.inventory.take(who);
    else this.inventory.takeWalkIn(who);
  }

  play(outcome: number): number {
    const agent = this.agentOf[outcome];
    const value = this.values[outcome];
    if (this.pricer.refuses?.(agent, value) || this.inventory.obstacle(agent)) return 0;
    const price = this.pricer.price(agent);
    if (!meets(value, price)) return 0;
    this.take(agent);
    this.payments += price;
    return value;
  }

  fork(): Seller {
    const inventory = this.inventory.fork();
    return new Seller(this.model, inventory, this.pricer.fork(inventory));
  }

  key(slot: number): string {
    return this.pricer.key(slot);
  }

  get footprint(): number {
    return this.inventory.footprint + this.pricer.footprint;
  }
}
