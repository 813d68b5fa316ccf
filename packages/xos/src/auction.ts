import type { ParseOptions, WithCalendars } from '@prophet/core';
import { check, checkLimit, choices, invalid, placeOf, show } from '@prophet/core/internal/input';
import { indexOf, type Market, MarketReader, readHead, SlotReader } from '@prophet/core/internal/market';
import { type AuctionFile, bidderSchema } from './file';
import { type Clause, MAX_CLAUSES } from './valuations';

/** A clause, or a bundle with its supporting clause: items, each with a positive value. */
export interface Terms {
  readonly items: readonly number[];
  readonly values: readonly number[];
}

/** The items and the bidders, in numbers. The market's elements are the items. */
export interface AuctionModel extends Market {
  readonly bidders: readonly string[];
  readonly at: Float64Array;
  readonly bidderSlot: Int32Array;
  /** The bidders of slot s are `slotStart[s]` to `slotStart[s + 1] − 1`; likewise a bidder's items and valuations. */
  readonly slotStart: Int32Array;
  readonly itemStart: Int32Array;
  readonly valuationStart: Int32Array;
  /** By valuation. */
  readonly bidderOf: Int32Array;
  readonly probability: Float64Array;
  readonly clauses: readonly (readonly Terms[])[];
}

/** An auction that has been checked. It is immutable. */
export interface Auction {
  readonly kind: 'auction';
  readonly name?: string;
  readonly description?: string;
  /** The bidders' ids, in order of arrival. */
  readonly ids: readonly string[];
  /** The items' ids, bidder by bidder. Arrays of results follow this order. */
  readonly items: readonly string[];
  /** @internal The auction in flat arrays. Its layout may change in any release. */
  readonly model: AuctionModel;
}

/** Turns checked clauses into numbers. `own` gives the number of each item that the bidder may be given. */
export function readClauses(
  clauses: readonly ReadonlyMap<string, number>[],
  own: ReadonlyMap<string, number>,
  place: () => string,
): Terms[] {
  checkLimit('clauses in one valuation', clauses.length, MAX_CLAUSES, 'Describe it with fewer.');
  return clauses.map((clause, c) => {
    const [items, values]: number[][] = [[], []];
    for (const [id, value] of clause) {
      const item = own.get(id);
      if (item === undefined) {
        const cure =
          own.size > 0
            ? `A clause names only the bidder's own: ${choices([...own.keys()])}.`
            : 'Add it to her "items".';
        throw invalid(`${place()}[${c}]`, `${show(id)} is not one of this bidder's items. ${cure}`);
      }
      if (value === 0) continue;
      items.push(item);
      values.push(value);
    }
    return { items, values };
  });
}

/**
 * Items of several units fit or fail in lumps, so one unit taken can cost a bundle more than its share. Where a bidder
 * has such an item on a resource, each of her uses of it is safe only while all those that it overlaps would fit too.
 */
function bundleNeeds(
  { useStart, useResource, useFrom, useTo, useUnits }: Market['supply'],
  itemStart: readonly number[],
) {
  if (!useUnits) return undefined;
  const needs = Float64Array.from(useUnits);
  for (let t = 0; t + 1 < itemStart.length; t++) {
    const first = useStart[itemStart[t]];
    const uses = Array.from({ length: useStart[itemStart[t + 1]] - first }, (_, i) => first + i);
    const lumpy = new Set(uses.filter((use) => useUnits[use] > 1).map((use) => useResource[use]));
    for (const use of uses.filter((each) => lumpy.has(useResource[each]))) {
      const meets = (other: number) =>
        useResource[other] === useResource[use] && useFrom[other] < useTo[use] && useFrom[use] < useTo[other];
      needs[use] = uses.reduce((sum, other) => (meets(other) ? sum + useUnits[other] : sum), 0);
    }
  }
  return needs;
}

/**
 * Checks an auction, given as an object, as JSON text, or as the bytes of a file in UTF-8 or UTF-16.
 * @throws {@link ProphetError} naming the place, the id and the cure.
 */
export function parseAuction(
  source: WithCalendars<AuctionFile> | string | Uint8Array | object,
  options: ParseOptions = {},
): Auction {
  const head = readHead(source);
  if (head.kind !== 'auction')
    throw invalid('kind', 'an auction needs "kind": "auction". Read other problems with parseProblem.');
  const reader = new MarketReader(head, 'item');
  const slots = new SlotReader();
  const bidders: string[] = [];
  const known = indexOf(bidders);
  const [itemStart, valuationStart, bidderOf, chances, bidderSlot, at]: number[][] = [[0], [0], [], [], [], []];
  const clauses: Terms[][] = [];

  for (let t = 0; t < head.agents.length; t++) {
    const place = () => placeOf('agents', t, head.agents[t]);
    const bidder = check(bidderSchema, head.agents[t], place);
    if (known.has(bidder.id)) throw invalid(place(), 'an earlier bidder has the same id. Give each her own.');
    known.set(bidder.id, bidders.push(bidder.id) - 1);
    at.push(reader.arrival(bidder.at, place));
    bidderSlot.push(slots.add(bidder.slot, bidder.valuations, place));
    for (const [i, item] of bidder.items.entries())
      reader.add(item.id, bidderSlot[t], item.uses, () => placeOf(`${place()}.items`, i, item));
    const own = new Map(bidder.items.map((item, i) => [item.id, itemStart[t] + i]));
    for (const [k, valuation] of bidder.valuations.entries()) {
      const terms = readClauses(valuation.clauses, own, () => `${place()}.valuations[${k}].clauses`);
      if (valuation.probability === 0) continue;
      clauses.push(terms);
      chances.push(valuation.probability);
      bidderOf.push(t);
    }
    itemStart.push(itemStart[t] + bidder.items.length);
    valuationStart.push(clauses.length);
  }

  const probability = new Float64Array(chances);
  const market = reader.finish(options);
  const doubtful = market.held.findIndex(({ cancels }) => cancels.length > 0);
  if (doubtful >= 0)
    throw invalid(
      placeOf('held', doubtful, market.held[doubtful]),
      'no proof covers "cancels" in an auction. Leave it out: a run can still cancel the booking.',
    );
  const model = Object.assign(market, {
    supply: { ...market.supply, useNeeds: bundleNeeds(market.supply, itemStart) },
    bidders,
    at: new Float64Array(at),
    bidderSlot: new Int32Array(bidderSlot),
    slotStart: slots.finish(valuationStart, probability),
    itemStart: new Int32Array(itemStart),
    valuationStart: new Int32Array(valuationStart),
    bidderOf: new Int32Array(bidderOf),
    probability,
    clauses,
  });
  return {
    kind: 'auction',
    name: head.name,
    description: head.description,
    ids: [...bidders],
    items: [...model.ids],
    model,
  };
}

/** A forecast valuation's clauses, by item id. */
export const clausesOf = (model: AuctionModel, valuation: number): Clause[] =>
  model.clauses[valuation].map(({ items, values }) =>
    Object.fromEntries(items.map((item, i) => [model.ids[item], values[i]])),
  );

export const worthOf = ({ values }: Terms): number => values.reduce((sum, value) => sum + value, 0);

/** The supporting clause of a bundle, on the items of the bundle that it values: the u(i, S) of Section 3. */
export function support(clauses: readonly Terms[], bundle: readonly number[]): Terms {
  const inBundle = new Set(bundle);
  let best = { items: [], values: [] } as Terms;
  let most = 0;
  for (const clause of clauses) {
    const worth = clause.values.reduce((sum, value, i) => (inBundle.has(clause.items[i]) ? sum + value : sum), 0);
    if (worth > most) [best, most] = [clause, worth];
  }
  return {
    items: best.items.filter((item) => inBundle.has(item)),
    values: best.values.filter((_, i) => inBundle.has(best.items[i])),
  };
}
