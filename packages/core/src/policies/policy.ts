import type { WorkOptions } from '@prophet/lp';
import { cached } from '../cached';
import { gameOf } from '../evaluation/selection';
import type { Pricing } from '../pricing/price';
import { choices, invalid, show } from '../problem/faults';
import type { PricerFactory } from '../run/pricer';
import { fixedPricer } from './fixed';
import { optimalPricer, Position, solveGame } from './optimal';
import { ThresholdPricer } from './threshold';

/** The names of the policies that {@link createPolicy} makes. */
export const policyNames = ['threshold', 'first-come', 'optimal'] as const;
export type PolicyName = (typeof policyNames)[number];

export type Rule = { readonly type: PolicyName };

/** A way to price requests. It is immutable: a run holds the state. */
export interface Policy {
  readonly name: string;
  readonly pricing: Pricing;
  /** @internal How it prices. Its layout may change in any release. */
  readonly rule: Rule;
}

function pricerFor(pricing: Pricing, rule: Rule): PricerFactory {
  const { model } = pricing.problem;
  switch (rule.type) {
    case 'threshold':
      return (stock) => new ThresholdPricer(pricing, stock);
    case 'first-come':
      return () => fixedPricer(() => 0);
    case 'optimal': {
      const solution = solveGame(gameOf(model));
      return () => optimalPricer(model, new Position(solution));
    }
  }
}

export const pricerOf = cached((policy: Policy) => pricerFor(policy.pricing, policy.rule));

/** Makes a policy from a pricing. */
export async function createPolicy(pricing: Pricing, name: PolicyName, options: WorkOptions = {}): Promise<Policy> {
  if (!policyNames.includes(name))
    throw invalid('', `There is no policy ${show(name)}. Use one of ${choices(policyNames)}.`);
  options.signal?.throwIfAborted();
  const policy = { name, pricing, rule: { type: name } };
  pricerOf(policy); // A problem that is too large for the policy is refused now.
  return policy;
}
