import { hasQuickHindsight } from '../game/hindsight';
import { fewStates } from '../game/prophet';
import { gameOf } from '../game/selection';
import { AgentSeller } from '../policies/agent-seller';
import { solveServer } from '../policies/one-server';
import { createPolicy, type Policy, type PolicyName, pricerOf } from '../policies/policy';
import type { Pricing } from '../pricing/price';
import type { Result, SamplingOptions } from './compare';
import type { ProblemKind } from './line-up';
import { evaluatePolicies } from './line-up';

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
/** `start-over` solves the prophet again for each set that it reaches, which is quick up to this many agents. */
const TINY = 10;

function suitable({ problem: { model } }: Pricing): (PolicyName | 'prophet')[] {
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

const selection: ProblemKind<Pricing, Policy, PolicyName> = {
  name: 'selection',
  gameOf: (pricing) => gameOf(pricing.problem.model),
  createPolicy,
  start: (policy) => AgentSeller.start(policy.pricing.problem.model, pricerOf(policy)),
  suitable,
};

/** The expected welfare of each policy when arrivals follow the forecast, by name. */
export function evaluate(pricing: Pricing, options: EvaluateOptions = {}): Promise<Record<string, Result>> {
  return evaluatePolicies(selection, pricing, options);
}
