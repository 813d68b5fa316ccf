import type { LaminarForest } from '../../matroid';
import { range } from '../../validate';

/** Nested sets in which every parent has a smaller number than its children. */
export interface NestedSets {
  parent: readonly number[];
  capacity: readonly number[];
  setOf: Int32Array;
}

/** Marks the sets that can bind: tighter than every set around them, and than what their contents allow. */
function bindingSets({ parent, capacity, setOf }: NestedSets): boolean[] {
  const tightest: number[] = [];
  const binds = parent.map((above, s) => {
    const outer = above < 0 ? Infinity : tightest[above];
    tightest[s] = Math.min(outer, capacity[s]);
    return capacity[s] < outer;
  });
  const rank = new Int32Array(parent.length);
  for (const s of setOf) if (s >= 0) rank[s]++;
  for (let s = parent.length - 1; s >= 0; s--) {
    binds[s] &&= capacity[s] < rank[s];
    if (binds[s]) rank[s] = capacity[s];
    if (parent[s] >= 0) rank[parent[s]] += rank[s];
  }
  return binds;
}

/** Drops the sets that cannot bind, and numbers the rest as {@link LaminarForest} promises. */
export function toForest(sets: NestedSets): LaminarForest {
  const binds = bindingSets(sets);
  const kept: number[] = []; // the nearest binding set at or above each set
  const above = (s: number) => (sets.parent[s] < 0 ? -1 : kept[sets.parent[s]]);
  for (let s = 0; s < binds.length; s++) kept[s] = binds[s] ? s : above(s);

  const weight = new Int32Array(binds.length).fill(1);
  const children: number[][] = binds.map(() => []);
  const stack: number[] = [];
  for (let s = binds.length - 1; s >= 0; s--) {
    if (!binds[s]) continue;
    (above(s) < 0 ? stack : children[above(s)]).push(s);
    if (above(s) >= 0) weight[above(s)] += weight[s];
  }

  const order: number[] = [];
  const numberOf = new Int32Array(binds.length);
  for (let s = stack.pop(); s !== undefined; s = stack.pop()) {
    numberOf[s] = order.push(s) - 1;
    for (const child of children[s].sort((a, b) => weight[a] - weight[b])) stack.push(child);
  }
  const renumber = (s: number) => (s < 0 ? -1 : numberOf[s]);
  return {
    parent: Int32Array.from(order, (s) => renumber(above(s))),
    capacity: Int32Array.from(order, (s) => sets.capacity[s]),
    setOf: sets.setOf.map((s) => renumber(s < 0 ? -1 : kept[s])),
  };
}

/** The elements in depth-first order, in which every set is a contiguous run. */
export const depthFirst = ({ setOf }: LaminarForest): number[] =>
  range(setOf.length).sort((a, b) => setOf[a] - setOf[b]);
