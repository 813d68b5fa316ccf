import type { WorkOptions } from '@prophet/lp';
import { cached, Pacer } from '@prophet/lp/internal/work';
import { checkMade } from '../base/arguments';
import { Budget, isTooLarge } from '../base/budget';
import { choices, invalid, show } from '../base/faults';
import { expectExactly } from '../game/exact';
import { gameOf } from '../game/selection';
import type { Pricing } from '../pricing/price';
import { handOut, privateCopy } from '../pricing/private-copy';
import { hasBins } from '../problem/curves';
import { type Adapted, adapt } from './adaptive';
import { AgentSeller } from './agent-seller';
import type { PaperPrice, RuleRequest } from './custom';
import { pricerFor, type Rule } from './rule';

/** The names of the policies that {@link createPolicy} makes. */
export const policyNames = [
  'guarded',
  'adaptive',
  'threshold',
  'bid-price',
  'first-come',
  'start-over',
  'optimal',
] as const;
/** One of {@link policyNames}. */
export type PolicyName = (typeof policyNames)[number];

/** A way to price requests. It is immutable: a run holds the state. Copy it with another `name` to rename it. */
export interface Policy {
  readonly name: string;
  readonly pricing: Pricing;
  /** What it is proven to expect when arrivals follow the forecast, if anything. */
  readonly floor?: number;
  /** Which prices `adaptive` or `guarded` settled on. */
  readonly basis?: string;
  /** @internal How it prices. Its layout may change in any release. */
  readonly rule: Rule;
}

/** The options of {@link createPolicy}. */
export interface PolicyOptions extends WorkOptions {
  /** Called when something asked for is replaced or left out because of the problem's size. */
  onNotice?: (message: string) => void;
  /** @internal The problem is a rough estimate, so no time goes on simulating it, or on evaluating it exactly. */
  rough?: boolean;
  /** @internal It is of hires that last some hours. */
  hourly?: boolean;
}

export const pricerOf = cached((policy: Policy) => pricerFor(privateCopy(policy.pricing), policy.rule));

const adapted = { tuned: new WeakMap<Pricing, Adapted>(), rough: new WeakMap<Pricing, Adapted>() };

async function adaptivePolicy(pricing: Pricing, options: PolicyOptions): Promise<Policy> {
  const known = options.rough ? adapted.rough : adapted.tuned;
  const found = known.get(pricing) ?? (await adapt(privateCopy(pricing), new Pacer(options), options));
  known.set(pricing, found);
  if (found.notice) options.onNotice?.(found.notice);
  return { name: 'adaptive', pricing, basis: found.basis, rule: found.rule };
}

/**
 * Puts any policy under the guard, so that it expects at least `guardedFloor` when arrivals follow the forecast.
 * The guard follows the policy's prices while it can afford to, and posts the paper's price when it cannot.
 */
export function guard(policy: Policy): Policy {
  checkMade(policy, 'policy');
  const rule: Rule =
    policy.rule.type === 'guard' ? policy.rule : { type: 'guard', advice: policy.rule, accounts: 'tight' };
  return {
    ...policy,
    name: `guarded ${policy.name}`,
    floor: privateCopy(policy.pricing).certificate.guardedFloor,
    rule,
  };
}

/** Exact evaluation is tried up to this size, where it takes some hundredths of a second. Beyond, accounts cost little. */
const EXACT = { agents: 1000, states: 5000 };

/** Whether a policy is proven to expect `guardedFloor` with no guard: by what it is, or by its exact expectation. */
async function needsNoAccounts(policy: Policy, options: PolicyOptions): Promise<boolean> {
  if (policy.rule.type === 'optimal' || policy.rule.type === 'threshold') return true;
  const { problem, certificate } = privateCopy(policy.pricing);
  if (options.rough || problem.model.ids.length > EXACT.agents || hasBins(problem.model)) return false;
  try {
    const seller = AgentSeller.start(problem.model, pricerOf(policy));
    const budget = new Budget('', '', EXACT.states);
    const { welfare } = await expectExactly(
      gameOf(problem.model),
      seller,
      budget,
      new Pacer(options),
      'Proving the floor',
    );
    return welfare >= certificate.guardedFloor;
  } catch (error) {
    if (isTooLarge(error)) return false;
    throw error;
  }
}

async function guardedPolicy(pricing: Pricing, options: PolicyOptions): Promise<Policy> {
  const adaptive = await adaptivePolicy(pricing, options);
  const accounts = (await needsNoAccounts(adaptive, options)) ? 'none' : 'tight';
  return { ...guard(adaptive), name: 'guarded', rule: { type: 'guard', advice: adaptive.rule, accounts } };
}

async function namedPolicy(pricing: Pricing, name: PolicyName, options: PolicyOptions): Promise<Policy> {
  if (!policyNames.includes(name))
    throw invalid('', `There is no policy ${show(name)}. Use one of ${choices(policyNames)}.`);
  options.signal?.throwIfAborted();
  if (name === 'adaptive') return adaptivePolicy(pricing, options);
  if (name === 'guarded') return guardedPolicy(pricing, options);
  // The optimal policy expects at least what any other does.
  const floor = name === 'threshold' || name === 'optimal' ? privateCopy(pricing).certificate.floor : undefined;
  const policy = { name, pricing, floor, rule: { type: name } };
  pricerOf(policy); // A problem that is too large for the policy is refused now.
  return policy;
}

/**
 * Makes a policy from a pricing: a named one (`guarded` by default), or one from your own {@link PricingRule}, which
 * may also read the {@link PaperPrice}. It is called `options.name`, or else by its kind, or `custom`.
 * `start-over` suits small problems only, and so does `optimal`, but for one server whose requests start on arrival.
 */
export async function createPolicy(
  pricing: Pricing,
  kind: PolicyName | ((request: RuleRequest & PaperPrice, accepted: readonly string[]) => number | null) = 'guarded',
  options: PolicyOptions & { name?: string } = {},
): Promise<Policy> {
  checkMade(pricing, 'pricing');
  const { name } = options;
  if (typeof kind === 'function') {
    handOut(pricing);
    return { name: name ?? 'custom', pricing, rule: { type: 'custom', rule: kind } };
  }
  const policy = await namedPolicy(handOut(pricing), kind, options);
  return name === undefined ? policy : { ...policy, name };
}
