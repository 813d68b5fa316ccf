// Branch and bound on bit sets. The bound covers the weights with cliques, a vertex's weight being split among
// several, as in Warren and Hicks, "Combinatorial branch-and-bound for the maximum weight independent set problem" (2006).
import type { Steps } from './budget';
import type { Lists } from './lists';

function firstOf(bits: Int32Array): number {
  for (let word = 0; word < bits.length; word++)
    if (bits[word] !== 0) return 32 * word + 31 - Math.clz32(bits[word] & -bits[word]);
  return -1;
}

function remove(bits: Int32Array, v: number): void {
  bits[v >> 5] &= ~(1 << v);
}

/** Improves on a `known` set. `gap` is how much heavier the best may still be. */
export function branchByWeight(
  lists: Lists,
  weights: readonly number[],
  known: number[],
  steps: Steps,
): { set: number[]; gap: number } {
  const words = (lists.length + 31) >> 5;
  const bitsOf = (vertices: Iterable<number>) => {
    const bits = new Int32Array(words);
    for (const v of vertices) bits[v >> 5] |= 1 << v;
    return bits;
  };
  const rows = lists.map(bitsOf);
  const uncovered = new Float64Array(lists.length);
  const common = new Int32Array(words);
  let best = { set: known, weight: known.reduce((sum, v) => sum + weights[v], 0) };
  const chosen: number[] = [];

  /** The candidates as they are covered, each with a bound on the weight of an independent set among those so far. */
  function cover(candidates: Int32Array): { order: number[]; bounds: number[] } {
    const [order, bounds, open]: [number[], number[], Int32Array] = [[], [], candidates.slice()];
    uncovered.set(weights);
    for (let total = 0; firstOf(open) >= 0; ) {
      const clique: number[] = [];
      let least = Infinity;
      common.set(open);
      for (let v = firstOf(common); v >= 0; v = firstOf(common)) {
        clique.push(v);
        least = Math.min(least, uncovered[v]);
        for (let word = 0; word < words; word++) common[word] &= rows[v][word];
      }
      steps.left -= 4 * (words + 4) * (clique.length + 1);
      total += least;
      for (const v of clique) {
        uncovered[v] -= least;
        if (uncovered[v] > 0) continue;
        remove(open, v);
        order.push(v);
        bounds.push(total);
      }
    }
    return { order, bounds };
  }

  /** Returns a bound on what it left unsearched, or 0. */
  function expand(candidates: Int32Array, weight: number): number {
    if (weight > best.weight) best = { set: [...chosen], weight };
    const { order, bounds } = cover(candidates);
    for (let i = order.length - 1; i >= 0 && weight + bounds[i] > best.weight; i--) {
      if (steps.left <= 0) return weight + bounds[i];
      const v = order[i];
      remove(candidates, v);
      chosen.push(v);
      const unsearched = expand(
        candidates.map((bits, word) => bits & ~rows[v][word]),
        weight + weights[v],
      );
      chosen.pop();
      if (unsearched > 0) return weight + bounds[i];
    }
    return 0;
  }

  const unsearched = expand(bitsOf(lists.keys()), 0);
  return { set: best.set, gap: Math.max(unsearched - best.weight, 0) };
}
