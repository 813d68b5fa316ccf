import { fromSpans, type Graph } from '@prophet/graph';
import { cached } from '../base/cached';
import { formatCount, ProphetError } from '../base/errors';
import type { Constraints } from './constraints';
import { groupByRuns } from './merge';
import { buildRows, elementPrices, selectElements } from './rows';

/** About a minute's work. A larger problem is refused, so that it does not seem to hang. */
const MAX_PAIRS = 2e9;

/** The elements, grouped by their uses of capacity 1. The graph has a vertex for each group. */
interface UseGroups {
  readonly groupOf: Int32Array;
  readonly graph: Graph;
  /** Whether a group has any such use, so that its members conflict with each other. */
  readonly holds: Uint8Array;
}

function groupByUses({ size, supply, overlaps }: Constraints): UseGroups {
  const exclusive = buildRows(size, new Float64Array(overlaps.count), (e, add) => {
    for (let use = supply.useStart[e]; use < supply.useStart[e + 1]; use++) {
      if (supply.capacity[supply.useResource[use]] === 1) add(overlaps.first[use], overlaps.end[use]);
    }
  });
  const { groupOf, leaders } = groupByRuns(exclusive);
  const rows = selectElements(exclusive, leaders);
  // Of two uses that overlap, one starts within the other.
  const starts = new Float64Array(overlaps.count);
  for (const first of rows.first) starts[first]++;
  const pairs = elementPrices(rows, starts).reduce((sum, count) => sum + count, 0);
  if (pairs > MAX_PAIRS) {
    const cause = `Requests hold several resources of capacity 1, and overlap in more than ${formatCount(MAX_PAIRS)} pairs`;
    throw new ProphetError('too-large', `${cause}. Price a shorter horizon.`);
  }
  const vertex = new Int32Array(rows.first.length);
  for (let group = 0; group < leaders.length; group++) vertex.fill(group, rows.start[group], rows.start[group + 1]);
  const holds = Uint8Array.from(leaders, (_, group) => (rows.start[group + 1] > rows.start[group] ? 1 : 0));
  return { groupOf, holds, graph: fromSpans(leaders.length, { vertex, first: rows.first, end: rows.end }) };
}

const groupsOf = cached(groupByUses);

/**
 * For each element that has not been added, the mass added on its neighbours in the graph of outright conflicts.
 * Two elements may conflict in several ways, which count once, so a mass is handed to each neighbouring group.
 */
export class OutrightSums {
  private readonly groups: UseGroups;

  constructor(
    private readonly constraints: Constraints,
    private readonly byGroup = new Float64Array(groupsOf(constraints).graph.size),
    private readonly byElement = constraints.listed && new Float64Array(constraints.size),
  ) {
    this.groups = groupsOf(constraints);
  }

  add(element: number, mass: number): void {
    const { groupOf, graph, holds } = this.groups;
    const group = groupOf[element];
    if (holds[group]) {
      this.byGroup[group] += mass;
      for (const other of graph.neighbours(group)) this.byGroup[other] += mass;
    }
    if (!this.byElement) return;
    for (const other of this.constraints.listed?.neighbours(element) ?? []) {
      const counted = groupOf[other] === group ? holds[group] : graph.adjacent(group, groupOf[other]);
      if (!counted) this.byElement[other] += mass;
    }
  }

  sum(element: number): number {
    return this.byGroup[this.groups.groupOf[element]] + (this.byElement?.[element] ?? 0);
  }

  fork(): OutrightSums {
    return new OutrightSums(this.constraints, this.byGroup.slice(), this.byElement?.slice());
  }
}
