import { blockerBounds } from './blockers';
import { checkSize, type Graph } from './graph';

/** The graph with the edges of all the given ones, which must be of one size. */
export function union(graph: Graph, ...others: readonly Graph[]): Graph {
  checkSize(graph.size);
  if (others.length === 0) return graph;
  const { size } = graph;
  for (const other of others) {
    if (other.size !== size) throw new RangeError(`cannot unite graphs of ${size} and ${other.size} vertices`);
  }
  const graphs = [graph, ...others];
  return {
    size,
    adjacent: (u, v) => graphs.some((part) => part.adjacent(u, v)),
    neighbours: (vertex) => [...new Set(graphs.flatMap((part) => part.neighbours(vertex)))],
    blockerBounds: (slotOf) =>
      graphs
        .map((part) => blockerBounds(part, slotOf))
        .reduce((sum, bounds) => sum.map((bound, v) => bound + bounds[v])),
  };
}
