export {
  configureSolver,
  type ErrorCode,
  type Outcome,
  type Progress,
  ProphetError,
  type RelaxOptions,
  type WorkOptions,
} from '@prophet/lp';
export type { Estimate } from './base/estimate';
export type { Time } from './base/time';
export type { Result, SamplingOptions } from './evaluation/compare';
export { type EvaluateOptions, evaluate } from './evaluation/evaluate';
export { type Arrival, bestInHindsight, drawArrivals, drawCancellations, explainPi } from './evaluation/inspect';
export type { CapacityRequest, RecordRequest, RunEvents } from './live/events';
export type { JournalEntry, Snapshot } from './live/journal';
export { loadPolicy, savePolicy } from './live/policy-file';
export type { Decision, Quote, Reason } from './live/quotes';
export type { AgentRequest, RunRequest, WalkInRequest } from './live/requests';
export { type ChangeRequest, type LiveRun, type Run, startRun } from './live/run';
export type { PaperPrice, PricingRule, RuleRequest } from './policies/custom';
export { createPolicy, guard, type Policy, type PolicyName, type PolicyOptions, policyNames } from './policies/policy';
export type { PriceParts } from './policies/pricer';
export type { Certificate, Division, Witness } from './pricing/certificate';
export { type PriceOptions, type Pricing, price } from './pricing/price';
export type { ResidualName } from './pricing/residual/residual';
export type { Distribution } from './problem/distributions';
export type {
  AgentSpec,
  CancelSpec,
  HeldSpec,
  MarketFile,
  MatroidSpec,
  ProblemFile,
  QuotaSpec,
  ResourceSpec,
  Use,
  WithCalendars,
} from './problem/file';
export { type Problem, parseProblem } from './problem/problem';
export type { ParseOptions } from './problem/reader';
