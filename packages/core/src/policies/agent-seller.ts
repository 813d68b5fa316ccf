import { agentOfOutcome } from '../game/selection';
import { Seller } from '../game/seller';
import { forecastBooking } from '../inventory/booking';
import { type Inventory, openingInventory } from '../inventory/inventory';
import { curveOf } from '../problem/curves';
import type { Model } from '../problem/model';
import { demandOf } from '../problem/model';
import type { Pricer, PricerFactory } from './pricer';

/** The rule of equation (7), for a request that fits. */
export const meets = (value: number, price: number): boolean => value > 0 && value >= price;

/** The seller of a selection problem. */
export class AgentSeller extends Seller<Pricer> {
  private readonly agentOf: Int32Array;
  private readonly values: Float64Array;

  private constructor(
    private readonly model: Model,
    inventory: Inventory,
    pricer: Pricer,
  ) {
    super(inventory, pricer);
    this.agentOf = agentOfOutcome(model);
    this.values = demandOf(model).value;
  }

  static start(model: Model, createPricer: PricerFactory): AgentSeller {
    const inventory = openingInventory(model);
    return new AgentSeller(model, inventory, createPricer(inventory));
  }

  /** When the objective is revenue, the value is a virtual one, and what is gained is the payment. */
  play(outcome: number, value = this.values[outcome]): number {
    const agent = this.agentOf[outcome];
    if (this.pricer.refuses?.(agent, value) || this.inventory.obstacle(agent)) return 0;
    const price = this.pricer.price(agent);
    if (!meets(value, price)) return 0;
    this.take(forecastBooking(agent), this.model.supply.slotOf[agent] + 1);
    const paid = curveOf(this.model, agent).ask(price);
    this.payments += paid;
    return this.model.virtual ? paid : value;
  }

  protected withState(inventory: Inventory, pricer: Pricer): AgentSeller {
    return new AgentSeller(this.model, inventory, pricer);
  }
}
