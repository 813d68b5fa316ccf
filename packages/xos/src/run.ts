import type { Decision, JournalEntry, Quote, RunEvents, Snapshot } from '@prophet/core';
import { check, checkMade, invalid, show } from '@prophet/core/internal/input';
import type { RunJournal, Step } from '@prophet/core/internal/market';
import {
  agentKey,
  decisionSchema,
  Events,
  forecastBooking,
  Horizon,
  Ledger,
  openRun,
  schema,
  Turns,
} from '@prophet/core/internal/market';
import * as z from 'zod/mini';
import { readClauses } from './auction';
import { Auctioneer } from './auctioneer';
import { clausesSchema } from './file';
import type { AuctionPolicy } from './policy';
import { auctionPolicyFiles } from './store';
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
  /** Gives the bidder the bundle with the most value above its price. If she bids again, she gets her first answer. */
  decide(bid: Bid): BundleDecision;
  /** All the decisions so far. {@link startAuction} resumes from them. */
  snapshot(): Snapshot;
  /** The decisions after the first `count`, for adding to a stored snapshot's `decisions` as they are made. */
  decisionsAfter(count: number): JournalEntry[];
  /** The items sold so far, in order. */
  readonly accepted: readonly string[];
  /** The sum of what the bundles are worth to their bidders. */
  readonly welfare: number;
  /** The sum of what they paid. */
  readonly payments: number;
}

/** A run of an auction that can also be told what happens to its bookings and its capacity. A bidder's id cancels her whole bundle. */
export interface LiveAuctionRun extends AuctionRun, RunEvents {
  /** @internal */
  readonly journal: RunJournal;
}

const quoteSchema = schema.record('a request such as { "agent": "a" }', {
  agent: schema.id,
  bundle: z.optional(schema.list(schema.id, 'a list of item ids')),
});
const bidSchema = schema.record('a bid such as { "agent": "a", "clauses": [...] }', {
  agent: schema.id,
  clauses: clausesSchema,
});

const saleSchema = z.looseObject({ bundle: schema.list(schema.id, 'a list of item ids'), value: z.number('a number') });

function checkBid(input: unknown): Bid {
  const { agent, clauses } = check(bidSchema, input);
  return { agent, clauses: clauses.map((clause) => Object.fromEntries(clause)) };
}

/**
 * Starts a run of an auction with only its held bookings, or resumes one from its snapshot.
 * @throws {@link ProphetError} when the snapshot is damaged, or is that of another policy.
 */
export function startAuction(policy: AuctionPolicy, snapshot?: Snapshot): LiveAuctionRun {
  checkMade(policy, 'policy', 'auction');
  const { model } = policy.pricing.problem;
  const auctioneer = Auctioneer.start(policy);
  const { inventory, pricer } = auctioneer;
  const turns = new Turns(model.bidders, model.bidderSlot);
  const itemsOf = (bidder: number) =>
    new Map(
      model.ids
        .slice(model.itemStart[bidder], model.itemStart[bidder + 1])
        .map((id, i) => [id, model.itemStart[bidder] + i]),
    );
  const ledger = new Ledger(model, () => auctionPolicyFiles.checksumOf(policy));
  const events = new Events(model, auctioneer, ledger, new Horizon(model, turns, () => []));

  function quote(id: string, bidder: number, items: readonly number[]): Quote {
    const obstacle = inventory.obstacleToAll(items);
    return obstacle ? { id, price: null, reason: obstacle } : { id, ...pricer.price(bidder, items), reason: 'quoted' };
  }

  function ownItems(bidder: number, bundle: readonly string[]): number[] {
    const own = itemsOf(bidder);
    return [...new Set(bundle)].map((id) => {
      const item = own.get(id);
      if (item === undefined)
        throw invalid('bundle', `${show(id)} is not one of the items of ${show(model.bidders[bidder])}.`);
      return item;
    });
  }

  function decision(input: unknown): Step<BundleDecision> {
    const bid = checkBid(input);
    const id = bid.agent;
    return {
      request: bid,
      key: agentKey(id),
      version: 1,
      answerSchema: decisionSchema,
      answer() {
        const bidder = turns.find(id);
        const clauses = bid.clauses.map((clause) => new Map(Object.entries(clause)));
        const terms = readClauses(clauses, itemsOf(bidder), () => 'clauses');
        const obstacles = terms.flatMap(({ items }) => items).map((item) => inventory.obstacle(item));
        const { items, parts, value } = auctioneer.offer(bidder, terms);
        const accepted = items.length > 0;
        const bundle = items.map((item) => model.ids[item]);
        if (obstacles[0] && obstacles.every(Boolean))
          return { id, accepted, price: null, reason: obstacles[0], bundle, value };
        return { id, accepted, ...parts, reason: accepted ? 'accepted' : 'below-price', bundle, value };
      },
      apply(answer) {
        const { bundle, value } = check(saleSchema, answer);
        const bidder = turns.find(id);
        const items = ownItems(bidder, bundle);
        if (inventory.obstacleToAll(items)) throw invalid('', 'It sells a bundle that does not fit.');
        auctioneer.sell(bidder, items, answer.price ?? 0);
        turns.end(bidder);
        if (items.length > 0)
          ledger.put({
            key: agentKey(id),
            parts: items.map(forecastBooking),
            ids: bundle,
            value,
            paid: answer.price ?? 0,
          });
      },
    };
  }

  const own = {
    quote(input: unknown) {
      const { agent, bundle = [] } = check(quoteSchema, input);
      const bidder = turns.find(agent);
      const items = ownItems(bidder, bundle);
      const singles = [...itemsOf(bidder)].map(([id, item]) => quote(id, bidder, [item]));
      return { ...quote(agent, bidder, items), bundle: items.map((item) => model.ids[item]), items: singles };
    },
    decide: (input: Bid) => ledger.journal.take(decision(input)),
    get payments() {
      return ledger.payments;
    },
  };
  return openRun<typeof own>(ledger, events, decision, snapshot, own);
}
