import type { MarketFile, Time, Use } from '@prophet/core';
import { schema } from '@prophet/core/internal/market';
import * as z from 'zod/mini';
import type { Valuation } from './valuations';

/** Something that one bidder may be given, with the resources that it holds. */
export interface ItemSpec {
  id: string;
  uses?: readonly Use[];
  name?: string;
  description?: string;
}

/** A bidder who may come. Whatever probability her valuations leave over means that she does not. */
export interface BidderSpec {
  id: string;
  /** Adjacent bidders with the same slot exclude each other: no two of them come. */
  slot?: string;
  /** When she bids. It never decreases along the list. */
  at?: Time;
  items: readonly ItemSpec[];
  valuations: readonly (Valuation & { readonly probability: number })[];
  name?: string;
  description?: string;
}

/** An auction as it is written in a file. Its conflicts and its matroid name items. */
export interface AuctionFile extends MarketFile {
  kind: 'auction';
  agents: readonly BidderSpec[];
}

const { id, record, text } = schema;
const amount = 'a value of at least 0 (an XOS clause has no negative values)';
const clause = schema.dictionary(
  'a clause such as { "item": 30 }',
  z.number(amount).check(z.gte(0, amount), z.lte(schema.MAX_VALUE, 'a value no larger than 1e100')),
);
export const clausesSchema = schema.list(clause, 'a list of clauses such as [{ "item": 30 }]');

const item = record('an item such as { "id": "a/drill" }', { id, uses: schema.uses, name: text, description: text });
const valuation = record('a valuation such as { "probability": 0.5, "clauses": [...] }', {
  probability: schema.probability,
  clauses: clausesSchema,
});

export const bidderSchema = record('a bidder such as { "id": "a", "items": [...], "valuations": [...] }', {
  id,
  slot: schema.slot,
  at: schema.time,
  items: schema.list(item, 'a list of items'),
  valuations: schema.list(valuation, 'a list of valuations'),
  name: text,
  description: text,
});
