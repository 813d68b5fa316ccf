export { type AxiomOptions, type Counterexample, checkAxioms } from './axioms';
export { closure, d1, fundamentalCircuit, greedy, isIndependent } from './derived';
export { fromBases } from './families/bases';
export { graphic } from './families/graphic';
export {
  type CapacityStep,
  free,
  laminar,
  partition,
  type Quota,
  timeDependentCapacity,
  uniform,
} from './families/laminar';
export { linear } from './families/linear';
export { fromIndependence, fromRank } from './families/oracle';
export { transversal } from './families/transversal';
export { independentSet } from './independent-set';
export { type CommonSet, maxCommonIndependentSet } from './intersection';
export type { IndependentSet, LaminarForest, Matroid, Violation, WeightedSet } from './matroid';
export { contraction, directSum, dual, restriction, truncation } from './operations';
export { decompose, heaviestPoint, type PolytopeOptions, round, separate, violations } from './polytope';
export { MatroidError } from './validate';
