export { closure, d1, greedy, isIndependent } from './derived';
export { free, laminar, partition, type Quota, uniform } from './families/laminar';
export { independentSet } from './independent-set';
export type { IndependentSet, LaminarForest, Matroid, Violation, WeightedSet } from './matroid';
export { decompose, separate } from './polytope';
export { MatroidError } from './validate';
