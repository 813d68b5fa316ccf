import { checked } from '../checked';
import { type Graph, identity } from '../graph';
import { type BudgetOptions, type Steps, stepsOf } from './budget';
import { cliqueTest, componentsOf, greedy, induce, type Lists, MAX_BRANCHED } from './lists';
import { branchByWeight } from './weighted-branch';

/** What {@link heaviestIndependentSet} finds. */
export interface HeaviestSet {
  set: number[];
  weight: number;
  /** No independent set is heavier. It equals `weight` when the set is known to be the best. */
  upper: number;
}

const total = (set: readonly number[], weights: ArrayLike<number>) => set.reduce((sum, v) => sum + weights[v], 0);

/**
 * Frank's rule, which solves any chordal graph. Of a vertex and its neighbours, if they are a clique, one can always be
 * taken. So its weight comes off theirs, and it is taken at the end if none of them is.
 */
function foldSimplicial(lists: Lists, weights: number[], gone: Uint8Array, steps: Steps): number[] {
  const [folded, isClique, waiting]: [number[], ReturnType<typeof cliqueTest>, Set<number>] = [
    [],
    cliqueTest(lists, gone, steps),
    new Set(lists.keys()),
  ];
  for (const v of waiting) {
    waiting.delete(v);
    if (gone[v] || steps.left <= 0) continue;
    const around = lists[v].filter((u) => !gone[u]);
    if (!isClique(around)) continue;
    folded.push(v);
    for (const u of around) weights[u] -= weights[v];
    for (const u of [v, ...around.filter((other) => weights[other] <= 0)]) {
      gone[u] = 1;
      for (const other of lists[u]) if (!gone[other]) waiting.add(other);
    }
  }
  return folded;
}

/** An independent set misses one end of each edge, so weight that two neighbours share counts once. */
function edgeBound(lists: Lists, weights: readonly number[]): number {
  const left = [...weights];
  let shared = 0;
  lists.forEach((list, v) => {
    for (const u of list) {
      const both = Math.min(left[u], left[v]);
      [left[u], left[v], shared] = [left[u] - both, left[v] - both, shared + both];
    }
  });
  return left.reduce((sum, weight) => sum + weight, shared);
}

function solveComponent(all: Lists, allWeights: readonly number[], component: number[], steps: Steps) {
  component.sort((a, b) => all[a].length - all[b].length);
  const lists = induce((v) => all[v], component, { left: Infinity }) as Lists;
  const weights = component.map((v) => allWeights[v]);
  const merit = (v: number) => weights[v] / (lists[v].length + 1);
  const set = greedy(
    (v) => lists[v],
    [...lists.keys()].sort((a, b) => merit(b) - merit(a)),
  );
  const found =
    component.length <= MAX_BRANCHED && steps.left > 0
      ? branchByWeight(lists, weights, set, steps)
      : { set, gap: Math.max(edgeBound(lists, weights) - total(set, weights), 0) };
  return { set: found.set.map((v) => component[v]), gap: found.gap };
}

function solve(lists: Lists, weights: number[], steps: Steps): { set: number[]; gap: number } {
  const gone = new Uint8Array(lists.length);
  const folded = foldSimplicial(lists, weights, gone, steps);
  const taken = new Set<number>();
  let gap = 0;
  for (const component of componentsOf(lists, gone)) {
    const found = solveComponent(lists, weights, component, steps);
    for (const v of found.set) taken.add(v);
    gap += found.gap;
  }
  for (const v of folded.reverse()) if (!lists[v].some((u) => taken.has(u))) taken.add(v);
  return { set: [...taken], gap };
}

/** The heaviest independent set. Vertices of weight zero or less are left out. When the budget ends, `upper` is still true. */
export function heaviestIndependentSet(
  graph: Graph,
  weights: ArrayLike<number>,
  options: BudgetOptions = {},
): HeaviestSet {
  graph = checked(graph);
  if (weights.length !== graph.size || !Array.from(weights).every(Number.isFinite))
    throw new RangeError(`each of the ${graph.size} vertices needs a finite weight`);
  const steps = stepsOf(options);
  const neighbours = (v: number) => graph.neighbours(v);
  const vertices = [...identity(graph.size)].filter((v) => weights[v] > 0);
  const lists = induce(neighbours, vertices, steps);
  const found =
    lists &&
    solve(
      lists,
      vertices.map((v) => weights[v]),
      steps,
    );
  const set =
    found?.set.map((i) => vertices[i]) ??
    greedy(
      neighbours,
      vertices.toSorted((a, b) => weights[b] - weights[a]),
    );
  const weight = total(
    set.sort((a, b) => a - b),
    weights,
  );
  return { set, weight, upper: found ? weight + found.gap : total(vertices, weights) };
}
