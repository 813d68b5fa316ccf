import { checkMade, invalid } from '@prophet/core/internal/input';
import {
  Checksums,
  checkSavable,
  seal,
  slotName,
  timeOf,
  unseal,
  writeMarket,
  writeUses,
} from '@prophet/core/internal/market';
import { type Auction, clausesOf, parseAuction } from './auction';
import type { AuctionFile } from './file';
import type { AuctionPolicy } from './policy';
import type { AuctionPricing } from './price';

interface PolicyFile extends Pick<AuctionPolicy, 'name' | 'floor'>, Pick<AuctionPricing, 'certificate' | 'witness'> {
  problem: AuctionFile;
  plan: { x: number[]; pi: number[] } & AuctionPricing['detail'];
}

const between = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

function writeAuction(auction: Auction): AuctionFile {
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

function write({ name, floor, pricing }: AuctionPolicy): PolicyFile {
  const { certificate, witness, problem, x, pi, detail } = pricing;
  return {
    name,
    floor,
    certificate,
    witness,
    problem: writeAuction(problem),
    plan: { x: [...x], pi: [...pi], ...detail },
  };
}

const checksums = new Checksums(write);
export const checksumOf = (policy: AuctionPolicy): string => checksums.of(policy);

/** The text of a versioned policy file. A policy with a matroid given in code cannot be saved. */
export function saveAuctionPolicy(policy: AuctionPolicy): string {
  checkMade(policy, 'policy', 'auction');
  checkSavable(policy.pricing.problem.model);
  return seal(write(policy)).text;
}

/** Reads a policy file, given as text, bytes or parsed JSON. It needs no solver, and prices as the saved policy did. */
export function loadAuctionPolicy(source: string | Uint8Array | object): AuctionPolicy {
  const { fields, checksum } = unseal<PolicyFile>(source);
  const {
    name,
    floor,
    certificate,
    witness,
    problem,
    plan: { x, pi, ...detail },
  } = fields;
  if (problem.kind !== 'auction')
    throw invalid('', 'This is not the policy of an auction. Read it with loadPolicy from @prophet/core.');
  const pricing = {
    problem: parseAuction(problem),
    certificate,
    witness,
    x: new Float64Array(x),
    pi: new Float64Array(pi),
    detail,
  };
  return checksums.keep({ name, floor, pricing }, checksum);
}
