// Edmonds's matroid partition. A new element takes the place of another in some part, which moves on to another part,
// until one is simply taken. Along a shortest such chain, all the exchanges can be made together.
import { align } from './align';
import { fromIndependentSets, independentSet } from './independent-set';
import { labelled, labelsIn } from './labels';
import type { IndependentSet, Matroid } from './matroid';
import { notAMatroid } from './validate';

class Partitioned implements IndependentSet {
  constructor(private readonly parts: readonly IndependentSet[]) {}

  private partOf(element: number): IndependentSet | undefined {
    return this.parts.find((part) => part.has(element));
  }

  /** The elements that could be displaced, each by which, until one is found that a part can simply take. */
  private search(element: number) {
    const previous = new Map([[element, -1]]);
    for (const last of previous.keys()) {
      for (const part of this.parts.filter((other) => !other.has(last))) {
        const circuit = part.circuit(last);
        if (!circuit) return { previous, end: { last, part } };
        for (const other of circuit) if (!previous.has(other)) previous.set(other, last);
      }
    }
    return { previous };
  }

  has(element: number): boolean {
    return this.partOf(element) !== undefined;
  }

  canAdd(element: number): boolean {
    return !this.has(element) && this.search(element).end !== undefined;
  }

  add(element: number): boolean {
    if (this.has(element)) return false;
    const { previous, end } = this.search(element);
    if (!end) return false;
    const chain: number[] = [];
    for (let e = end.last; e >= 0; e = previous.get(e) as number) chain.push(e);
    const homes = [end.part, ...chain.map((e) => this.partOf(e))];
    for (const e of chain) this.delete(e);
    if (!chain.every((e, i) => homes[i]?.add(e))) throw notAMatroid(chain);
    return true;
  }

  delete(element: number): void {
    this.partOf(element)?.delete(element);
  }

  circuit(element: number): number[] | undefined {
    if (this.has(element)) return undefined;
    const { previous, end } = this.search(element);
    return end ? undefined : [...previous.keys()];
  }

  elements(): number[] {
    return this.parts.flatMap((part) => part.elements());
  }

  clone(): IndependentSet {
    return new Partitioned(this.parts.map((part) => part.clone()));
  }
}

/**
 * A set is independent when it splits into an independent set of each of these matroids, which have the same elements.
 * Matroids with the same labels are matched by label, and any others by position. The result has the numbers of the
 * first matroid, and the first labels given.
 * @throws RangeError when two matroids share only some of their labels.
 */
export function union(matroid: Matroid, ...others: readonly Matroid[]): Matroid {
  const parts = align([matroid, ...others]);
  const united = fromIndependentSets(matroid.size, () => new Partitioned(parts.map((part) => independentSet(part))));
  const labels = parts.map(labelsIn).find((found) => found !== undefined);
  return labels ? labelled(united, labels) : united;
}
