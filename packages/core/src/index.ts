export {
  configureSolver,
  type ErrorCode,
  type Outcome,
  type Progress,
  ProphetError,
  type RelaxOptions,
  type WorkOptions,
} from '@prophet/lp';
export type { Result, SamplingOptions } from './evaluation/compare';
export { type EvaluateOptions, evaluate } from './evaluation/evaluate';
export type { Estimate } from './evaluation/game';
export { type Arrival, bestInHindsight, drawArrivals, explainPi } from './inspect';
export type { PricingRule, RuleRequest } from './policies/custom';
export { createPolicy, guard, type Policy, type PolicyName, type PolicyOptions, policyNames } from './policies/policy';
export type { Certificate, Witness } from './pricing/certificate';
export { type PriceOptions, type Pricing, price } from './pricing/price';
export type { ResidualName } from './pricing/residual/residual';
export type { AgentSpec, MarketFile, MatroidSpec, ProblemFile, QuotaSpec, Time, Use } from './problem/file';
export type { ParseOptions } from './problem/market';
export { type Problem, parseProblem } from './problem/problem';
export type { JournalEntry, Snapshot } from './run/book';
export type { PriceParts } from './run/pricer';
export type { AgentRequest, RunRequest, WalkInRequest } from './run/requests';
export { type Decision, type Quote, type Reason, type Run, startRun } from './run/run';
export { loadPolicy, savePolicy } from './store/policy';
