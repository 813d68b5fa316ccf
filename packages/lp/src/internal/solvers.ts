// Solving over a model: the relaxation, an auction's configuration LP, and other linear and integer programs.
// It is not public: it may change in any release.

export {
  type Assignment,
  type AuctionPlan,
  type BundleDemand,
  keyOf,
  planValue,
  type Scenario,
  totalWorth,
} from '../bundles';
export { type Configuration, type Limits, solveConfiguration } from '../configuration';
export { costScale, withoutLoops } from '../demand';
export { checkGap } from '../input';
export { type PackingLimits, solvePacking } from '../integer';
export { boundAbove, valuePlan } from '../plan';
export { Program, SparseMatrix } from '../program';
export { type Relaxation, relax } from '../relaxation';
export { inMatroid, Separator } from '../separator';
