// Minors and sums of laminar matroids, as laminar matroids, so that they keep the quick routines.
import type { LaminarForest, Matroid } from '../../matroid';
import { fromNestedSets } from '.';

/** Taking an independent set uses up room in each set around its members. */
export function laminarMinor(
  { parent, capacity, setOf }: LaminarForest,
  kept: readonly number[],
  basis: readonly number[],
): Matroid {
  const room = [...capacity];
  for (const e of basis) for (let s = setOf[e]; s >= 0; s = parent[s]) room[s]--;
  return fromNestedSets({ parent: [...parent], capacity: room, setOf: Int32Array.from(kept, (e) => setOf[e]) });
}

/** Forests side by side, within one set of all their elements that holds at most `rank`. */
export function laminarSum(forests: readonly LaminarForest[], rank = Infinity): Matroid {
  const [parent, capacity, setOf]: number[][] = [[-1], [rank], []];
  for (const forest of forests) {
    const first = parent.length;
    const renumber = (s: number) => (s < 0 ? 0 : first + s);
    for (const s of forest.parent) parent.push(renumber(s));
    for (const room of forest.capacity) capacity.push(room);
    for (const s of forest.setOf) setOf.push(renumber(s));
  }
  return fromNestedSets({ parent, capacity, setOf: Int32Array.from(setOf) });
}
