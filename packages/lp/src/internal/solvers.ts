// Solving over a model: the relaxation, its missing rows, and other linear and integer programs.
// It is not public: it may change in any release.
export { costScale, withoutLoops } from '../demand';
export { checkGap, DEFAULT_GAP } from '../input';
export { type PackingLimits, solvePacking } from '../integer';
export { boundAbove, valuePlan } from '../plan';
export { type Primal, padDuals, rowSteps, runRound } from '../primal-dual';
export { Program, SparseMatrix } from '../program';
export { type Relaxation, relax } from '../relaxation';
export { inMatroid, Separator } from '../separator';
