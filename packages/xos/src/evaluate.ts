import type { Result, SamplingOptions } from '@prophet/core';
import { checkMade } from '@prophet/core/internal/input';
import { checkSeed, compare, compareWhereTractable, drawOutcomes, fewStates } from '@prophet/core/internal/market';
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

/** The expected welfare and payments of each policy when bidders follow the forecast, by name. */
export async function evaluateAuction(
  pricing: AuctionPricing,
  options: AuctionEvaluateOptions = {},
): Promise<Record<string, Result>> {
  checkMade(pricing, 'pricing', 'auction');
  const game = gameOf(pricing.problem.model);
  const enter = async (entry: AuctionPolicyName | AuctionPolicy) => {
    const policy = typeof entry === 'string' ? await createAuctionPolicy(pricing, entry, options) : entry;
    checkMade(policy, 'policy', 'auction');
    const { name, floor } = policy;
    return { name, floor, game: gameOf(policy.pricing.problem.model), start: () => Auctioneer.start(policy) };
  };
  if (options.policies) return compare(game, options.policies, options, enter);
  return compareWhereTractable(
    game,
    fewStates(game) ? [...auctionPolicyNames, 'prophet'] : ['threshold', 'first-come'],
    options,
    enter,
  );
}

/** Who bids in one horizon, in order. It is the first of the runs that `evaluateAuction` simulates with this seed. */
export function drawBids(auction: Auction, seed: number): Bid[] {
  checkMade(auction, 'problem', 'auction');
  const { model } = auction;
  return Array.from(drawOutcomes(gameOf(model), checkSeed(seed), 0), (k) => ({
    agent: model.bidders[model.bidderOf[k]],
    clauses: clausesOf(model, k),
  }));
}
