import { cached } from '../cached';
import type { Player } from '../evaluation/game';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from './pricer';
import { Stock } from './stock';
import type { WalkIn } from './walk-in';

/** The agent of each outcome of the demand. */
export const agentOfOutcome = cached(({ demand }: Model) => {
  const agentOf = new Int32Array(demand.value.length);
  for (let t = 0; t + 1 < demand.start.length; t++) agentOf.fill(t, demand.start[t], demand.start[t + 1]);
  return agentOf;
});

/** The rule of equation (7), for a request that fits. */
export const meets = (value: number, price: number): boolean => value > 0 && value >= price;

/** A run in numbers: a stock and a pricer. Evaluation plays it directly, and a public run wraps it. */
export class Seller implements Player {
  payments = 0;
  private readonly agentOf: Int32Array;
  private readonly values: Float64Array;

  private constructor(
    private readonly model: Model,
    readonly stock: Stock,
    readonly pricer: Pricer,
  ) {
    this.agentOf = agentOfOutcome(model);
    this.values = model.demand.value;
  }

  static start(model: Model, createPricer: PricerFactory): Seller {
    const stock = new Stock(constraintsOf(model));
    return new Seller(model, stock, createPricer(stock));
  }

  take(who: number | WalkIn): void {
    this.pricer.accept(who);
    if (typeof who === 'number') this.stock.take(who);
    else this.stock.takeWalkIn(who);
  }

  play(outcome: number): number {
    const agent = this.agentOf[outcome];
    const value = this.values[outcome];
    if (this.pricer.refuses?.(agent, value) || this.stock.obstacle(agent)) return 0;
    const price = this.pricer.price(agent);
    if (!meets(value, price)) return 0;
    this.take(agent);
    this.payments += price;
    return value;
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
