// Where several graphs meet, vertices with the same label are the same vertex, whatever their numbers.
import { blockerBounds } from './blockers';
import { checked, trusted } from './checked';
import { checkVertex, type Graph } from './graph';
import { labelsIn, withLabels } from './labels';

/** A view of a checked graph, whose vertex v is that graph's `order[v]`. */
function renumbered(graph: Graph, order: readonly number[]): Graph {
  const { size } = graph;
  const placeOf = new Int32Array(size);
  for (const [place, vertex] of order.entries()) placeOf[vertex] = place;
  function original(vertex: number): number {
    checkVertex(size, vertex);
    return order[vertex];
  }
  return trusted<Graph>({
    size,
    adjacent: (u, v) => graph.adjacent(original(u), original(v)),
    neighbours: (vertex) => graph.neighbours(original(vertex)).map((other) => placeOf[other]),
    blockerBounds(slotOf) {
      const slots = Array.from(placeOf, (place) => slotOf[place]);
      const bounds = blockerBounds(graph, slots);
      return Int32Array.from(order, (vertex) => bounds[vertex]);
    },
  });
}

/** The graph, checked, and renumbered to the labels of the first earlier one with which it shares any. */
function follow(given: Graph, earlier: readonly Graph[]): Graph {
  const graph = checked(given);
  const size = earlier[0]?.size ?? graph.size;
  if (graph.size !== size) throw new RangeError(`cannot unite graphs of ${size} and ${graph.size} vertices`);
  const labels = labelsIn(given);
  if (!labels) return graph;
  const numbers = new Map(labels.map((label, v) => [label, v]));
  for (const other of earlier) {
    const wanted = labelsIn(other) ?? [];
    const order = wanted.map((label) => numbers.get(label) ?? -1);
    const missing = order.indexOf(-1);
    const shared = order.findIndex((v, place) => v >= 0 && (missing < 0 || v !== place));
    // Where the shared labels stand in the same places, the others go by position too.
    if (shared < 0) continue;
    if (missing >= 0) {
      throw new RangeError(
        `the label ${String(wanted[shared])} is shared, but ${String(wanted[missing])} is not: give both sides the same labels, or none in common`,
      );
    }
    return withLabels(renumbered(graph, order), wanted);
  }
  // The checked view of a caller's own graph is a new object, which has no labels yet.
  return graph === given ? graph : withLabels(graph, labels);
}

/** Checked graphs of one size, under common numbers. One that shares no label with an earlier one keeps its own. */
export function align(graphs: readonly Graph[]): Graph[] {
  const aligned: Graph[] = [];
  for (const graph of graphs) aligned.push(follow(graph, aligned));
  return aligned;
}
