import { formatCount, type Pacer } from '@prophet/lp/internal/work';
import type { Pricing } from '../../pricing/price';
import { solveServer } from '../one-server';
import type { Rule } from '../rule';
import { chooseRows, MAX_ENTRIES, MAX_STEPS } from './layout';
import { type Sharing, solveRows } from './programs';
import { Trials } from './trials';

/** Which prices an adaptive policy settled on. */
export type Basis = 'threshold' | 'bid-price' | 'optimal' | Sharing;

export interface Adapted {
  readonly basis: Basis;
  readonly rule: Rule;
  readonly notice?: string;
}

interface Programs extends Adapted {
  readonly rule: Extract<Rule, { type: 'tables' }>;
}

/** The lead, in standard errors, that a refinement needs: a missed gain against a change that is only noise. */
const CLEARLY = 1.5;
/** The step in which the level of prices is tuned, and the most steps: a finer one needs more trials to tell apart. */
const RESCALE = 1.08;
const MOST_RESCALES = 5;

/**
 * The paper's prices take no account of how many units are left, so on a pool they charge for times that will never
 * fill. The relaxation's own prices do not.
 */
function simplest({ problem }: Pricing): Adapted {
  const type = problem.model.supply.capacity.some((units) => units > 1) ? 'bid-price' : 'threshold';
  return { basis: type, rule: { type } };
}

/**
 * Which rule does best depends on the problem, so several are tried on simulated horizons. That would only fit the noise
 * of a forecast that is an estimate, which is `rough`.
 */
export async function adapt(pricing: Pricing, pacer: Pacer, { rough = false, hourly = false }): Promise<Adapted> {
  if (solveServer(pricing.problem.model)) return { basis: 'optimal', rule: { type: 'optimal' } };
  const simple = simplest(pricing);
  const layout = chooseRows(pricing);
  if (!layout) {
    const limits = `${formatCount(MAX_ENTRIES)} pairs of an agent and a row, or ${formatCount(MAX_STEPS)} steps a pass`;
    return {
      ...simple,
      notice: `Adaptive prices would need more than ${limits}, so the ${simple.basis} prices are used.`,
    };
  }
  const solve = async (basis: Sharing): Promise<Programs> => ({
    basis,
    rule: { type: 'tables', tables: await solveRows(pricing, layout, basis, pacer, hourly) },
  });
  if (rough) return solve('blend');

  const trials = new Trials(pricing, pacer);
  /** The challenger, if it leads by more than `margin` standard errors. */
  const better = async <A extends Adapted, B extends Adapted>(holder: A, challenger: B, margin: number) =>
    (await trials.beats(challenger.rule, holder.rule, margin)) ? challenger : holder;
  /** Scales the prices by a factor again and again, while that clearly helps. */
  async function rescaled(start: Programs, factor: number): Promise<Programs> {
    let best = start;
    for (let step = 0; step < MOST_RESCALES; step++) {
      const tables = { ...best.rule.tables, unit: factor * best.rule.tables.unit };
      const rule = { type: 'tables', tables } as const;
      if (!(await trials.beats(rule, best.rule, CLEARLY))) break;
      best = { ...best, rule };
    }
    return best;
  }

  const displace = await solve('displace');
  const split = await solve('split');
  const leader = await better(displace, split, 0);
  let best: Adapted = leader;
  // Rows that fill together make the sum of their prices too high or too low, so its level is tuned as well.
  for (const factor of [RESCALE, 1 / RESCALE]) {
    const tuned = await rescaled(leader, factor);
    if (tuned === leader) continue;
    best = await better(tuned, await rescaled(leader === split ? displace : split, factor), 0);
    break;
  }
  if (simple.basis === 'threshold') best = await better(simple, best, 0);
  return better(best, { basis: 'bid-price', rule: { type: 'bid-price' } } as const, CLEARLY);
}
