import { groupBy } from '../graph';

/** Runs of whole-numbered points, as parallel columns: `vertex[i]` holds the points `first[i]` to `end[i] − 1`. */
export interface Spans {
  readonly vertex: Int32Array;
  readonly first: Int32Array;
  readonly end: Int32Array;
}

/**
 * An index that visits the spans meeting a run of points, in O(log n) each. The spans are sorted by first point,
 * under a tree of the largest end.
 */
export function spanSearch({ first, end }: Spans, points: number) {
  const { start, order } = groupBy(first, points);
  const leaves = 2 ** Math.ceil(Math.log2(order.length + 1));
  const reach = new Int32Array(2 * leaves);
  for (let k = 0; k < order.length; k++) reach[leaves + k] = end[order[k]];
  for (let node = leaves - 1; node > 0; node--) reach[node] = Math.max(reach[2 * node], reach[2 * node + 1]);

  return (from: number, to: number, visit: (span: number) => void): void => {
    if (from >= to) return;
    const limit = start[Math.max(0, Math.min(to, points))];
    const descend = (node: number, low: number, width: number): void => {
      if (low >= limit || reach[node] <= from) return;
      if (width === 1) {
        visit(order[low]);
        return;
      }
      descend(2 * node, low, width >> 1);
      descend(2 * node + 1, low + (width >> 1), width >> 1);
    };
    descend(1, 0, leaves);
  };
}
