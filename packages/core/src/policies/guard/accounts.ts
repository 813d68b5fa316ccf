// The step from one balance of the guard's accounts to the next. docs/guarantees.md has the proofs.
//
// For every pricing rule, E[welfare] ≥ floor + E[total drift]. A bank opens at floor − guardedFloor, and takes the drift
// of every slot, whether or not anyone comes. The invariant is that bank + credit ≥ 0 after each slot, on every path.
// The credit is 0 after the last slot, so E[welfare] ≥ guardedFloor.
import type { Pricing } from '../../pricing/price';
import type { ThresholdPricer } from '../threshold';
import { type Assessment, assess, leastDrift, type Override, overridesFor, type Situation } from './assessment';
import { creditFrom } from './credit';

/**
 * How accounts are kept:
 * - `plain`: where the advice would overdraw the bank, agents get the threshold price. Policy files of version 1 have these;
 * - `tight`: the guard first takes credit from the agents to come, and then tries to restart the paper's algorithm.
 */
export type Accounts = 'plain' | 'tight';

/** The paper's algorithm, since it was last started. */
export interface Phase {
  readonly threshold: ThresholdPricer;
  /** Its prophet has only the agents from this one on. */
  readonly since: number;
  /** The first agent at whom a restart is worth another try. */
  readonly retry: number;
}

/** The accounts before a slot. */
export interface Balance {
  readonly slot: number;
  readonly bank: number;
  /** Σ x·max(w − τ, 0) over the phase so far: what the drifts have set aside for Lemma 1. */
  readonly reserve: number;
  readonly phase: Phase;
}

/** A slot that has been priced: the advice for each of its agents, what was overridden, and the balance after it. */
export interface Settlement extends Balance {
  readonly assessments: readonly Assessment[];
  readonly overrides: readonly Override[];
}

/** After a restart has not paid, the next try waits for this share more agents. Less finds the moment sooner, at more cost. */
const RETRY = 0.25;

const NO_OVERRIDES: readonly Override[] = [];

export const openingBalance = ({ certificate }: Pricing, threshold: ThresholdPricer): Balance => ({
  slot: 0,
  bank: Math.max(0, certificate.floor - certificate.guardedFloor),
  reserve: 0,
  phase: { threshold, since: 0, retry: 0 },
});

/** How far the bank may go below 0 before a slot. The count stops once it has `enough`. */
export function creditBefore(
  situation: Situation,
  accounts: Accounts,
  { slot, phase }: Balance,
  enough: number,
): number {
  if (accounts === 'plain' || !(enough > 0)) return 0;
  const { pricing, blocking } = situation;
  return creditFrom(pricing, phase.threshold.inventory, blocking, pricing.problem.model.slotStart[slot], enough);
}

function followAdvice(situation: Situation, { slot, bank, reserve, phase }: Balance): Settlement {
  const { slotStart } = situation.pricing.problem.model;
  const assessments = new Array<Assessment>(slotStart[slot + 1] - slotStart[slot]);
  let reserved = 0;
  for (let i = 0; i < assessments.length; i++) {
    const assessment = assess(situation, phase.threshold, slotStart[slot] + i, situation.advice);
    assessments[i] = assessment;
    bank += assessment.drift;
    reserved += assessment.reserved;
  }
  return { slot: slot + 1, bank, reserve: reserve + reserved, phase, assessments, overrides: NO_OVERRIDES };
}

/**
 * Starts the paper's algorithm again without the agents who have gone, if that pays. The bank gets the reserve, and
 * loses what those agents add to R(Y) / 2.
 */
function restart({ pricing }: Situation, balance: Balance): Balance {
  const { threshold, since, retry } = balance.phase;
  const first = pricing.problem.model.slotStart[balance.slot];
  if (!threshold.hasMatroid || first < retry) return balance;
  const gain = balance.reserve - threshold.shareOf(since, first);
  if (!(gain > 0)) return { ...balance, phase: { threshold, since, retry: first + RETRY * (first - since) } };
  const phase = { threshold: threshold.without(since, first), since: first, retry };
  return { slot: balance.slot, bank: balance.bank + gain, reserve: 0, phase };
}

/** Prices a slot, as close to the advice as the invariant allows. */
export function settleSlot(situation: Situation, accounts: Accounts, balance: Balance): Settlement {
  const advised = followAdvice(situation, balance);
  if (!(advised.bank < 0)) return advised;
  let candidates = overridesFor(situation, advised.assessments);
  if (candidates.length === 0) return advised;
  const credit = creditBefore(situation, accounts, advised, -advised.bank);
  if (advised.bank + credit >= 0) return advised;

  const opening = accounts === 'tight' ? restart(situation, balance) : balance;
  const hasRestarted = opening.phase.threshold !== balance.phase.threshold;
  const settlement = hasRestarted ? followAdvice(situation, opening) : advised;
  if (hasRestarted) candidates = overridesFor(situation, settlement.assessments);
  let { bank } = settlement;
  let count = 0;
  while (count < candidates.length && bank + credit < 0) bank += candidates[count++].saving;
  return { ...settlement, bank, phase: opening.phase, overrides: candidates.slice(0, count) };
}

/** Passes a slot in which nobody came, and whose prices are not known, by banking the least that its drift can have been. */
export function passInDoubt(situation: Situation, { slot, bank, reserve, phase }: Balance): Balance {
  const { slotStart } = situation.pricing.problem.model;
  for (let agent = slotStart[slot]; agent < slotStart[slot + 1]; agent++)
    bank += leastDrift(situation, phase.threshold, agent);
  return { slot: slot + 1, bank, reserve, phase };
}
