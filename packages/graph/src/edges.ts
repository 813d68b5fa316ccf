import { trusted } from './checked';
import { checkSize, checkVertex, type Graph, groupBy } from './graph';

/** The graph with these edges. An edge may be listed twice, either way round; a loop is an error. */
export function fromEdges(size: number, edges: Iterable<readonly [number, number]>): Graph {
  checkSize(size);
  const ends: number[] = [];
  for (const [u, v] of edges) {
    checkVertex(size, u);
    checkVertex(size, v);
    if (u === v) throw new RangeError(`edge [${u}, ${v}] is a loop: a vertex cannot conflict with itself`);
    ends.push(u, v);
  }
  const { start, order } = groupBy(ends, size);
  const other = order.map((end) => ends[end ^ 1]);
  for (let v = 0; v < size; v++) if (start[v + 1] - start[v] > 1) other.subarray(start[v], start[v + 1]).sort();

  return trusted<Graph>({
    size,
    adjacent(u, v) {
      checkVertex(size, u);
      checkVertex(size, v);
      let [low, high] = [start[u], start[u + 1]];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (other[middle] === v) return true;
        if (other[middle] < v) low = middle + 1;
        else high = middle;
      }
      return false;
    },
    neighbours(v) {
      checkVertex(size, v);
      const found: number[] = [];
      for (let i = start[v]; i < start[v + 1]; i++)
        if (i === start[v] || other[i] !== other[i - 1]) found.push(other[i]);
      return found;
    },
  });
}
