import type { Result, SamplingOptions } from '@prophet/core';
import { compare } from '@prophet/core/internal';
import { Auctioneer } from './auctioneer';
import { gameOf } from './game';
import { type AuctionPolicy, type AuctionPolicyName, createAuctionPolicy } from './policy';
import type { AuctionPricing } from './price';

export interface AuctionEvaluateOptions extends SamplingOptions {
  /** Names, or policies made from the same auction: `threshold` and `first-come` by default. `prophet` allocates in hindsight. */
  policies?: readonly (AuctionPolicyName | 'prophet' | AuctionPolicy)[];
}

/** The expected welfare and payments of each policy when bidders follow the forecast, by name. */
export async function evaluateAuction(
  pricing: AuctionPricing,
  options: AuctionEvaluateOptions = {},
): Promise<Record<string, Result>> {
  return compare(
    gameOf(pricing.problem.model),
    options.policies ?? ['threshold', 'first-come'],
    options,
    async (entry) => {
      const policy = typeof entry === 'string' ? await createAuctionPolicy(pricing, entry, options) : entry;
      return { name: policy.name, game: gameOf(policy.pricing.problem.model), start: () => Auctioneer.start(policy) };
    },
  );
}
