import type { Result, SamplingOptions } from '@prophet/core';
import { checkMade } from '@prophet/core/internal/input';
import type { ProblemKind } from '@prophet/core/internal/market';
import { checkSeed, drawRun, evaluatePolicies, fewStates } from '@prophet/core/internal/market';
import { type Auction, clausesOf } from './auction';
import { Auctioneer } from './auctioneer';
import { gameOf } from './game';
import { type AuctionPolicy, type AuctionPolicyName, auctionPolicyNames, createAuctionPolicy } from './policy';
import type { AuctionPricing } from './price';
import type { Bid } from './run';

/** Which policies of an auction to evaluate, and how. */
export interface AuctionEvaluateOptions extends SamplingOptions {
  /** Names, or policies made from the same auction. `prophet` allocates in hindsight. By default, those that suit its size. */
  policies?: readonly (AuctionPolicyName | 'prophet' | AuctionPolicy)[];
}

const auctions: ProblemKind<AuctionPricing, AuctionPolicy, AuctionPolicyName> = {
  name: 'auction',
  gameOf: (pricing) => gameOf(pricing.problem.model),
  createPolicy: createAuctionPolicy,
  starter: (policy) => () => Auctioneer.start(policy),
  suitable: (pricing) =>
    fewStates(gameOf(pricing.problem.model)) ? [...auctionPolicyNames, 'prophet'] : ['threshold', 'first-come'],
};

/** The expected welfare and payments of each policy when bidders follow the forecast, by name. */
export function evaluateAuction(
  pricing: AuctionPricing,
  options: AuctionEvaluateOptions = {},
): Promise<Record<string, Result>> {
  return evaluatePolicies(auctions, pricing, options);
}

/** Who bids in one horizon, in order. It is the first of the runs that `evaluateAuction` simulates with this seed. */
export function drawBids(auction: Auction, seed: number): Bid[] {
  checkMade(auction, 'problem', 'auction');
  const { model } = auction;
  return Array.from(drawRun(gameOf(model), checkSeed(seed), 0).outcomes, (k) => ({
    agent: model.bidders[model.bidderOf[k]],
    clauses: clausesOf(model, k),
  }));
}
