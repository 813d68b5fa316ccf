import { align } from './align';
import { blockerBounds } from './blockers';
import { trusted } from './checked';
import type { Graph } from './graph';
import { labelsIn, withLabels } from './labels';

/**
 * The graph with the edges of all the given ones, which must be of one size. Graphs with the same labels are matched
 * by label, and any others by position. The result has the numbers of the first graph, and the first labels given.
 * @throws RangeError when two graphs share only some of their labels.
 */
export function union(graph: Graph, ...others: readonly Graph[]): Graph {
  const graphs = align([graph, ...others]);
  if (others.length === 0) return graphs[0];
  const united = trusted<Graph>({
    size: graph.size,
    adjacent: (u, v) => graphs.some((part) => part.adjacent(u, v)),
    neighbours: (vertex) => [...new Set(graphs.flatMap((part) => part.neighbours(vertex)))],
    blockerBounds: (slotOf) =>
      graphs
        .map((part) => blockerBounds(part, slotOf))
        .reduce((sum, bounds) => sum.map((bound, v) => bound + bounds[v])),
  });
  const labels = graphs.map(labelsIn).find((found) => found !== undefined);
  return labels ? withLabels(united, labels) : united;
}
