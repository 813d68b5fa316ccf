import { createPolicy, type Policy, type PolicyName, pricerOf } from '../policies/policy';
import type { Pricing } from '../pricing/price';
import { invalid, show } from '../problem/faults';
import { Seller } from '../run/seller';
import { type Contestant, checkSampling, compare, type Result, type SamplingOptions } from './compare';
import { gameOf } from './selection';

export interface EvaluateOptions extends SamplingOptions {
  /** Names, or policies made from the same problem. `prophet` is the best choice in hindsight. */
  policies?: readonly (PolicyName | 'prophet' | Policy)[];
}

/** The expected welfare of each policy when arrivals follow the forecast, by name. */
export async function evaluate(pricing: Pricing, options: EvaluateOptions = {}): Promise<Record<string, Result>> {
  checkSampling(options);
  const { model } = pricing.problem;
  const contestants: Contestant[] = [];
  for (const entry of options.policies ?? ['threshold', 'first-come']) {
    if (entry === 'prophet') {
      contestants.push({ name: entry });
      continue;
    }
    const policy = typeof entry === 'string' ? await createPolicy(pricing, entry, options) : entry;
    if (policy.pricing.problem !== pricing.problem)
      throw invalid('policies', `${show(policy.name)} was made for another problem.`);
    contestants.push({ name: policy.name, start: () => Seller.start(model, pricerOf(policy)) });
  }
  return compare(gameOf(model), contestants, options);
}
