// Tarjan and Yannakakis, "Simple linear-time algorithms to test chordality of graphs" (1984).
import { checked } from './checked';
import { type Graph, identity } from './graph';

/** Whether a graph is chordal, with the proof. */
export type Chordality =
  /** In this order of arrival, each vertex's earlier neighbours are a clique. */
  | { chordal: true; order: number[] }
  /** A cycle of at least four vertices that has no chord. */
  | { chordal: false; cycle: number[] };

/** Maximum cardinality search: next comes a vertex with the most neighbours that have come. */
function* busiestFirst(graph: Graph): Iterable<number> {
  const counts = new Int32Array(graph.size);
  const buckets = [[...identity(graph.size)].reverse()];
  while (buckets.length > 0) {
    const v = buckets[buckets.length - 1].pop();
    if (v === undefined) buckets.pop();
    else if (counts[v] === buckets.length - 1) {
      counts[v] = -1;
      yield v;
      for (const u of graph.neighbours(v)) {
        if (counts[u] < 0) continue;
        buckets[++counts[u]] ??= [];
        buckets[counts[u]].push(u);
      }
    }
  }
}

/** Two of some vertices that have come and are not adjacent. If there are any, the latest to come is one of them. */
function strangers(graph: Graph, turns: Float64Array, vertices: readonly number[]): [number, number] | undefined {
  const latest = vertices.reduce((a, b) => (turns[b] > turns[a] ? b : a), vertices[0]);
  const other = vertices.find((u) => u !== latest && !graph.adjacent(u, latest));
  return other === undefined ? undefined : [latest, other];
}

/** Breadth-first search that goes on only from the vertices that are `open`. It gives where each was reached from. */
function reach(graph: Graph, turns: Float64Array, root: number, open: (vertex: number) => boolean) {
  const previous = new Map([[root, -1]]);
  for (const v of previous.keys()) {
    if (v !== root && !open(v)) continue;
    for (const u of graph.neighbours(v)) if (turns[u] < Infinity && !previous.has(u)) previous.set(u, v);
  }
  return previous;
}

/** The vertices that have come are chordal, but not with `v`. So a path outside her neighbours joins two that are strangers. */
function holeThrough(graph: Graph, turns: Float64Array, v: number, come: readonly number[]): number[] {
  const around = new Set(graph.neighbours(v));
  const outside = (u: number) => !around.has(u);
  const seen = new Set<number>();
  for (const root of come.filter(outside)) {
    if (seen.has(root)) continue;
    const reached = [...reach(graph, turns, root, outside).keys()];
    for (const u of reached) seen.add(u);
    const ends = strangers(
      graph,
      turns,
      reached.filter((u) => around.has(u)),
    );
    if (!ends) continue;
    const previous = reach(graph, turns, ends[0], outside);
    const cycle = [v];
    for (let u = ends[1]; u >= 0; u = previous.get(u) as number) cycle.push(u);
    return cycle;
  }
  throw new RangeError(`adjacent and neighbours disagree near vertex ${v}`);
}

/** Whether every cycle of four or more vertices has a chord. It reads each edge a few times. */
export function chordality(graph: Graph): Chordality {
  graph = checked(graph);
  const [turns, order]: [Float64Array, number[]] = [new Float64Array(graph.size).fill(Infinity), []];
  for (const v of busiestFirst(graph)) {
    const earlier = graph.neighbours(v).filter((u) => turns[u] < Infinity);
    if (strangers(graph, turns, earlier)) return { chordal: false, cycle: holeThrough(graph, turns, v, order) };
    turns[v] = order.push(v);
  }
  return { chordal: true, order };
}
