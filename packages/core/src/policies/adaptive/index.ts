import { formatCount, type Pacer } from '@prophet/lp/internal/work';
import { estimate } from '../../base/estimate';
import { drawRun, STREAM } from '../../game/draws';
import { gameOf } from '../../game/selection';
import { playDraw } from '../../game/seller';
import { emptyResidual, type Pricing } from '../../pricing/price';
import { AgentSeller } from '../agent-seller';
import { solveServer } from '../one-server';
import { pricerFor, type Rule } from '../rule';
import { chooseRows, MAX_ENTRIES, MAX_STEPS } from './layout';
import { type Sharing, solveRows } from './programs';

/** Which prices an adaptive policy settled on. */
export type Basis = 'threshold' | 'bid-price' | 'optimal' | Sharing;

export interface Adapted {
  readonly basis: Basis;
  readonly rule: Rule;
  readonly notice?: string;
}

/** About how many steps of the programs, and simulated decisions, one candidate may take: time against better bids and a surer choice. */
const STEPS = 2e8;
const DECISIONS = 4e5;
/** The step in which the level of prices is tuned, and the most steps: a finer one needs more trials to tell apart. */
const RESCALE = 1.08;
const MOST_RESCALES = 5;
const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, Math.floor(value)));

/** A rule's welfare on common draws, which come from a stream that no reported figure uses. */
async function trial(pricing: Pricing, rule: Rule, pacer: Pacer): Promise<Float64Array> {
  const { model } = pricing.problem;
  const effort = model.slotStart.length + (emptyResidual(pricing)?.footprint ?? 0) / 20;
  const welfare = new Float64Array(clamp(DECISIONS / effort, 4, 2000));
  const pricer = pricerFor(pricing, rule);
  for (let run = 0; run < welfare.length; run++) {
    welfare[run] = playDraw(AgentSeller.start(model, pricer), drawRun(gameOf(model), 0, run, STREAM.tuning));
    if (pacer.due) await pacer.pause('Comparing price rules', run / welfare.length);
  }
  return welfare;
}

/** Which rule does best depends on the problem, so several are tried on simulated horizons. */
export async function adapt(pricing: Pricing, pacer: Pacer): Promise<Adapted> {
  if (solveServer(pricing.problem.model)) return { basis: 'optimal', rule: { type: 'optimal' } };
  const threshold: Adapted = { basis: 'threshold', rule: { type: 'threshold' } };
  const layout = chooseRows(pricing);
  if (!layout) {
    const limits = `${formatCount(MAX_ENTRIES)} pairs of an agent and a row, or ${formatCount(MAX_STEPS)} steps a pass`;
    return {
      ...threshold,
      notice: `Adaptive prices would need more than ${limits}, so the threshold prices are used.`,
    };
  }
  const rounds = clamp(STEPS / layout.steps, 4, 8);
  let best = threshold;
  let welfare = await trial(pricing, best.rule, pacer);
  /** Takes the challenger if it leads by more than `margin` standard errors. */
  async function challenge(basis: Basis, rule: Rule, margin: number): Promise<boolean> {
    const rival = await trial(pricing, rule, pacer);
    const lead = estimate(rival.map((earned, run) => earned - welfare[run]));
    if (lead.mean <= margin * lead.stdErr) return false;
    [best, welfare] = [{ basis, rule }, rival];
    return true;
  }

  for (const sharing of ['displace', 'split'] as const)
    await challenge(sharing, { type: 'tables', tables: await solveRows(pricing, layout, sharing, rounds, pacer) }, 0);
  // Rows that fill together make the sum of their prices too high or too low, so its level is tuned as well.
  for (const factor of [RESCALE, 1 / RESCALE]) {
    let steps = 0;
    while (best.rule.type === 'tables' && steps < MOST_RESCALES) {
      const tables = { ...best.rule.tables, unit: factor * best.rule.tables.unit };
      if (!(await challenge(best.basis, { type: 'tables', tables }, 1.5))) break;
      steps++;
    }
    if (steps > 0) break;
  }
  await challenge('bid-price', { type: 'bid-price' }, 1.5);
  return best;
}
