import type { Matroid, Violation, WeightedSet } from './matroid';
import { checkPoint, MatroidError, TOLERANCE } from './validate';

function violation(matroid: Matroid, x: Float64Array, set: number[]): Violation | undefined {
  const excess = set.reduce((sum, element) => sum + x[element], 0) - matroid.rank(set);
  return excess > TOLERANCE ? { set, excess } : undefined;
}

/** A most violated rank constraint x(S) ≤ rank(S), or undefined when none is broken by more than 1e-9. */
export function separate(matroid: Matroid, x: ArrayLike<number>): Violation | undefined {
  if (!matroid.mostViolated) throw new MatroidError('this matroid has no separation routine');
  const point = checkPoint(matroid.size, x);
  return violation(matroid, point, matroid.mostViolated(point));
}

/**
 * Writes `x` as a mixture of at most size + 1 independent sets, with marginals right to 1e-9.
 * @throws {@link MatroidError} with a violated set as its `elements`, when `x` is outside the polytope.
 */
export function decompose(matroid: Matroid, x: ArrayLike<number>): WeightedSet[] {
  const broken = separate(matroid, x);
  if (broken) throw new MatroidError(`x is outside the matroid polytope by ${broken.excess}`, broken.set);
  if (!matroid.mixture) throw new MatroidError('this matroid has no decomposition routine');
  return matroid.mixture(checkPoint(matroid.size, x));
}
