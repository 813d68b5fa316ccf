// For each span, the most disjoint spans of earlier slots that meet it: greedily, the one that ends first, then the
// first to end of those that start after it, and so on. The spans go into two trees of smallest ends as their slots
// pass, so a step costs O(log n). A span that cannot beat the best count so far gets a cheaper bound.
import type { Spans } from './search';

const NONE = 2 ** 31 - 1;

class EarliestEnds {
  /** Leaves are first points; a node holds the smallest end below it. */
  private readonly starting: Int32Array;
  /** A node holds the smallest end of the spans that cover all its points. */
  private readonly covering: Int32Array;

  constructor(private readonly points: number) {
    this.starting = new Int32Array(2 * points).fill(NONE);
    this.covering = new Int32Array(2 * points).fill(NONE);
  }

  add(first: number, end: number): void {
    const { starting, covering, points } = this;
    for (let node = first + points; node > 0 && starting[node] > end; node >>= 1) starting[node] = end;
    for (let l = first + points, r = end + points; l < r; l = (l + 1) >> 1, r >>= 1) {
      if (l & 1 && covering[l] > end) covering[l] = end;
      if (r & 1 && covering[r - 1] > end) covering[r - 1] = end;
    }
  }

  private startingIn(first: number, end: number): number {
    let best = NONE;
    for (let l = first + this.points, r = end + this.points; l < r; l = (l + 1) >> 1, r >>= 1) {
      if (l & 1) best = Math.min(best, this.starting[l]);
      if (r & 1) best = Math.min(best, this.starting[r - 1]);
    }
    return best;
  }

  countDisjoint(first: number, end: number): number {
    let free = this.startingIn(first, end);
    for (let node = first + this.points; node > 0; node >>= 1) free = Math.min(free, this.covering[node]);
    let count = 0;
    for (; free !== NONE; free = free < end ? this.startingIn(free, end) : NONE) count++;
    return count;
  }
}

/** The same greedy count over all spans, whatever their slot, in O(log n) by jump pointers. */
function boundIgnoringOrder({ first, end }: Spans, points: number): (first: number, end: number) => number {
  const next = new Int32Array(points + 1).fill(points);
  for (let i = 0; i < first.length; i++) next[first[i]] = Math.min(next[first[i]], end[i]);
  const depth = new Int32Array(points + 1);
  const jump = next.slice();
  for (let p = points - 1; p >= 0; p--) {
    const up = Math.min(next[p], next[p + 1]);
    next[p] = up;
    depth[p] = depth[up] + 1;
    jump[p] = depth[up] - depth[jump[up]] === depth[jump[up]] - depth[jump[jump[up]]] ? jump[jump[up]] : up;
  }
  return (from, to) => {
    let p = from + 1;
    while (p < to) p = jump[p] < to ? jump[p] : next[p];
    return 1 + depth[from + 1] - depth[p];
  };
}

/** `byVertex` lists the spans in order of vertex. With one span a vertex, the largest bound is d2 itself. */
export function spanBlockerBounds(spans: Spans, points: number, byVertex: Int32Array, slotOf: ArrayLike<number>) {
  const { vertex, first, end } = spans;
  const bounds = new Int32Array(slotOf.length);
  const earlier = new EarliestEnds(points);
  let atMost: ReturnType<typeof boundIgnoringOrder> | undefined;
  let best = 0;
  let added = 0;
  for (const span of byVertex) {
    for (; slotOf[vertex[byVertex[added]]] < slotOf[vertex[span]]; added++) {
      earlier.add(first[byVertex[added]], end[byVertex[added]]);
    }
    // Short counts are as quick to make as to bound.
    if (best > 8) atMost ??= boundIgnoringOrder(spans, points);
    const bound = atMost?.(first[span], end[span]) ?? NONE;
    const count = bound <= best ? bound : earlier.countDisjoint(first[span], end[span]);
    best = Math.max(best, count);
    bounds[vertex[span]] += count;
  }
  return bounds;
}
