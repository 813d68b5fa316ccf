// From the policies that a caller names to their results, for selection problems and auctions alike.

import { isAlike } from '../base/alike';
import { checkMade, checkOptions } from '../base/arguments';
import { isTooLarge } from '../base/budget';
import { invalid, show } from '../base/faults';
import type { Game } from '../game/game';
import type { Seller } from '../game/seller';
import type { Certificate } from '../pricing/certificate';
import type { Arena } from './compare';
import { type Contestant, checkSampling, compare, type Result, type SamplingOptions } from './compare';

interface Priced {
  readonly problem: { readonly model: object };
  readonly certificate: Certificate;
}

/** What evaluation needs to know of a kind of problem. */
export interface ProblemKind<Pricing extends Priced, Policy, Name extends string> {
  readonly name: 'selection' | 'auction';
  gameOf(pricing: Pricing): Game;
  createPolicy(pricing: Pricing, name: Name, options: SamplingOptions): Promise<Policy>;
  /** Makes the sellers of a policy. */
  starter(policy: Policy): () => Seller;
  /** Where the arrivals come from, if not from the forecast. */
  readonly arena?: Arena;
  /** The names of its own options. */
  readonly options?: readonly string[];
  /** The policies that suit the problem's size. */
  suitable(pricing: Pricing): (Name | 'prophet')[];
}

/** Where the caller did not choose the policies, one that has too many states is left out, with a notice. */
export async function evaluatePolicies<
  Pricing extends Priced,
  Policy extends { readonly name: string; readonly floor?: number; readonly pricing: Pricing },
  Name extends string,
>(
  kind: ProblemKind<Pricing, Policy, Name>,
  pricing: Pricing,
  options: SamplingOptions & { policies?: readonly (Name | 'prophet' | Policy)[] },
): Promise<Record<string, Result>> {
  checkMade(pricing, 'pricing', kind.name);
  const { parts: _, ...given } = options;
  checkOptions(given, ['policies', 'exact', 'runs', 'seed', 'firstRun', ...(kind.options ?? [])]);
  const { upperBound } = pricing.certificate;
  const arena = kind.arena ?? { game: kind.gameOf(pricing), upperBound: () => upperBound, isForecast: true };
  checkSampling(arena.game, options);

  async function enter(entry: Name | 'prophet' | Policy): Promise<Contestant> {
    if (entry === 'prophet') return { name: 'prophet' };
    const policy = typeof entry === 'string' ? await kind.createPolicy(pricing, entry, options) : entry;
    checkMade(policy, 'policy', kind.name);
    if (!isAlike(policy.pricing.problem.model, pricing.problem.model))
      throw invalid('policies', `${show(policy.name)} was made for another problem.`);
    return { name: policy.name, floor: arena.isForecast ? policy.floor : undefined, start: kind.starter(policy) };
  }

  async function resultsOf(entries: readonly (Name | 'prophet' | Policy)[]): Promise<Record<string, Result>> {
    const contestants: Contestant[] = [];
    for (const entry of entries) {
      const next = await enter(entry);
      if (contestants.some(({ name }) => name === next.name))
        throw invalid('policies', `${show(next.name)} is listed twice. Give each its own: { ...policy, name }.`);
      contestants.push(next);
    }
    return compare(arena, contestants, options);
  }

  if (options.policies || !options.exact) return resultsOf(options.policies ?? kind.suitable(pricing));
  const results: Record<string, Result> = {};
  for (const name of kind.suitable(pricing)) {
    try {
      Object.assign(results, await resultsOf([name]));
    } catch (error) {
      // When the plainest policy is out of reach, so is exact evaluation.
      if (!isTooLarge(error) || name === 'first-come') throw error;
      options.onNotice?.(`${name} is left out: it has too many states to evaluate exactly.`);
    }
  }
  return results;
}
