import { checked } from '../checked';
import { checkVertex, type Graph, identity } from '../graph';
import { branchAndBound } from './branch';
import { type BudgetOptions, EDGE_STEPS, type Steps, stepsOf } from './budget';
import { cliqueTest, componentsOf, greedy, induce, type Lists, MAX_BRANCHED } from './lists';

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

/** A vertex whose neighbours form a clique is in some largest set. Taking these solves any chordal graph. */
function takeSimplicial(lists: Lists, gone: Uint8Array, steps: Steps): number[] {
  const taken: number[] = [];
  const isClique = cliqueTest(lists, gone, steps);
  const waiting = new Set(lists.keys());
  for (const v of waiting) {
    waiting.delete(v);
    if (gone[v] || steps.left <= 0) continue;
    const around = lists[v].filter((u) => !gone[u]);
    if (!isClique(around)) continue;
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
  for (const component of componentsOf(lists, gone)) {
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
