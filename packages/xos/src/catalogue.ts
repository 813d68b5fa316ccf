import type { Time } from '@prophet/core';
import { check, choices, invalid, placeOf, show } from '@prophet/core/internal/input';
import { schema } from '@prophet/core/internal/market';
import * as z from 'zod/mini';
import type { AuctionFile, BidderSpec } from './file';

/** One line of a {@link Catalogue}. */
export interface Good {
  /** How many there are. 1 by default. */
  readonly capacity?: number;
  /** Whether a unit comes back after the bidder's `from` and `to`. By default she keeps it for ever. */
  readonly rented?: boolean;
}

/** A bidder whose clauses name goods. */
export interface CatalogueBidder extends Omit<BidderSpec, 'items'> {
  /** When she holds what she rents, half-open. */
  readonly from?: Time;
  readonly to?: Time;
  /** Goods that she may bid for, besides those in her clauses. */
  readonly goods?: readonly string[];
}

/** Shared goods, and the bidders who may want them, in order of arrival. */
export interface Catalogue extends Pick<AuctionFile, 'name' | 'description'> {
  readonly goods: Readonly<Record<string, Good>>;
  readonly bidders: readonly CatalogueBidder[];
}

const goodSchema = schema.record('a good such as { "capacity": 2, "rented": true }', {
  capacity: z.optional(schema.whole('a whole number of units, at least 1', 1)),
  rented: z.optional(z.boolean('true or false')),
});
const goodsSchema = schema.dictionary('goods by name', goodSchema);

/**
 * The auction of a shared catalogue. Each bidder gets an item `BIDDER/GOOD` for each good that she may want, which
 * holds one unit of it. Add conflicts or a matroid on those ids, and pass the result to `parseAuction`.
 */
export function fromCatalogue(catalogue: Catalogue): AuctionFile {
  const { goods, bidders, ...about } = catalogue;
  check(goodsSchema, goods, () => 'goods');
  const agents = bidders.map(({ from, to, goods: extra = [], ...bidder }, t) => {
    const itemId = (good: string) => `${bidder.id}/${good}`;
    const wanted = new Set([
      ...bidder.valuations.flatMap(({ clauses }) => clauses.flatMap((clause) => Object.keys(clause))),
      ...extra,
    ]);
    const items = [...wanted].map((resource) => {
      const place = placeOf('bidders', t, bidder);
      if (!Object.hasOwn(goods, resource))
        throw invalid(place, `there is no good ${show(resource)}. Use one of ${choices(Object.keys(goods))}.`);
      if (!goods[resource].rented) return { id: itemId(resource), uses: [{ resource }] };
      if (from === undefined || to === undefined)
        throw invalid(place, `${show(resource)} is rented. Give the bidder a "from" and a "to".`);
      return { id: itemId(resource), uses: [{ resource, from, to }] };
    });
    const valuations = bidder.valuations.map(({ probability, clauses }) => ({
      probability,
      clauses: clauses.map((clause) =>
        Object.fromEntries(Object.entries(clause).map(([good, value]) => [itemId(good), value])),
      ),
    }));
    return { ...bidder, items, valuations };
  });
  const resources = Object.fromEntries(Object.entries(goods).map(([name, { capacity = 1 }]) => [name, capacity]));
  return { version: 1, kind: 'auction', ...about, resources, agents };
}
