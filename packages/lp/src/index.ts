export { type ErrorCode, ProphetError } from './base/errors';
export type { Progress, WorkOptions } from './base/work';
export type { Outcome } from './model/demand';
export type { RelaxationInput, RelaxOptions } from './model/input';
export type { Plan } from './model/plan';
export { configureSolver, type SolverOptions } from './solvers/highs';
export { solveRelaxation } from './solvers/solve';
