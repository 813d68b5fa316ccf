// Ways to look inside one horizon, for teaching and for checking a price by hand.

import type { WorkOptions } from '@prophet/lp';
import { Pacer } from '@prophet/lp/internal/work';
import { checkMade } from '../base/arguments';
import { invalid, show } from '../base/faults';
import type { Time } from '../base/time';
import { writeTime } from '../base/time';
import { checkSeed, drawRun } from '../game/draws';
import { chooseInHindsight } from '../game/hindsight';
import { agentOfOutcome, gameOf } from '../game/selection';
import { idOf } from '../inventory/booking';
import { visitBlocked } from '../pricing/graph-prices';
import { type Pricing, pricedModel, restrictedValues } from '../pricing/price';
import { privateCopy } from '../pricing/private-copy';
import { usesOf } from '../problem/bookings';
import { agentCancels } from '../problem/cancellations';
import { constraintsOf, constraintsWithout, namesOf } from '../problem/market';
import type { Problem } from '../problem/problem';
import { forWelfare } from '../problem/revenue';

/** An agent who came, and her value. A run's `decide` takes it as it is. */
export interface Arrival {
  readonly agent: string;
  readonly value: number;
}

/** Who comes in one horizon, in order. It is the first of the runs that `evaluate` simulates for welfare with this seed. */
export function drawArrivals(problem: Problem, seed: number): Arrival[] {
  checkMade(problem, 'problem');
  const model = forWelfare(problem.model);
  const agentOf = agentOfOutcome(model);
  const { outcomes, values } = drawRun(gameOf(model), checkSeed(seed), 0);
  return Array.from(outcomes, (k, i) => ({
    agent: model.ids[agentOf[k]],
    value: values?.[i] ?? model.values.outcomes.value[k],
  }));
}

/** Who cancels in the horizon of {@link drawArrivals}, if she is accepted or held, in order of time. */
export function drawCancellations(problem: Problem, seed: number): { id: string; at: Time }[] {
  checkMade(problem, 'problem');
  const model = forWelfare(problem.model);
  return drawRun(gameOf(model), checkSeed(seed), 0).cancellations.map(({ booking, at }) => ({
    id: idOf(model, booking),
    at: writeTime(at, model.timeKind, model.offset),
  }));
}

/** The prophet's choice: the feasible set of these arrivals with the most value, exactly. The ids in `cancelled` take no part. */
export async function bestInHindsight(
  problem: Problem,
  arrivals: readonly Arrival[],
  options?: WorkOptions & { cancelled?: readonly string[] },
): Promise<{ accepted: string[]; welfare: number }> {
  const { accepted, welfare } = await searchHindsight(problem, arrivals, options);
  return { accepted, welfare };
}

/** The best choice that a search of at most so many nodes finds, and a bound on any. */
export async function searchHindsight(
  problem: Problem,
  arrivals: readonly Arrival[],
  options?: WorkOptions & { cancelled?: readonly string[] },
  nodes?: number,
) {
  checkMade(problem, 'problem');
  const { model } = problem;
  const names = namesOf(model);
  const cancelled = new Set(options?.cancelled);
  const seen = new Set<number>();
  const paying = arrivals.flatMap(({ agent, value }, i) => {
    const element = names.find(agent, () => `arrivals[${i}]`);
    if (!Number.isFinite(value))
      throw invalid(`arrivals[${i}]`, `expected a number as the value, but found ${show(value)}.`);
    if (seen.has(model.supply.slotOf[element]))
      throw invalid(`arrivals[${i}]`, `${show(agent)}, or another of her slot, has already come.`);
    seen.add(model.supply.slotOf[element]);
    return value > 0 && !cancelled.has(agent) ? [{ agent, value, element }] : [];
  });
  const { chosen: positions, bound } = await chooseInHindsight(
    constraintsWithout(model, cancelled),
    paying.map(({ element }) => element),
    paying.map(({ value }) => value),
    new Pacer(options),
    nodes,
  );
  const chosen = positions.sort((a, b) => a - b).map((i) => paying[i]);
  return {
    bound,
    accepted: chosen.map(({ agent }) => agent),
    welfare: chosen.reduce((sum, { value }) => sum + value, 0),
  };
}

/** The terms of equation (5): the later agents who make up an agent's π, with the largest amount first. */
export function explainPi(pricing: Pricing, agent: string): { agent: string; amount: number }[] {
  checkMade(pricing, 'pricing');
  const model = pricedModel(privateCopy(pricing));
  const { x } = privateCopy(pricing);
  const w = restrictedValues(privateCopy(pricing));
  const element = namesOf(model).find(agent, () => '');
  const request = {
    element,
    holds: usesOf(model.supply, element),
    slot: model.supply.slotOf[element] + 1,
    cancels: agentCancels(model, element),
  };
  const weights = new Map<number, number>();
  visitBlocked(
    constraintsOf(model),
    request,
    (u) => x[u] * w[u] > 0,
    (u, weight) => weights.set(u, (weights.get(u) ?? 0) + weight),
  );
  return Array.from(weights, ([u, weight]) => ({ agent: model.ids[u], amount: weight * x[u] * w[u] })).sort(
    (a, b) => b.amount - a.amount,
  );
}
