import { blockerBounds } from './blockers';
import { checked, trusted } from './checked';
import type { Graph } from './graph';

/** The graph with the edges of all the given ones, which must be of one size. */
export function union(graph: Graph, ...others: readonly Graph[]): Graph {
  const graphs = [graph, ...others].map(checked);
  if (others.length === 0) return graphs[0];
  const { size } = graph;
  for (const other of others) {
    if (other.size !== size) throw new RangeError(`cannot unite graphs of ${size} and ${other.size} vertices`);
  }
  return trusted<Graph>({
    size,
    adjacent: (u, v) => graphs.some((part) => part.adjacent(u, v)),
    neighbours: (vertex) => [...new Set(graphs.flatMap((part) => part.neighbours(vertex)))],
    blockerBounds: (slotOf) =>
      graphs
        .map((part) => blockerBounds(part, slotOf))
        .reduce((sum, bounds) => sum.map((bound, v) => bound + bounds[v])),
  });
}
