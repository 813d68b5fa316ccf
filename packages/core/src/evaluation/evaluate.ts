import { createPolicy, type Policy, type PolicyName, pricerOf } from '../policies/policy';
import type { Pricing } from '../pricing/price';
import { Seller } from '../run/seller';
import { compare, type Result, type SamplingOptions } from './compare';
import { gameOf } from './selection';

export interface EvaluateOptions extends SamplingOptions {
  /** Names, or policies made from the same problem. `prophet` is the best choice in hindsight. */
  policies?: readonly (PolicyName | 'prophet' | Policy)[];
}

/** The expected welfare of each policy when arrivals follow the forecast, by name. */
export async function evaluate(pricing: Pricing, options: EvaluateOptions = {}): Promise<Record<string, Result>> {
  const { model } = pricing.problem;
  return compare(gameOf(model), options.policies ?? ['threshold', 'first-come'], options, async (entry) => {
    const policy = typeof entry === 'string' ? await createPolicy(pricing, entry, options) : entry;
    return {
      name: policy.name,
      game: gameOf(policy.pricing.problem.model),
      start: () => Seller.start(model, pricerOf(policy)),
    };
  });
}
