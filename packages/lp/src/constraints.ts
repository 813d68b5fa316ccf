import {
  type D2,
  d2,
  edgeCliqueCover,
  fromEdges,
  fromSpans,
  type Graph,
  maximalOverlaps,
  type Overlaps,
  type SpanGraph,
  union,
} from '@prophet/graph';
import { independentSet, type LaminarForest, type Matroid } from '@prophet/matroid';
import { findTwins, type Twins } from './outright';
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

/** Everything that limits a set of elements, with the structures derived from it. */
export class Constraints {
  readonly size: number;
  /** The maximal overlaps of the uses. They are the first of `rows`. */
  readonly overlaps: Overlaps;
  /** The element of each use. */
  readonly userOf: Int32Array;
  /** The listed conflicts, if there are any. */
  readonly listed?: Graph;
  /** Whether some element uses a resource of capacity 2 or more. */
  readonly hasPools: boolean;
  /** Whether two elements can conflict outright in only one way: by the single use of capacity 1 that each has. */
  readonly intervalGraph: boolean;
  private readonly lazy: {
    graph?: Graph;
    d2?: D2;
    twins?: Twins;
    sharing?: SpanGraph;
    rows?: Rows;
    loops?: Uint8Array;
  } = {};

  constructor(
    readonly supply: Supply,
    readonly matroid: Matroid,
  ) {
    const { useStart, useResource, useFrom, useTo, capacity, conflicts } = supply;
    this.size = supply.slotOf.length;
    this.overlaps = maximalOverlaps({ from: useFrom, to: useTo, resource: useResource });
    this.userOf = new Int32Array(useResource.length);
    let mostExclusive = 0;
    for (let e = 0; e < this.size; e++) {
      let exclusive = 0;
      for (let i = useStart[e]; i < useStart[e + 1]; i++) {
        this.userOf[i] = e;
        if (capacity[useResource[i]] === 1) exclusive++;
      }
      mostExclusive = Math.max(mostExclusive, exclusive);
    }
    if (conflicts.length > 0) this.listed = fromEdges(this.size, pairs(conflicts));
    this.hasPools = useResource.some((resource) => capacity[resource] > 1);
    this.intervalGraph = mostExclusive <= 1 && !this.listed;
  }

  /** Elements are adjacent here when they hold any resource at the same time, pools included. */
  get sharing(): SpanGraph {
    this.lazy.sharing ??= fromSpans(this.size, {
      vertex: this.userOf,
      first: this.overlaps.first,
      end: this.overlaps.end,
    });
    return this.lazy.sharing;
  }

  /** The paper's graph G of outright conflicts: those listed, and overlaps on a resource of capacity 1. */
  get graph(): Graph {
    this.lazy.graph ??= this.listed ? union(this.exclusive(), this.listed) : this.exclusive();
    return this.lazy.graph;
  }

  get twins(): Twins {
    this.lazy.twins ??= findTwins(this);
    return this.lazy.twins;
  }

  get d2(): D2 {
    this.lazy.d2 ??= d2(this.graph, { slotOf: this.supply.slotOf });
    return this.lazy.d2;
  }

  private exclusive(): Graph {
    if (!this.hasPools) return this.sharing;
    const { capacity, useResource } = this.supply;
    const only = (column: Int32Array) => column.filter((_, use) => capacity[useResource[use]] === 1);
    return fromSpans(this.size, {
      vertex: only(this.userOf),
      first: only(this.overlaps.first),
      end: only(this.overlaps.end),
    });
  }

  /** 1 for the elements that the matroid never allows. */
  get loops(): Uint8Array {
    if (!this.lazy.loops) {
      const empty = independentSet(this.matroid);
      this.lazy.loops = new Uint8Array(this.size).map((_, e) => (empty.canAdd(e) ? 0 : 1));
    }
    return this.lazy.loops;
  }

  /** The rows known beforehand: the maximal overlaps (15), a laminar matroid's sets (14), and cliques of conflicts. */
  get rows(): Rows {
    this.lazy.rows ??= this.knownRows();
    return this.lazy.rows;
  }

  private knownRows(): Rows {
    const { overlaps, supply, listed } = this;
    const { forest } = this.matroid;
    const base = overlaps.count;
    const capacity = new Float64Array(base + (forest?.capacity.length ?? 0));
    for (let r = 0; r < base; r++) capacity[r] = supply.capacity[overlaps.resource[r]];
    capacity.set(forest?.capacity ?? [], base);
    const top = forest && runTops(forest);
    const rows = buildRows(this.size, capacity, (e, add) => {
      for (let i = supply.useStart[e]; i < supply.useStart[e + 1]; i++) add(overlaps.first[i], overlaps.end[i]);
      if (top) for (let s = forest.setOf[e]; s >= 0; s = forest.parent[top[s]]) add(base + top[s], base + s + 1);
    });
    return withCuts(rows, listed ? edgeCliqueCover(listed).map((members) => ({ members, capacity: 1 })) : []);
  }
}
