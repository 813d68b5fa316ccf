// What one agent adds to the guard's accounts. With B the blocking weight on her of the bookings that are still held,
// her drift at a price is
//
//     E[stay·V − τ − π; V ≥ price] + x·w·B − x·max(w − τ, 0)
//
// It is largest, and never negative, at the threshold price (τ + π) / stay. That is Lemma 2.
import type { Inventory } from '../../inventory/inventory';
import type { BlockingSums } from '../../pricing/blocking';
import type { Pricing } from '../../pricing/price';
import { curveOf } from '../../problem/curves';
import { type Pricer, perStayer } from '../pricer';
import type { ThresholdPricer } from '../threshold';

/** A run as it stands, which the accounts read and never change. */
export interface Situation {
  readonly pricing: Pricing;
  /** By agent: her worth to the restricted prophet, and her chance of never cancelling, where that may be below 1. */
  readonly w: Float64Array;
  readonly stays: Float64Array | undefined;
  readonly inventory: Inventory;
  readonly advice: Pricer;
  readonly blocking: BlockingSums;
}

export interface Assessment {
  readonly agent: number;
  readonly price: number;
  readonly drift: number;
  /** x·max(w − τ, 0), which her drift sets aside for Lemma 1. */
  readonly reserved: number;
  /** τ + π. It is infinite when she cannot be served, or when neither the plan nor the price would serve her. */
  readonly cost: number;
}

/** An agent's part in the accounts, if she is offered this price wherever she fits. */
export function assess(
  { pricing, w, stays, inventory, blocking }: Situation,
  threshold: ThresholdPricer,
  agent: number,
  offer: Pick<Pricer, 'price'>,
): Assessment {
  const curve = curveOf(pricing.problem.model, agent);
  const planned = pricing.x[agent] * w[agent];
  const fits = !inventory.obstacle(agent);
  const price = fits ? offer.price(agent) : Infinity;
  if (planned === 0 && !curve.mayReach(price)) return { agent, price, drift: 0, reserved: 0, cost: Infinity };

  const tau = fits || threshold.isIndependent(agent) ? threshold.tau(agent) : Infinity;
  const reserved = planned > 0 ? pricing.x[agent] * Math.max(w[agent] - tau, 0) : 0;
  const unserved = planned > 0 ? planned * blocking.sum(agent) - reserved : 0;
  if (!fits) return { agent, price, drift: unserved, reserved, cost: Infinity };
  const cost = tau + pricing.pi[agent];
  return { agent, price, drift: curve.addGain(unserved, price, cost, stays ? stays[agent] : 1), reserved, cost };
}

const ACCEPT_ALL = { price: () => 0 };
const REFUSE_ALL = { price: () => Infinity };

/**
 * At most an agent's drift, whatever price she was offered, and even if some bookings that are now gone were still held.
 * Those could only raise B or block her. Her drift rises with the price up to the threshold, and then falls.
 */
export const leastDrift = (situation: Situation, threshold: ThresholdPricer, agent: number): number =>
  Math.min(
    assess(situation, threshold, agent, ACCEPT_ALL).drift,
    assess(situation, threshold, agent, REFUSE_ALL).drift,
  );

/** The threshold price in place of an agent's own. */
export interface Override {
  readonly agent: number;
  readonly price: number;
  /** What it adds to her drift. */
  readonly saving: number;
  /** That saving, against what the override would lose by the advice's own reckoning. */
  readonly merit: number;
}

/** The overrides that would raise the drift of a slot, best first. */
export function overridesFor({ pricing, stays }: Situation, assessments: readonly Assessment[]): Override[] {
  const overrides: Override[] = [];
  for (const { agent, price: advised, cost } of assessments) {
    if (cost === Infinity) continue;
    const stay = stays ? stays[agent] : 1;
    const price = perStayer(cost, stay);
    const { gain, regret } = curveOf(pricing.problem.model, agent).stakes(advised, price, cost, stay);
    if (gain > 0) overrides.push({ agent, price, saving: gain, merit: gain / (gain + regret) });
  }
  return overrides.sort((a, b) => b.merit - a.merit);
}
