import { cached } from '../cached';
import type { Player } from '../evaluation/game';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from './pricer';
import { Stock } from './stock';

/** The agent of each outcome of the demand. */
export const agentOfOutcome = cached(({ demand }: Model) => {
  const agentOf = new Int32Array(demand.value.length);
  for (let t = 0; t + 1 < demand.start.length; t++) agentOf.fill(t, demand.start[t], demand.start[t + 1]);
  return agentOf;
});

/** A run in numbers: a stock and a pricer. Evaluation plays it directly, and a public run wraps it. */
export class Seller implements Player {
  payments = 0;
  private readonly agentOf: Int32Array;

  private constructor(
    private readonly model: Model,
    readonly stock: Stock,
    readonly pricer: Pricer,
  ) {
    this.agentOf = agentOfOutcome(model);
  }

  static start(model: Model, createPricer: PricerFactory): Seller {
    const stock = new Stock(constraintsOf(model));
    return new Seller(model, stock, createPricer(stock));
  }

  /** The rule of equation (7): accept an agent who fits and whose value meets the price. */
  offer(agent: number, value: number): boolean {
    if (value <= 0 || this.stock.obstacle(agent) || this.pricer.refuses?.(agent, value)) return false;
    const price = this.pricer.price(agent);
    if (value < price) return false;
    this.pricer.accept(agent);
    this.stock.take(agent);
    this.payments += price;
    return true;
  }

  play(outcome: number): number {
    const value = this.model.demand.value[outcome];
    return this.offer(this.agentOf[outcome], value) ? value : 0;
  }

  fork(): Seller {
    const stock = this.stock.fork();
    return new Seller(this.model, stock, this.pricer.fork(stock));
  }

  key(slot: number): string {
    return this.pricer.key(slot);
  }

  get footprint(): number {
    return this.stock.footprint + this.pricer.footprint;
  }
}
