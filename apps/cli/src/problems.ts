// The commands treat selection problems and auctions alike, through this one interface.
import {
  createPolicy,
  evaluate,
  type Policy,
  type PolicyName,
  type PolicyOptions,
  type PriceOptions,
  type Problem,
  ProphetError,
  parseProblem,
  policyNames,
  price,
  type Result,
  type SamplingOptions,
} from '@prophet/core';
import { choices, PROBLEM_LISTS, parseJson, show } from '@prophet/core/internal/input';
import {
  type Auction,
  type AuctionPolicy,
  type AuctionPolicyName,
  auctionPolicyNames,
  createAuctionPolicy,
  evaluateAuction,
  parseAuction,
  priceAuction,
} from '@prophet/xos';
import { quickText, readFile } from './files/read';

export type AnyPolicy = Policy | AuctionPolicy;

export interface Priced {
  readonly pricing: AnyPolicy['pricing'];
  /** What really happens in an evaluation, if that is not the forecast. */
  readonly truth?: Problem;
  policy(name: string | undefined): Promise<AnyPolicy>;
  evaluate(
    policies: readonly (string | AnyPolicy)[] | undefined,
    options: SamplingOptions,
  ): Promise<Record<string, Result>>;
}

export type PlanFlags = Pick<PriceOptions, 'residual' | 'gap' | 'objective' | 'model'>;

export const isAuctionPolicy = (policy: Policy | AuctionPolicy): policy is AuctionPolicy =>
  policy.pricing.problem.kind === 'auction';

export function readProblem(path: string): Problem | Auction {
  return readFile(path, (bytes) => {
    const file = parseJson(quickText(bytes), PROBLEM_LISTS) as { kind?: unknown };
    return file?.kind === 'auction' ? parseAuction(file) : parseProblem(typeof file === 'string' ? bytes : file);
  });
}

/** Refuses a policy that the problem does not have, before any long work. */
export function checkPolicies(problem: Problem | Auction, names: readonly string[]): void {
  const known: readonly string[] = problem.kind === 'auction' ? auctionPolicyNames : policyNames;
  const unknown = names.find((name) => name !== 'prophet' && !known.includes(name));
  if (unknown)
    throw new ProphetError('invalid', `An auction has no policy ${show(unknown)}. Use one of ${choices(known)}.`);
}

export function withPolicies(pricing: AnyPolicy['pricing'], work: PolicyOptions, truth?: Problem): Priced {
  if ('y' in pricing) {
    return {
      pricing,
      truth,
      policy: (name) => createPolicy(pricing, name as PolicyName, work),
      evaluate: (policies, options) =>
        evaluate(pricing, { ...work, ...options, truth, policies: policies as PolicyName[] }),
    };
  }
  return {
    pricing,
    policy: (name) => createAuctionPolicy(pricing, name as AuctionPolicyName, work),
    evaluate: (policies, options) =>
      evaluateAuction(pricing, { ...work, ...options, policies: policies as AuctionPolicyName[] }),
  };
}

export async function priceProblem(
  problem: Problem | Auction,
  { residual, gap, objective, model }: PlanFlags,
  work: PolicyOptions,
): Promise<Priced> {
  if (problem.kind === 'selection')
    return withPolicies(await price(problem, { ...work, residual, gap, objective, model }), work);
  if (objective === 'revenue' || model === 'best')
    throw new ProphetError(
      'invalid',
      'An auction is priced for welfare, as it is written. Leave out --objective and --model.',
    );
  if (residual === 'fractional')
    throw new ProphetError('invalid', 'An auction has no fractional residual. Leave out --residual.');
  const pricing = await priceAuction(problem, { ...work, gap });
  if (pricing.notice) work.onNotice?.(pricing.notice);
  return withPolicies(pricing, work);
}
