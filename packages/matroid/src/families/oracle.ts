import { fromIndependentSets, TestedSet } from '../independent-set';
import type { Matroid } from '../matroid';
import { checkCount, checkSet, MatroidError } from '../validate';

/**
 * The matroid of a rank function, which is always given distinct elements. Its answers are checked for range, but
 * not against each other: {@link checkAxioms} does that.
 */
export function fromRank(size: number, rank: (set: readonly number[]) => number): Matroid {
  checkCount('size', size);
  return {
    size,
    rank(set) {
      const elements = checkSet(size, set);
      const answer = rank(elements.slice());
      if (Number.isInteger(answer) && answer >= 0 && answer <= elements.length) return answer;
      throw new MatroidError(
        `the rank of {${elements}} is given as ${answer}, not a whole number from 0 to its size`,
        elements,
      );
    },
  };
}

type IndependenceTest = (set: readonly number[]) => boolean;

/** Where a matroid keeps the test that it was made from. The key is the same in the ESM and CJS builds. */
const OWN_TEST = Symbol.for('@prophet/matroid/isIndependent');

/** The caller's own test, if there is one. The rank derived from it sees only sets that grow an element at a time. */
export function independenceTest(matroid: Matroid & { [OWN_TEST]?: IndependenceTest }): IndependenceTest {
  const test = matroid[OWN_TEST];
  return test ? (set) => Boolean(test(set.slice())) : (set) => matroid.rank(set) === set.length;
}

/** The matroid of an independence test, which is always given distinct elements. See also {@link checkAxioms}. */
export function fromIndependence(size: number, isIndependent: (set: readonly number[]) => boolean): Matroid {
  checkCount('size', size);
  if (!isIndependent([])) throw new MatroidError('the empty set must be independent');
  const matroid = fromIndependentSets(size, () => new TestedSet(isIndependent));
  return Object.assign(matroid, { [OWN_TEST]: isIndependent });
}
