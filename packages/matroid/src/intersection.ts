// Edmonds's matroid intersection. An outside element that the first matroid can take is a start, and one that the
// second can take is an end. Between them a path alternates: an outside element pushes out a member of its circuit in
// the second matroid, which makes room in the first for another. A shortest path adds one element to the set.
import { independentSet } from './independent-set';
import type { Matroid } from './matroid';
import { notAMatroid, range } from './validate';

/** What {@link maxCommonIndependentSet} finds. */
export interface CommonSet {
  /** A largest set that is independent in both matroids. */
  set: number[];
  /** The proof: its rank in the second matroid, plus the rank of the other elements in the first, is the size of `set`. */
  cover: number[];
}

/** A maximum common independent set of two matroids on the same elements. */
export function maxCommonIndependentSet(first: Matroid, second: Matroid): CommonSet {
  if (first.size !== second.size) throw new RangeError(`the matroids have ${first.size} and ${second.size} elements`);
  const all = range(first.size);
  const both = [independentSet(first), independentSet(second)];
  const [a, b] = both;
  for (const e of all) if (a.canAdd(e) && b.add(e)) a.add(e);

  for (;;) {
    const makesRoomFor: number[][] = all.map(() => []);
    const previous = new Map<number, number>();
    for (const e of all.filter((element) => !a.has(element))) {
      const circuit = a.circuit(e);
      if (!circuit) previous.set(e, -1);
      for (const member of circuit ?? []) if (member !== e) makesRoomFor[member].push(e);
    }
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
    for (const set of both) {
      for (let i = 1; i < path.length; i += 2) set.delete(path[i]);
      for (let i = 0; i < path.length; i += 2) if (!set.add(path[i])) throw notAMatroid(path);
    }
  }
}
