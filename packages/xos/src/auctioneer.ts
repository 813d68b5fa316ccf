import { type Inventory, openingInventory, Seller } from '@prophet/core/internal/market';
import { type AuctionModel, support, type Terms, worthOf } from './auction';
import { type AuctionPolicy, type BundlePricer, startPricer } from './policy';

/** The seller of an auction. */
export class Auctioneer extends Seller<BundlePricer> {
  private constructor(
    private readonly model: AuctionModel,
    inventory: Inventory,
    pricer: BundlePricer,
  ) {
    super(inventory, pricer);
  }

  static start(policy: AuctionPolicy): Auctioneer {
    const { model } = policy.pricing.problem;
    const inventory = openingInventory(model);
    return new Auctioneer(model, inventory, startPricer(policy, inventory));
  }

  /** A bidder's best bundle, which may be empty, with its posted price. It changes nothing. */
  offer(bidder: number, clauses: readonly Terms[]) {
    const items = this.pricer.choose(bidder, clauses).toSorted((a, b) => a - b);
    return {
      items,
      parts: this.pricer.price(bidder, items),
      value: items.length > 0 ? worthOf(support(clauses, items)) : 0,
    };
  }

  sell(bidder: number, items: readonly number[], price: number): void {
    if (items.length > 0) this.pricer.accept(bidder, items);
    for (const item of items) this.inventory.take(item);
    this.payments += price;
  }

  play(valuation: number): number {
    const bidder = this.model.bidderOf[valuation];
    const { items, parts, value } = this.offer(bidder, this.model.clauses[valuation]);
    this.sell(bidder, items, parts.price);
    return value;
  }

  protected withState(inventory: Inventory, pricer: BundlePricer): Auctioneer {
    return new Auctioneer(this.model, inventory, pricer);
  }
}
