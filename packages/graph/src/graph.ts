/**
 * An undirected graph on the vertices 0..size−1, with no loops. The functions of this package need only the first
 * three members, and use an optional one where a kind of graph has a faster way.
 */
export interface Graph {
  /** The number of vertices. */
  readonly size: number;
  adjacent(u: number, v: number): boolean;
  /** The vertices adjacent to `vertex`, once each, in no promised order. */
  neighbours(vertex: number): readonly number[];
  /** A largest independent subset of `vertices`. */
  largestIndependent?(vertices: readonly number[]): number[];
  /** For each vertex, an upper bound on the independence number of its neighbours in earlier slots. */
  blockerBounds?(slotOf: ArrayLike<number>): Int32Array;
}

export function checkSize(size: number): void {
  if (!Number.isInteger(size) || size < 0) throw new RangeError(`size must be a whole number ≥ 0, not ${size}`);
}

export function checkVertex(size: number, vertex: number): void {
  if (!Number.isInteger(vertex) || vertex < 0 || vertex >= size) {
    throw new RangeError(`${vertex} is not a vertex: expected a whole number from 0 to ${size - 1}`);
  }
}

export function identity(size: number): Int32Array {
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = i;
  return numbers;
}

/** Sorts positions by key, stably: those with key k are `order[start[k]..start[k+1]]`. */
export function groupBy(keys: ArrayLike<number>, groups: number): { start: Int32Array; order: Int32Array } {
  const start = new Int32Array(groups + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let k = 0; k < groups; k++) start[k + 1] += start[k];
  const next = start.slice();
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return { start, order };
}

export const earlierNeighbours = (graph: Graph, vertex: number, slotOf: ArrayLike<number>): number[] =>
  graph.neighbours(vertex).filter((other) => slotOf[other] < slotOf[vertex]);
