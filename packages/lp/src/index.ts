export type { Outcome } from './demand';
export { type ErrorCode, ProphetError } from './errors';
export { configureSolver, type SolverOptions } from './highs';
export type { RelaxationInput, RelaxOptions } from './input';
export type { Plan } from './plan';
export { solveRelaxation } from './solve';
export type { Progress, WorkOptions } from './work';
