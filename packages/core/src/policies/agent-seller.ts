import type { Expectation } from '../game/exact';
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
    readonly model: Model,
    /** The problem whose outcomes are played. It is another when the forecast is wrong. */
    private readonly world: Model,
    inventory: Inventory,
    pricer: Pricer,
  ) {
    super(inventory, pricer);
    this.agentOf = agentOfOutcome(world);
    this.values = demandOf(world).value;
  }

  static start(model: Model, createPricer: PricerFactory, world = model): AgentSeller {
    const inventory = openingInventory(model);
    return new AgentSeller(model, world, inventory, createPricer(inventory));
  }

  /** The price that is posted for a cost. */
  private ask(agent: number, cost: number): number {
    return this.model.virtual ? curveOf(this.model, agent).ask(cost) : cost;
  }

  /** The least value that buys. A virtual value answers to the cost, and a buyer's own to the price that is posted. */
  private least(agent: number, cost: number): number {
    return this.world.virtual ? cost : this.ask(agent, cost);
  }

  /** When the objective is revenue, what is gained is the payment. */
  play(outcome: number, value = this.values[outcome]): number {
    const agent = this.agentOf[outcome];
    if (this.pricer.refuses?.(agent, value) || this.inventory.obstacle(agent)) return 0;
    const cost = this.pricer.price(agent);
    if (!meets(value, this.least(agent, cost))) return 0;
    this.take(forecastBooking(agent), this.model.supply.slotOf[agent] + 1);
    const paid = this.ask(agent, cost);
    this.payments += paid;
    return this.model.virtual ? paid : value;
  }

  /** The chance that `play` would accept an agent, and what it would expect of her. It changes nothing. */
  expectFrom(agent: number): Expectation & { chance: number } {
    const { start, value, probability } = demandOf(this.world);
    const cost = this.inventory.obstacle(agent) ? Infinity : this.pricer.price(agent);
    const least = this.least(agent, cost);
    let chance = 0;
    let welfare = 0;
    for (let k = start[agent]; k < start[agent + 1] && meets(value[k], least); k++) {
      chance += probability[k];
      welfare += probability[k] * value[k];
    }
    const payments = chance > 0 ? chance * this.ask(agent, cost) : 0;
    return { chance, welfare: this.model.virtual ? payments : welfare, payments };
  }

  protected withState(inventory: Inventory, pricer: Pricer): AgentSeller {
    return new AgentSeller(this.model, this.world, inventory, pricer);
  }
}
