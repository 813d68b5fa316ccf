// Edmonds's matroid intersection. An outside element that the first matroid can take is a start, and one that the
// second can take is an end. Between them a path alternates: an outside element pushes out a member of its circuit in
// the second matroid, which makes room in the first for another. A shortest path adds one element to the set.
import { align } from './align';
import { independentSet } from './independent-set';
import type { IndependentSet, Matroid } from './matroid';
import { notAMatroid, range } from './validate';

/** What {@link maxCommonIndependentSet} finds. */
export interface CommonSet {
  /** A largest set that is independent in both matroids. */
  set: number[];
  /** The proof: its rank in the second matroid, plus the rank of the other elements in the first, is the size of `set`. */
  cover: number[];
}

/** The outside elements that a set can simply take, and for each member those that it could give way to. */
export function exchangesOf(set: IndependentSet, elements: readonly number[], size: number) {
  const starts: number[] = [];
  const makesRoomFor: number[][] = range(size).map(() => []);
  for (const e of elements.filter((element) => !set.has(element))) {
    const circuit = set.circuit(e);
    if (!circuit) starts.push(e);
    for (const member of circuit ?? []) if (member !== e) makesRoomFor[member].push(e);
  }
  return { starts, makesRoomFor };
}

/** The elements of a path go in and out by turns. */
export function augment(sets: readonly IndependentSet[], path: readonly number[]): void {
  for (const set of sets) {
    for (let i = 1; i < path.length; i += 2) set.delete(path[i]);
    for (let i = 0; i < path.length; i += 2) if (!set.add(path[i])) throw notAMatroid(path);
  }
}

/**
 * A maximum common independent set of two matroids on the same elements. Matroids with the same labels are matched by
 * label, and any others by position. The result is in the numbers of `first`.
 * @throws RangeError when the matroids share only some of their labels.
 */
export function maxCommonIndependentSet(first: Matroid, second: Matroid): CommonSet {
  const both = align([first, second]).map((matroid) => independentSet(matroid));
  const all = range(first.size);
  const [a, b] = both;
  for (const e of all) if (a.canAdd(e) && b.add(e)) a.add(e);

  for (;;) {
    const { starts, makesRoomFor } = exchangesOf(a, all, all.length);
    const previous = new Map(starts.map((e) => [e, -1]));
    let end = -1;
    for (const e of previous.keys()) {
      const next = a.has(e) ? makesRoomFor[e] : b.circuit(e);
      if (!next) {
        end = e;
        break;
      }
      for (const other of next) if (!previous.has(other)) previous.set(other, e);
    }
    if (end < 0) return { set: all.filter((e) => a.has(e)), cover: all.filter((e) => previous.has(e)) };

    const path: number[] = [];
    for (let e = end; e >= 0; e = previous.get(e) as number) path.push(e);
    augment(both, path);
  }
}
