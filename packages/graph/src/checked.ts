// A caller's own graph is read through a view that keeps the promises of `Graph`, so the algorithms can trust them.
import { checkSize, checkVertex, type Graph } from './graph';

const sound = new WeakSet<Graph>();

/** Marks a graph that keeps those promises by construction, and so needs no view. */
export function trusted<G extends Graph>(graph: G): G {
  sound.add(graph);
  return graph;
}

function checkMembers(graph: Graph): void {
  const missing = (['adjacent', 'neighbours'] as const).filter((name) => typeof graph?.[name] !== 'function');
  if (missing.length > 0) {
    const isGraphology = typeof (graph as { forEachEdge?: unknown } | undefined)?.forEachEdge === 'function';
    const found = isGraphology
      ? 'a graphology graph: use fromGraphology'
      : `a value without ${missing.join(' or ')}: use fromEdges or fromLabels`;
    throw new TypeError(`expected a Graph, with size, adjacent(u, v) and neighbours(v), but got ${found}`);
  }
  checkSize(graph.size);
}

/** Scatters a vertex over 32 bits, so that different sets of vertices seldom have the same sum. */
function hash(vertex: number): number {
  const mixed = Math.imul(vertex + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}

/**
 * Lists neighbours without loops or repeats, and refuses an edge that only one of its ends lists, once both are read.
 * It stores no edges: a vertex keeps a checksum of those that listed it, which its own list must match.
 */
function checkedNeighbours(graph: Graph): (vertex: number) => number[] {
  const { size } = graph;
  const read = new Uint8Array(size);
  const listedBy = new Int32Array(size);

  function listOf(v: number): number[] {
    const given = graph.neighbours(v);
    if (typeof given?.[Symbol.iterator] !== 'function') throw new TypeError(`neighbours(${v}) must return an array`);
    const list = [...new Set(given)].filter((u) => u !== v);
    for (const u of list) checkVertex(size, u);
    return list;
  }

  function refuseOneWayEdge(v: number, list: readonly number[]): void {
    const listed = new Set(list);
    const u = read.findIndex((wasRead, other) => wasRead === 1 && listOf(other).includes(v) !== listed.has(other));
    if (u < 0) return;
    const [from, to] = listed.has(u) ? [v, u] : [u, v];
    throw new RangeError(
      `the graph must be undirected, but neighbours(${from}) has ${to} and neighbours(${to}) lacks ${from}`,
    );
  }

  return (v) => {
    const list = listOf(v);
    if (read[v]) return list;
    const checksum = list.reduce((sum, u) => (read[u] ? (sum + hash(u)) | 0 : sum), 0);
    if (checksum !== listedBy[v]) refuseOneWayEdge(v, list);
    for (const u of list) listedBy[u] += hash(v);
    read[v] = 1;
    return list;
  };
}

/** Refuses what is not a graph. In the result no vertex is adjacent to itself, and a one-way edge throws when met. */
export function checked(graph: Graph): Graph {
  if (sound.has(graph)) return graph;
  checkMembers(graph);
  return trusted({
    size: graph.size,
    adjacent(u, v) {
      if (u === v) return false;
      const answer = Boolean(graph.adjacent(u, v));
      if (answer === Boolean(graph.adjacent(v, u))) return answer;
      throw new RangeError(`the graph must be undirected, but adjacent(${u}, ${v}) and adjacent(${v}, ${u}) differ`);
    },
    neighbours: checkedNeighbours(graph),
    largestIndependent: graph.largestIndependent?.bind(graph),
    blockerBounds: graph.blockerBounds?.bind(graph),
  });
}
