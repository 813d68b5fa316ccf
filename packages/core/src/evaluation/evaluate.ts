import { checkMade } from '../base/arguments';
import { hasQuickHindsight } from '../game/hindsight';
import { fewStates } from '../game/prophet';
import { gameOf } from '../game/selection';
import { AgentSeller } from '../policies/agent-seller';
import { solveServer } from '../policies/one-server';
import { createPolicy, type Policy, type PolicyName, pricerOf } from '../policies/policy';
import { forExactness } from '../policies/rule';
import type { Pricing } from '../pricing/price';
import type { Model } from '../problem/model';
import type { Problem } from '../problem/problem';
import type { Result, SamplingOptions } from './compare';
import type { ProblemKind } from './line-up';
import { evaluatePolicies } from './line-up';
import { arenaOfTruth } from './truth';

/** Which policies to evaluate, and how. */
export interface EvaluateOptions extends SamplingOptions {
  /**
   * Names, or policies made from the same problem. `prophet` is the best choice in hindsight.
   * By default, those that suit the problem's size.
   */
  policies?: readonly (PolicyName | 'prophet' | Policy)[];
  /**
   * What really happens, if the forecast is wrong: a problem with the same agents and constraints, and other values,
   * probabilities or chances of cancelling. The arrivals and `prophet` come from it, and no result has a `floor`.
   */
  truth?: Problem;
}

/** Up to this many agents, a sampled prophet that needs no solver is as quick as the policies. */
const QUICK_PROPHET = 2_000;
/** `start-over` solves the prophet again for each set that it reaches, which is quick up to this many agents. */
const TINY = 10;

function suitable(model: Model, world: Model): (PolicyName | 'prophet')[] {
  const game = gameOf(model);
  const small = fewStates(game) !== undefined;
  const direct = hasQuickHindsight(game.constraints) && !game.constraints.hasPools;
  return [
    ...(['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'] as const),
    ...(small && model.ids.length <= TINY ? (['start-over'] as const) : []),
    ...(small || solveServer(model) ? (['optimal'] as const) : []),
    ...(fewStates(gameOf(world)) || (direct && model.ids.length <= QUICK_PROPHET) ? (['prophet'] as const) : []),
  ];
}

/** The expected welfare of each policy, by name, when arrivals follow the forecast or the given `truth`. */
export async function evaluate(pricing: Pricing, options: EvaluateOptions = {}): Promise<Record<string, Result>> {
  checkMade(pricing, 'pricing');
  const { model } = pricing.problem;
  const arena = options.truth === undefined ? undefined : arenaOfTruth(model, options.truth, options);
  const world = arena?.world ?? model;
  const selection: ProblemKind<Pricing, Policy, PolicyName> = {
    name: 'selection',
    arena,
    options: ['truth'],
    gameOf: () => gameOf(model),
    createPolicy,
    starter(policy) {
      const rule = options.exact ? forExactness(policy.rule) : policy.rule;
      const pricer = pricerOf(rule === policy.rule ? policy : { ...policy, rule });
      return () => AgentSeller.start(policy.pricing.problem.model, pricer, world);
    },
    suitable: () => suitable(model, world),
  };
  return evaluatePolicies(selection, pricing, options);
}
