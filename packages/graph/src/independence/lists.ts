// What the searches for the largest and the heaviest independent set share.
import { EDGE_STEPS, type Steps } from './budget';

export type Lists = readonly (readonly number[])[];

/** The bit matrix of a larger component would not repay its memory. */
export const MAX_BRANCHED = 4096;

/** Takes each vertex in turn, unless it is adjacent to one already taken. */
export function greedy(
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
export function induce(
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

/** A test of whether `around`, the neighbours of v that are not gone, are a clique. */
export function cliqueTest(lists: Lists, gone: Uint8Array, steps: Steps): (around: readonly number[]) => boolean {
  const marks = new Int32Array(lists.length);
  let mark = 0;
  return (around) => {
    mark++;
    for (const u of around) marks[u] = mark;
    const seesAll = (u: number) => {
      steps.left -= lists[u].length;
      return lists[u].reduce((count, w) => count + (!gone[w] && marks[w] === mark ? 1 : 0), 0) === around.length - 1;
    };
    return around.length <= 1 || around.every(seesAll);
  };
}

/** The components of what is not gone, which then is. */
export function* componentsOf(lists: Lists, gone: Uint8Array): Iterable<number[]> {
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
    yield component;
  }
}
