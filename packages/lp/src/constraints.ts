import { edgeCliqueCover, fromEdges, type Graph, maximalOverlaps, type Overlaps } from '@prophet/graph';
import { independentSet, type LaminarForest, type Matroid } from '@prophet/matroid';
import { cached } from './cached';
import { buildRows, type Rows, withCuts } from './rows';

/** The resources and conflicts of the elements (agents, or an auction's items), as plain data. */
export interface Supply {
  /** Each element's turn, from 0 and never decreasing. */
  readonly slotOf: Int32Array;
  /** Each resource's number of units. */
  readonly capacity: Int32Array;
  /** The uses of element e are `useStart[e]` to `useStart[e + 1] − 1`. Its uses of one resource are disjoint. */
  readonly useStart: Int32Array;
  readonly useResource: Int32Array;
  readonly useFrom: Float64Array;
  readonly useTo: Float64Array;
  /** The listed conflicts, as consecutive pairs. */
  readonly conflicts: Int32Array;
}

function* pairs(flat: Int32Array): Iterable<[number, number]> {
  for (let i = 0; i < flat.length; i += 2) yield [flat[i], flat[i + 1]];
}

/** For each set of the forest, the top of the run of consecutive numbers that leads up from it. */
function runTops({ parent }: LaminarForest): Int32Array {
  const top = new Int32Array(parent.length);
  for (let s = 0; s < parent.length; s++) top[s] = s > 0 && parent[s] === s - 1 ? top[s - 1] : s;
  return top;
}

/** Everything that limits a set of elements. What takes long to derive from it is a function, which remembers its answer. */
export interface Constraints {
  readonly supply: Supply;
  readonly matroid: Matroid;
  readonly size: number;
  /** The maximal overlaps of the uses. They are the first of the known rows. */
  readonly overlaps: Overlaps;
  /** The element of each use. */
  readonly userOf: Int32Array;
  /** The listed conflicts, if there are any. */
  readonly listed?: Graph;
  /** Whether some element uses a resource of capacity 2 or more. */
  readonly hasPools: boolean;
  /** Whether two elements can conflict outright in only one way: by the single use of capacity 1 that each has. */
  readonly intervalGraph: boolean;
}

export function buildConstraints(supply: Supply, matroid: Matroid): Constraints {
  const { useStart, useResource, useFrom, useTo, capacity, conflicts } = supply;
  const size = supply.slotOf.length;
  const userOf = new Int32Array(useResource.length);
  let mostExclusive = 0;
  for (let e = 0; e < size; e++) {
    let exclusive = 0;
    for (let i = useStart[e]; i < useStart[e + 1]; i++) {
      userOf[i] = e;
      if (capacity[useResource[i]] === 1) exclusive++;
    }
    mostExclusive = Math.max(mostExclusive, exclusive);
  }
  const listed = conflicts.length > 0 ? fromEdges(size, pairs(conflicts)) : undefined;
  return {
    supply,
    matroid,
    size,
    overlaps: maximalOverlaps({ from: useFrom, to: useTo, resource: useResource }),
    userOf,
    listed,
    hasPools: useResource.some((resource) => capacity[resource] > 1),
    intervalGraph: mostExclusive <= 1 && !listed,
  };
}

/** 1 for the elements that the matroid never allows. */
export const findLoops = cached(({ matroid, size }: Constraints): Uint8Array => {
  const empty = independentSet(matroid);
  return new Uint8Array(size).map((_, e) => (empty.canAdd(e) ? 0 : 1));
});

/** The rows known beforehand: the maximal overlaps (15), a laminar matroid's sets (14), and cliques of conflicts. */
export const knownRows = cached(({ overlaps, supply, listed, size, matroid: { forest } }: Constraints): Rows => {
  const base = overlaps.count;
  const capacity = new Float64Array(base + (forest?.capacity.length ?? 0));
  for (let r = 0; r < base; r++) capacity[r] = supply.capacity[overlaps.resource[r]];
  capacity.set(forest?.capacity ?? [], base);
  const top = forest && runTops(forest);
  const rows = buildRows(size, capacity, (e, add) => {
    for (let i = supply.useStart[e]; i < supply.useStart[e + 1]; i++) add(overlaps.first[i], overlaps.end[i]);
    if (top) for (let s = forest.setOf[e]; s >= 0; s = forest.parent[top[s]]) add(base + top[s], base + s + 1);
  });
  return withCuts(rows, listed ? edgeCliqueCover(listed).map((members) => ({ members, capacity: 1 })) : []);
});
