import type { IndependentSet, Matroid } from './matroid';
import { checkSet, MatroidError } from './validate';

/** The incremental set of any matroid: one test for `canAdd`, and one more for each member for a circuit. */
export class TestedSet implements IndependentSet {
  constructor(
    private readonly isIndependent: (set: readonly number[]) => boolean,
    private readonly members = new Set<number>(),
  ) {}

  has(element: number): boolean {
    return this.members.has(element);
  }

  canAdd(element: number): boolean {
    return !this.has(element) && this.isIndependent([...this.members, element]);
  }

  add(element: number): boolean {
    if (!this.canAdd(element)) return false;
    this.members.add(element);
    return true;
  }

  delete(element: number): void {
    this.members.delete(element);
  }

  circuit(element: number): number[] | undefined {
    if (this.has(element) || this.canAdd(element)) return undefined;
    const members = this.elements();
    const exchangeable = (_: number, i: number) => this.isIndependent(members.with(i, element));
    return [...members.filter(exchangeable), element];
  }

  elements(): number[] {
    return [...this.members];
  }

  clone(): IndependentSet {
    return new TestedSet(this.isIndependent, new Set(this.members));
  }
}

/** An incremental independent set that starts as `members` (empty by default). Throws if they are dependent. */
export function independentSet(matroid: Matroid, members: Iterable<number> = []): IndependentSet {
  const set = matroid.independentSet?.() ?? new TestedSet((other) => matroid.rank(other) === other.length);
  for (const element of checkSet(matroid.size, members)) {
    if (!set.add(element)) throw new MatroidError(`the set is dependent at element ${element}`, set.circuit(element));
  }
  return set;
}

/** A matroid from its empty incremental set. The rank of a set is the size of any maximal independent part of it. */
export function fromIndependentSets(size: number, create: () => IndependentSet): Matroid {
  return {
    size,
    independentSet: create,
    rank(set) {
      const chosen = create();
      return checkSet(size, set).filter((element) => chosen.add(element)).length;
    },
  };
}
