export type { Outcome } from './demand';
export { type ErrorCode, ProphetError } from './errors';
export { configureSolver, type SolverOptions } from './highs';
export type { Plan, RelaxOptions } from './relaxation';
export { type RelaxationInput, solveRelaxation } from './solve';
export type { Progress, WorkOptions } from './work';
