import { constraintsOf, Inventory, type Player } from '@prophet/core/internal/market';
import { type AuctionModel, support, type Terms, worthOf } from './auction';
import { type AuctionPolicy, type BundlePricer, startPricer } from './policy';

/** A run in numbers: an inventory and a pricer. Evaluation plays it directly, and a public run wraps it. */
export class Auctioneer implements Player {
  payments = 0;

  private constructor(
    private readonly model: AuctionModel,
    readonly inventory: Inventory,
    readonly pricer: BundlePricer,
  ) {}

  static start(policy: AuctionPolicy): Auctioneer {
    const { model } = policy.pricing.problem;
    const inventory = new Inventory(constraintsOf(model));
    return new Auctioneer(model, inventory, startPricer(policy, inventory));
  }

  sell(bidder: number, items: readonly number[], price: number): void {
    if (items.length > 0) this.pricer.accept(bidder, items);
    for (const item of items) this.inventory.take(item);
    this.payments += price;
  }

  /** Gives a bidder her best bundle, which may be empty, at its posted price. */
  serve(bidder: number, clauses: readonly Terms[]) {
    const items = this.pricer.choose(bidder, clauses).toSorted((a, b) => a - b);
    const parts = this.pricer.price(bidder, items);
    this.sell(bidder, items, parts.price);
    return { items, parts, value: items.length > 0 ? worthOf(support(clauses, items)) : 0 };
  }

  play(valuation: number): number {
    return this.serve(this.model.bidderOf[valuation], this.model.clauses[valuation]).value;
  }

  fork(): Auctioneer {
    const inventory = this.inventory.fork();
    return new Auctioneer(this.model, inventory, this.pricer.fork(inventory));
  }

  key(): string {
    return this.pricer.key();
  }

  get footprint(): number {
    return this.inventory.footprint + this.pricer.footprint;
  }
}
