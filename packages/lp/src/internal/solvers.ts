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
} from '../auction/bundles';
export { type Configuration, type Limits, solveConfiguration } from '../auction/configuration';
export { costScale, withoutLoops } from '../model/demand';
export { checkGap } from '../model/input';
export { boundAbove, valuePlan } from '../model/plan';
export { inMatroid, Separator } from '../model/separator';
export { type PackingLimits, solvePacking } from '../solvers/integer';
export { Program, SparseMatrix } from '../solvers/program';
export { type Relaxation, relax } from '../solvers/relaxation';
