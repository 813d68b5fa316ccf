import { independentSet } from './independent-set';
import type { Matroid } from './matroid';
import { checkElement, checkSet, checkVector, range } from './validate';

/** Whether `set` is independent. */
export function isIndependent(matroid: Matroid, set: Iterable<number>): boolean {
  const elements = checkSet(matroid.size, set);
  return matroid.rank(elements) === elements.length;
}

/** `set` together with every element that adds nothing to its rank, in increasing order. */
export function closure(matroid: Matroid, set: Iterable<number>): number[] {
  const basis = independentSet(matroid);
  for (const element of checkSet(matroid.size, set)) basis.add(element);
  return range(matroid.size).filter((element) => !basis.canAdd(element));
}

/** The heaviest independent set, heaviest element first. Elements of weight zero or less are left out. */
export function greedy(matroid: Matroid, weights: ArrayLike<number>): number[] {
  checkVector('weights', matroid.size, weights);
  const chosen = independentSet(matroid);
  return range(matroid.size)
    .filter((element) => weights[element] > 0)
    .sort((a, b) => weights[b] - weights[a])
    .filter((element) => chosen.add(element));
}

/** Definition 1 of Baek and Ma: 0 when every set is independent, and 1 otherwise. */
export function d1(matroid: Matroid): 0 | 1 {
  if (matroid.forest) return matroid.forest.parent.length === 0 ? 0 : 1;
  return matroid.rank(range(matroid.size)) === matroid.size ? 0 : 1;
}

/**
 * The one circuit that `element` closes with an independent set, in increasing order, or undefined if it closes none.
 * @throws {@link MatroidError} when the set is dependent.
 */
export function fundamentalCircuit(
  matroid: Matroid,
  independent: Iterable<number>,
  element: number,
): number[] | undefined {
  checkElement(matroid.size, element);
  return independentSet(matroid, independent)
    .circuit(element)
    ?.sort((a, b) => a - b);
}
