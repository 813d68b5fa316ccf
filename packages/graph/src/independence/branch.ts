// Branch and bound on bit sets, after San Segundo's BBMC for cliques. The candidates are split greedily into cliques;
// an independent set takes at most one vertex of each, so their number bounds what a branch can add.
import type { Steps } from './budget';

/** Puts last the vertices with the most neighbours among those left, so that they are branched on first. */
function branchingOrder(lists: readonly (readonly number[])[]): number[] {
  const degree = Int32Array.from(lists, (list) => list.length);
  const order: number[] = [];
  while (order.length < lists.length) {
    const busiest = degree.reduce((best, value, v) => (value > degree[best] ? v : best), 0);
    order.push(busiest);
    degree[busiest] = -1;
    for (const other of lists[busiest]) degree[other]--;
  }
  return order.reverse();
}

/** Improves on an independent set `known` of the graph with these adjacency lists. */
export function branchAndBound(lists: readonly (readonly number[])[], known: number[], steps: Steps) {
  const order = branchingOrder(lists);
  const words = (lists.length + 31) >> 5;
  const position = new Int32Array(lists.length);
  const everything = new Int32Array(words);
  order.forEach((v, i) => {
    position[v] = i;
    everything[i >> 5] |= 1 << i;
  });
  const adjacent = new Int32Array(lists.length * words);
  order.forEach((v, i) => {
    for (const other of lists[v]) adjacent[i * words + (position[other] >> 5)] |= 1 << position[other];
  });
  steps.left -= lists.length ** 2;

  let best = known;
  const chosen: number[] = [];
  const uncovered = new Int32Array(words);
  const joinable = new Int32Array(words);

  /** The candidates that lie past the first `enough` cliques, each followed by its clique's number. */
  function cover(candidates: Int32Array, enough: number): number[] {
    const branches: number[] = [];
    uncovered.set(candidates);
    for (let clique = 1, from = 0; ; clique++) {
      while (from < words && uncovered[from] === 0) from++;
      if (from === words) return branches;
      for (let w = from; w < words; w++) joinable[w] = uncovered[w];
      for (let word = from; word < words; word++) {
        while (joinable[word] !== 0) {
          const v = (word << 5) | (31 - Math.clz32(joinable[word] & -joinable[word]));
          uncovered[word] &= ~(1 << v);
          for (let w = word; w < words; w++) joinable[w] &= adjacent[v * words + w];
          if (clique > enough) branches.push(v, clique);
          steps.left -= words + 2;
        }
      }
    }
  }

  /** Returns a bound on the sets that it had no steps left to try, or 0. */
  function expand(candidates: Int32Array): number {
    if (chosen.length > best.length) best = chosen.map((v) => order[v]);
    const branches = cover(candidates, best.length - chosen.length);
    const next = new Int32Array(words);
    steps.left -= 40;
    for (let i = branches.length - 2; i >= 0 && chosen.length + branches[i + 1] > best.length; i -= 2) {
      const v = branches[i];
      const bound = chosen.length + branches[i + 1];
      if (steps.left <= 0) return bound;
      candidates[v >> 5] &= ~(1 << v);
      for (let w = 0; w < words; w++) next[w] = candidates[w] & ~adjacent[v * words + w];
      chosen.push(v);
      const untried = expand(next);
      chosen.pop();
      if (untried > 0) return bound;
    }
    return 0;
  }

  const untried = expand(everything);
  return { set: best, upper: Math.max(best.length, untried) };
}
