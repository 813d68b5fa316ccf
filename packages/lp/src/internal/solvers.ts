// Solving over a model: the relaxation, its missing rows, and other linear and integer programs.
// It is not public: it may change in any release.
export { costScale } from '../demand';
export { DualSteps } from '../dual-steps';
export { type PackingLimits, solvePacking } from '../integer';
export { Program, SparseMatrix } from '../program';
export { checkGap, DEFAULT_GAP, type Relaxation, relax, valuePlan, withoutLoops } from '../relaxation';
export { inMatroid, Separator } from '../separator';
