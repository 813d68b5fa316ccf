export { type AxiomOptions, type Counterexample, checkAxioms } from './axioms';
export { closure, d1, fundamentalCircuit, greedy, isIndependent } from './derived';
export { bases, circuits, flats } from './enumerate';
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
export { named } from './families/named';
export { fromIndependence, fromRank } from './families/oracle';
export { transversal } from './families/transversal';
export { independentSet } from './independent-set';
export { type CommonSet, maxCommonIndependentSet } from './intersection';
export { type LabelledMatroid, labelled } from './labels';
export type { IndependentSet, LaminarForest, Matroid, Violation, WeightedSet } from './matroid';
export { contraction, directSum, dual, restriction, truncation } from './operations';
export { decompose, heaviestPoint, type PolytopeOptions, round, separate, violations } from './polytope';
export { swapRound } from './polytope/swap';
export { union } from './union';
export { MatroidError } from './validate';
export { type HeaviestCommonSet, heaviestCommonIndependentSet } from './weighted-intersection';
