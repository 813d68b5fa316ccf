import type { Matroid } from '../matroid';
import { checkCount, checkSet, MatroidError } from '../validate';

/**
 * The exchange axiom: for e in a basis, every other basis has an element that can take its place. The elements that
 * complete one basis less e are the same for many bases, so each such group is tried against all bases only once.
 */
function checkExchange(bases: readonly (readonly number[])[]): void {
  const completions = new Map<string, { basis: number; element: number; others: Set<number> }>();
  bases.forEach((members, basis) => {
    members.forEach((element, i) => {
      const key = members.toSpliced(i, 1).join();
      if (!completions.has(key)) completions.set(key, { basis, element, others: new Set() });
      completions.get(key)?.others.add(element);
    });
  });
  const groups = new Map([...completions.values()].map((group) => [[...group.others].sort().join(), group]));
  for (const { basis, element, others } of groups.values()) {
    const stuck = bases.findIndex((members) => !members.some((e) => others.has(e)));
    if (stuck >= 0) {
      throw new MatroidError(
        `no element of basis ${stuck} can replace element ${element} in basis ${basis}`,
        [element],
        [basis, stuck],
      );
    }
  }
}

/**
 * The matroid with exactly these bases (largest independent sets). An element in no basis can never be chosen.
 * @throws {@link MatroidError} naming two bases that differ in size, or that break the exchange axiom.
 */
export function fromBases(size: number, bases: readonly Iterable<number>[]): Matroid {
  checkCount('size', size);
  const lists = bases.map((basis) => checkSet(size, basis).sort((a, b) => a - b));
  if (lists.length === 0) throw new MatroidError('a matroid has at least one basis, even if it is empty');
  const odd = lists.findIndex((basis) => basis.length !== lists[0].length);
  if (odd >= 0) throw new MatroidError(`bases 0 and ${odd} differ in size`, [], [0, odd]);
  checkExchange(lists);
  return {
    size,
    rank(set) {
      const inSet = new Uint8Array(size);
      const elements = checkSet(size, set);
      for (const e of elements) inSet[e] = 1;
      const most = Math.min(elements.length, lists[0].length);
      let rank = 0;
      for (let i = 0; i < lists.length && rank < most; i++)
        rank = Math.max(
          rank,
          lists[i].reduce((count, e) => count + inSet[e], 0),
        );
      return rank;
    },
  };
}
