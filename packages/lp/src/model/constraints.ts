import { edgeCliqueCover, fromEdges, type Graph, maximalOverlaps, type Overlaps } from '@prophet/graph';
import { independentSet, type LaminarForest, type Matroid } from '@prophet/matroid';
import { cached } from '../base/cached';
import { rangeMinima } from '../base/segment-tree';
import { buildRows, type Rows, withCuts } from './rows';

/** Stretches of time with a capacity of their own. Those of one resource cover all time, and do not overlap. */
export interface Stretches {
  readonly resource: Int32Array;
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** The capacity of its rows, which may be an expectation. */
  readonly free: Float64Array;
  /** The most units that can ever be free in it. */
  readonly most: Float64Array;
}

/** The resources and conflicts of the elements (agents, or an auction's items), as plain data. */
export interface Supply {
  /** Each element's turn, from 0 and never decreasing. */
  readonly slotOf: Int32Array;
  /** Each resource's number of units: the most that it ever has, and at least 1. */
  readonly capacity: Int32Array;
  /** The uses of element e are `useStart[e]` to `useStart[e + 1] − 1`. Its uses of one resource are disjoint. */
  readonly useStart: Int32Array;
  readonly useResource: Int32Array;
  readonly useFrom: Float64Array;
  readonly useTo: Float64Array;
  /** The units of each use, unless all are 1. */
  readonly useUnits?: Int32Array;
  /** The units that must be free for a use to be served as planned, where that can be more than its own. */
  readonly useNeeds?: Float64Array;
  /** For the resources whose free capacity changes over time. */
  readonly stretches?: Stretches;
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
  /** The maximal overlaps of the uses and the stretches. They are the first of the known rows. */
  readonly overlaps: Overlaps;
  /** The stretch that each overlap lies in, or −1. */
  readonly stretchOf?: Int32Array;
  /** The element of each use. */
  readonly userOf: Int32Array;
  /** The listed conflicts, if there are any. */
  readonly listed?: Graph;
  /** Whether some element uses a resource of capacity 2 or more. */
  readonly hasPools: boolean;
  /** Whether two elements can conflict outright in only one way: by the single use of capacity 1 that each has. */
  readonly intervalGraph: boolean;
}

function joined(a: Float64Array | Int32Array, b: Float64Array | Int32Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

/** A stretch counts as one more use, so that no overlap spans a change of capacity. */
function findOverlaps({ useFrom, useTo, useResource, stretches }: Supply): Pick<Constraints, 'overlaps' | 'stretchOf'> {
  if (!stretches) return { overlaps: maximalOverlaps({ from: useFrom, to: useTo, resource: useResource }) };
  const all = maximalOverlaps({
    from: joined(useFrom, stretches.from),
    to: joined(useTo, stretches.to),
    resource: joined(useResource, stretches.resource),
  });
  const uses = useFrom.length;
  const stretchOf = new Int32Array(all.count).fill(-1);
  for (let s = 0; s < stretches.from.length; s++) stretchOf.fill(s, all.first[uses + s], all.end[uses + s]);
  return { overlaps: { ...all, first: all.first.subarray(0, uses), end: all.end.subarray(0, uses) }, stretchOf };
}

export function buildConstraints(supply: Supply, matroid: Matroid): Constraints {
  const { useStart, useResource, capacity, conflicts } = supply;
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
    ...findOverlaps(supply),
    userOf,
    listed,
    hasPools: useResource.some((resource) => capacity[resource] > 1),
    intervalGraph: mostExclusive <= 1 && !listed,
  };
}

/** For each overlap, what `byStretch` says of its stretch, or else its resource's capacity. */
export function overlapCapacities(
  { overlaps, stretchOf, supply }: Constraints,
  byStretch?: Float64Array,
): Float64Array {
  const capacity = new Float64Array(overlaps.count);
  for (let r = 0; r < capacity.length; r++) {
    const stretch = stretchOf?.[r] ?? -1;
    capacity[r] = byStretch && stretch >= 0 ? byStretch[stretch] : supply.capacity[overlaps.resource[r]];
  }
  return capacity;
}

/** For each use, how many units others can take without blocking it. Negative when it can never fit. */
export const spareUnits = cached((constraints: Constraints): Float64Array | undefined => {
  const { overlaps, supply } = constraints;
  if (!supply.stretches && !supply.useUnits) return undefined;
  const least = rangeMinima(overlapCapacities(constraints, supply.stretches?.most));
  return supply.useFrom.map((_, use) => least(overlaps.first[use], overlaps.end[use]) - (supply.useUnits?.[use] ?? 1));
});

/** 1 for the elements that can never be accepted: the matroid's loops, and those that ask for more than there is. */
export const findLoops = cached((constraints: Constraints): Uint8Array => {
  const empty = independentSet(constraints.matroid);
  const loops = new Uint8Array(constraints.size).map((_, e) => (empty.canAdd(e) ? 0 : 1));
  spareUnits(constraints)?.forEach((spare, use) => {
    if (spare < 0) loops[constraints.userOf[use]] = 1;
  });
  return loops;
});

/** The rows known beforehand: the maximal overlaps (15), a laminar matroid's sets (14), and cliques of conflicts. */
export const knownRows = cached((constraints: Constraints): Rows => {
  const { overlaps, supply, listed, size } = constraints;
  const { forest } = constraints.matroid;
  const base = overlaps.count;
  const capacity = new Float64Array(base + (forest?.capacity.length ?? 0));
  capacity.set(overlapCapacities(constraints, supply.stretches?.free));
  capacity.set(forest?.capacity ?? [], base);
  const top = forest && runTops(forest);
  const rows = buildRows(size, capacity, (e, add) => {
    for (let i = supply.useStart[e]; i < supply.useStart[e + 1]; i++)
      add(overlaps.first[i], overlaps.end[i], supply.useUnits?.[i]);
    if (top) for (let s = forest.setOf[e]; s >= 0; s = forest.parent[top[s]]) add(base + top[s], base + s + 1);
  });
  return withCuts(rows, listed ? edgeCliqueCover(listed).map((members) => ({ members, capacity: 1 })) : []);
});
