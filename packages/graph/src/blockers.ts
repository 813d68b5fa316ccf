import { vertexCliqueCover } from './cliques';
import { earlierNeighbours, type Graph, identity } from './graph';

/** How many cliques of one cover each vertex's earlier neighbours meet. */
export function coverBounds(graph: Graph, slotOf: ArrayLike<number>): Int32Array {
  const cliqueOf = new Int32Array(graph.size);
  for (const [i, clique] of vertexCliqueCover(graph).entries()) for (const v of clique) cliqueOf[v] = i;
  return identity(graph.size).map((v) => new Set(earlierNeighbours(graph, v, slotOf).map((u) => cliqueOf[u])).size);
}

export const blockerBounds = (graph: Graph, slotOf: ArrayLike<number>): Int32Array =>
  graph.blockerBounds?.(slotOf) ?? coverBounds(graph, slotOf);
