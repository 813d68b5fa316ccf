import type { Decision, Quote } from '@prophet/core';
import { check, invalid, show, Turns } from '@prophet/core/internal';
import { readClauses } from './auction';
import { Auctioneer } from './auctioneer';
import { clausesSchema } from './file';
import type { AuctionPolicy } from './policy';
import type { Valuation } from './valuations';

/** The price of a bundle. Under a matroid it can be more than the sum of its items' prices. */
export interface BundleQuote extends Quote {
  readonly bundle: readonly string[];
  /** The price of each of the bidder's items on its own. */
  readonly items: readonly Quote[];
}

/** What a bidder is given. She pays `price`, which is 0 for an empty bundle, and null when nothing she values fits. */
export interface BundleDecision extends Decision {
  readonly bundle: readonly string[];
  /** What the bundle is worth to her. */
  readonly value: number;
}

/** A bidder of the forecast, with any valuation of her items, whether or not it was forecast. */
export interface Bid extends Valuation {
  readonly agent: string;
}

/** One pass through the bidders, in order of arrival. A bidder who is passed over did not come. */
export interface AuctionRun {
  /** The price of a bundle (by default, the empty one) and of each item. It changes nothing. */
  quote(request: { readonly agent: string; readonly bundle?: readonly string[] }): BundleQuote;
  /** Gives the bidder the bundle with the most value above its price. Her turn is then over. */
  decide(bid: Bid): BundleDecision;
  /** The items sold so far, in order. */
  readonly accepted: readonly string[];
  /** The sum of what the bundles are worth to their bidders. */
  readonly welfare: number;
  /** The sum of what they paid. */
  readonly payments: number;
}

/** Starts a run of an auction, with every unit free. */
export function startAuction(policy: AuctionPolicy): AuctionRun {
  const { model } = policy.pricing.problem;
  const auctioneer = Auctioneer.start(policy);
  const { stock, pricer } = auctioneer;
  const turns = new Turns(model.bidders, model.bidderSlot);
  const itemsOf = (bidder: number) =>
    new Map(
      model.ids
        .slice(model.itemStart[bidder], model.itemStart[bidder + 1])
        .map((id, i) => [id, model.itemStart[bidder] + i]),
    );
  let welfare = 0;

  function quote(id: string, bidder: number, items: readonly number[]): Quote {
    const before = stock.accepted.length;
    const obstacle = stock.takeAll(items);
    while (stock.accepted.length > before) stock.putBack();
    return obstacle ? { id, price: null, reason: obstacle } : { id, ...pricer.price(bidder, items), reason: 'quoted' };
  }

  return {
    quote({ agent, bundle = [] }) {
      const bidder = turns.find(agent);
      const own = itemsOf(bidder);
      if (!Array.isArray(bundle)) throw invalid('bundle', `expected a list of item ids, but found ${show(bundle)}.`);
      const items = [...new Set(bundle)].map((id) => {
        const item = own.get(id);
        if (item === undefined) throw invalid('bundle', `${show(id)} is not one of the items of ${show(agent)}.`);
        return item;
      });
      return {
        ...quote(agent, bidder, items),
        bundle: items.map((item) => model.ids[item]),
        items: [...own].map(([id, item]) => quote(id, bidder, [item])),
      };
    },
    decide({ agent: id, clauses }) {
      const bidder = turns.find(id);
      const terms = readClauses(
        check(clausesSchema, clauses, () => 'clauses'),
        itemsOf(bidder),
        () => 'clauses',
      );
      const obstacles = terms.flatMap(({ items }) => items).map((item) => stock.obstacle(item));
      const { items, parts, value } = auctioneer.serve(bidder, terms);
      turns.end(bidder);
      welfare += value;
      const outcome = { accepted: items.length > 0, bundle: items.map((item) => model.ids[item]), value };
      if (obstacles[0] && obstacles.every(Boolean)) return { id, price: null, reason: obstacles[0], ...outcome };
      return { id, ...parts, reason: outcome.accepted ? 'accepted' : 'below-price', ...outcome };
    },
    get accepted() {
      return stock.accepted.map((item) => model.ids[item]);
    },
    get welfare() {
      return welfare;
    },
    get payments() {
      return auctioneer.payments;
    },
  };
}
