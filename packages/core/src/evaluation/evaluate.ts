import { checkMade } from '../base/arguments';
import { hasQuickHindsight } from '../game/hindsight';
import { fewStates } from '../game/prophet';
import { gameOf } from '../game/selection';
import { solveServer } from '../policies/one-server';
import { createPolicy, type Policy, type PolicyName, pricerOf } from '../policies/policy';
import { Seller } from '../policies/seller';
import type { Pricing } from '../pricing/price';
import type { Model } from '../problem/problem';
import { compare, compareWhereTractable, type Result, type SamplingOptions } from './compare';

/** Which policies to evaluate, and how. */
export interface EvaluateOptions extends SamplingOptions {
  /**
   * Names, or policies made from the same problem. `prophet` is the best choice in hindsight.
   * By default, those that suit the problem's size.
   */
  policies?: readonly (PolicyName | 'prophet' | Policy)[];
}

/** Up to this many agents, a sampled prophet that needs no solver is as quick as the policies. */
const QUICK_PROPHET = 2_000;
const TINY = 10;

function suitable(model: Model): (PolicyName | 'prophet')[] {
  const game = gameOf(model);
  const small = fewStates(game) !== undefined;
  const direct = hasQuickHindsight(game.constraints) && !game.constraints.hasPools;
  return [
    ...(['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'] as const),
    ...(small && model.ids.length <= TINY ? (['start-over'] as const) : []),
    ...(small || solveServer(model) ? (['optimal'] as const) : []),
    ...(small || (direct && model.ids.length <= QUICK_PROPHET) ? (['prophet'] as const) : []),
  ];
}

/** The expected welfare of each policy when arrivals follow the forecast, by name. */
export async function evaluate(pricing: Pricing, options: EvaluateOptions = {}): Promise<Record<string, Result>> {
  checkMade(pricing, 'pricing');
  const { model } = pricing.problem;
  const enter = async (entry: PolicyName | Policy) => {
    const policy = typeof entry === 'string' ? await createPolicy(pricing, entry, options) : entry;
    checkMade(policy, 'policy');
    const { name, floor } = policy;
    return {
      name,
      floor,
      game: gameOf(policy.pricing.problem.model),
      start: () => Seller.start(model, pricerOf(policy)),
    };
  };
  return options.policies
    ? compare(gameOf(model), options.policies, options, enter)
    : compareWhereTractable(gameOf(model), suitable(model), options, enter);
}
