import type { WithCalendars } from '@prophet/core';
import { PolicyFiles, slotName, timeOf, versionOfMarket, writeMarket, writeUses } from '@prophet/core/internal/market';
import { type Auction, clausesOf, parseAuction } from './auction';
import type { AuctionFile } from './file';
import type { AuctionPolicy } from './policy';
import { ruleOf } from './policy';
import type { AuctionPricing } from './price';

interface PolicyFile extends Pick<AuctionPolicy, 'name' | 'floor'>, Pick<AuctionPricing, 'certificate' | 'witness'> {
  version: 1 | 2 | 3;
  /** Only for a policy that has been renamed. */
  rule?: AuctionPolicy['rule'];
  problem: WithCalendars<AuctionFile>;
  plan: { x: number[]; pi: number[] } & AuctionPricing['detail'];
}

const between = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

function writeAuction(auction: Auction): WithCalendars<AuctionFile> {
  const { model } = auction;
  const agents = model.bidders.map((id, t) => ({
    id,
    slot: slotName(model.slotStart, model.bidderSlot[t]),
    at: timeOf(model, model.at[t]),
    items: between(model.itemStart[t], model.itemStart[t + 1]).map((item) => ({
      id: model.ids[item],
      uses: writeUses(model, item),
    })),
    valuations: between(model.valuationStart[t], model.valuationStart[t + 1]).map((k) => ({
      probability: model.probability[k],
      clauses: clausesOf(model, k),
    })),
  }));
  return { ...writeMarket(model, auction), kind: 'auction', agents };
}

function write(policy: AuctionPolicy): PolicyFile {
  const { name, floor, pricing } = policy;
  const rule = ruleOf(policy);
  const { certificate, witness, problem, x, pi, detail } = pricing;
  return {
    version: versionOfMarket(problem.model),
    name,
    floor,
    certificate,
    witness,
    problem: writeAuction(problem),
    plan: { x: [...x], pi: [...pi], ...detail },
    rule: rule.type === name ? undefined : rule,
  };
}

function read({ name, floor, rule, certificate, witness, problem, plan }: PolicyFile): AuctionPolicy {
  const { x, pi, ...detail } = plan;
  const arrays = { x: new Float64Array(x), pi: new Float64Array(pi) };
  const pricing = { problem: parseAuction(problem), certificate, witness, ...arrays, detail };
  return { name, floor, pricing, rule: ruleOf({ name, rule }) };
}

export const auctionPolicyFiles = new PolicyFiles('auction', write, read);

/** The text of a versioned policy file. A policy with a matroid given in code cannot be saved. */
export function saveAuctionPolicy(policy: AuctionPolicy): string {
  return auctionPolicyFiles.save(policy);
}

/** Reads a policy file, given as text, bytes or parsed JSON. It needs no solver, and prices as the saved policy did. */
export function loadAuctionPolicy(source: string | Uint8Array | object): AuctionPolicy {
  return auctionPolicyFiles.load(source);
}
