import { checked } from '../checked';
import { checkVertex, type Graph, identity } from '../graph';
import { branchAndBound } from './branch';
import { type BudgetOptions, EDGE_STEPS, type Steps, stepsOf } from './budget';

/** Bounds on the independence number, equal when it is known exactly. */
export interface Independence {
  lower: number;
  upper: number;
  /** An independent set of `lower` vertices. */
  set: number[];
}

/** The options of {@link independenceNumber}. */
export interface IndependenceOptions extends BudgetOptions {
  /** Look only at the subgraph on these vertices. */
  vertices?: Iterable<number>;
}

type Lists = readonly (readonly number[])[];

/** The bit matrix of a larger component would not repay its memory. */
const MAX_BRANCHED = 4096;

/** Takes each vertex in turn, unless it is adjacent to one already taken. */
function greedy(
  neighbours: (v: number) => readonly number[],
  vertices: readonly number[],
  enough = Infinity,
): number[] {
  const blocked = new Set<number>();
  const set: number[] = [];
  for (const v of vertices) {
    if (blocked.has(v)) continue;
    if (set.push(v) >= enough) break;
    for (const other of neighbours(v)) blocked.add(other);
  }
  return set;
}

/** The adjacency lists of a subgraph, by position in `vertices`, or undefined when the steps run out. */
function induce(
  neighbours: (v: number) => readonly number[],
  vertices: readonly number[],
  steps: Steps,
): Lists | undefined {
  const position = new Map(vertices.map((v, i) => [v, i]));
  const lists: number[][] = [];
  for (const v of vertices) {
    if (steps.left <= 0) return undefined;
    const all = neighbours(v);
    steps.left -= EDGE_STEPS * (all.length + 4);
    lists.push(all.map((other) => position.get(other) ?? -1).filter((i) => i >= 0));
  }
  return lists;
}

/** A vertex whose neighbours form a clique is in some largest set. Taking these solves any chordal graph. */
function takeSimplicial(lists: Lists, gone: Uint8Array, steps: Steps): number[] {
  const taken: number[] = [];
  const besideOf = new Int32Array(lists.length).fill(-1);
  const waiting = new Set(lists.keys());
  for (const v of waiting) {
    waiting.delete(v);
    if (gone[v] || steps.left <= 0) continue;
    const around = lists[v].filter((u) => !gone[u]);
    for (const u of around) besideOf[u] = v;
    const seesAll = (u: number) => {
      steps.left -= lists[u].length;
      return lists[u].reduce((count, w) => count + (!gone[w] && besideOf[w] === v ? 1 : 0), 0) === around.length - 1;
    };
    if (around.length > 1 && !around.every(seesAll)) continue;
    taken.push(v);
    for (const u of [v, ...around]) gone[u] = 1;
    for (const u of around) for (const w of lists[u]) if (!gone[w]) waiting.add(w);
  }
  return taken;
}

function solveComponent(lists: Lists, component: number[], steps: Steps): { set: number[]; upper: number } {
  const inside = new Set(component);
  const local = induce((v) => lists[v].filter((u) => inside.has(u)), component, { left: Infinity }) as Lists;
  const known = greedy(
    (v) => local[v],
    [...local.keys()].sort((a, b) => local[a].length - local[b].length),
  );
  let found = { set: known, upper: component.length };
  if (component.length <= MAX_BRANCHED) {
    found = branchAndBound(local, known, steps);
  } else {
    // An independent set misses one end of each edge of a matching.
    const matched = new Uint8Array(local.length);
    local.forEach((list, v) => {
      const mate = matched[v] ? undefined : list.find((u) => !matched[u]);
      if (mate === undefined) return;
      matched[v] = matched[mate] = 1;
      found.upper--;
    });
  }
  return { set: found.set.map((v) => component[v]), upper: found.upper };
}

/** As {@link independenceNumber}, for checked vertices whose answer is known to be at most `atMost`. */
export function search(
  graph: Graph,
  vertices: readonly number[],
  steps: Steps,
  atMost = vertices.length,
): Independence {
  const neighbours = (v: number) => graph.neighbours(v);
  const exact = graph.largestIndependent?.(vertices);
  const quick = exact ?? greedy(neighbours, vertices, atMost);
  steps.left -= EDGE_STEPS * vertices.length;
  const lists = exact || quick.length >= atMost ? undefined : induce(neighbours, vertices, steps);
  if (!lists) return { lower: quick.length, upper: exact ? exact.length : atMost, set: quick };

  const gone = new Uint8Array(lists.length);
  const taken = takeSimplicial(lists, gone, steps);
  let upper = taken.length;
  for (let root = 0; root < lists.length; root++) {
    if (gone[root]) continue;
    const component = [root];
    gone[root] = 1;
    for (const v of component) {
      for (const u of lists[v]) {
        if (!gone[u]) component.push(u);
        gone[u] = 1;
      }
    }
    const found = solveComponent(lists, component, steps);
    for (const v of found.set) taken.push(v);
    upper += found.upper;
  }
  const set = taken.length > quick.length ? taken.map((i) => vertices[i]) : quick;
  return { lower: set.length, upper: Math.min(upper, atMost), set };
}

/** The size α of a largest independent set, with such a set. When the budget ends first, both bounds are still true. */
export function independenceNumber(graph: Graph, options: IndependenceOptions = {}): Independence {
  graph = checked(graph);
  const vertices = [...new Set(options.vertices ?? identity(graph.size))];
  for (const v of vertices) checkVertex(graph.size, v);
  const found = search(graph, vertices, stepsOf(options));
  found.set.sort((a, b) => a - b);
  return found;
}
