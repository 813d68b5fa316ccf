import type { IndependentSet, Matroid } from './matroid';
import { checkSet, MatroidError } from './validate';

/** The incremental set of any matroid: one rank query for `canAdd`, and one for each member for a circuit. */
class RankSet implements IndependentSet {
  constructor(
    private readonly matroid: Matroid,
    private readonly members = new Set<number>(),
  ) {}

  has(element: number): boolean {
    return this.members.has(element);
  }

  canAdd(element: number): boolean {
    return !this.has(element) && this.matroid.rank([...this.members, element]) > this.members.size;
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
    const exchangeable = (_: number, i: number) => this.matroid.rank(members.with(i, element)) === members.length;
    return [...members.filter(exchangeable), element];
  }

  elements(): number[] {
    return [...this.members];
  }

  clone(): IndependentSet {
    return new RankSet(this.matroid, new Set(this.members));
  }
}

/** An incremental independent set that starts as `members` (empty by default). Throws if they are dependent. */
export function independentSet(matroid: Matroid, members: Iterable<number> = []): IndependentSet {
  const set = matroid.independentSet?.() ?? new RankSet(matroid);
  for (const element of checkSet(matroid.size, members)) {
    if (!set.add(element)) throw new MatroidError(`the set is dependent at element ${element}`, set.circuit(element));
  }
  return set;
}
