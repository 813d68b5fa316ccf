import { trusted } from '../checked';
import { checkSize, checkVertex, type Graph, groupBy } from '../graph';
import { spanBlockerBounds } from './blockers';
import { type Spans, spanSearch } from './search';

/** A graph of spans, which can also be asked about a span that no vertex holds. */
export interface SpanGraph extends Graph {
  /** The vertices that hold any of the points `first` to `end − 1`, once each. */
  holding(first: number, end: number): number[];
}

/** Checks the columns, and counts the points. */
function checkSpans(size: number, { vertex, first, end }: Spans): number {
  checkSize(size);
  if (first.length !== vertex.length || end.length !== vertex.length)
    throw new RangeError('the columns differ in length');
  let points = 0;
  for (let i = 0; i < vertex.length; i++) {
    checkVertex(size, vertex[i]);
    if (first[i] < 0 || first[i] >= end[i]) throw new RangeError(`span ${i} must have 0 ≤ first < end`);
    points = Math.max(points, end[i]);
  }
  return points;
}

/**
 * The graph in which two vertices are adjacent when they hold a common point. It stores no edges. This is the flat
 * form of {@link fromIntervals}, for millions of vertices: its columns fit the result of `maximalOverlaps`.
 */
export function fromSpans(size: number, spans: Spans): SpanGraph {
  const points = checkSpans(size, spans);
  const { vertex, first, end } = spans;
  const { start, order } = groupBy(vertex, size);
  let search: ReturnType<typeof spanSearch> | undefined;
  const seen = new Uint8Array(size);

  function collect(from: number, to: number, found: number[]): void {
    search ??= spanSearch(spans, points);
    search(from, to, (span) => {
      if (!seen[vertex[span]]) found.push(vertex[span]);
      seen[vertex[span]] = 1;
    });
  }

  function forget(found: number[]): number[] {
    for (const v of found) seen[v] = 0;
    return found;
  }

  /** With one span a vertex, always taking the one that ends first is optimal. */
  function earliestEnds(vertices: readonly number[]): number[] {
    const held = vertices.filter((v) => start[v + 1] > start[v]).map((v) => order[start[v]]);
    const chosen = vertices.filter((v) => start[v + 1] === start[v]);
    let free = 0;
    for (const span of held.sort((a, b) => end[a] - end[b])) {
      if (first[span] < free) continue;
      chosen.push(vertex[span]);
      free = end[span];
    }
    return chosen;
  }

  return trusted<SpanGraph>({
    size,
    adjacent(u, v) {
      checkVertex(size, u);
      checkVertex(size, v);
      for (let i = start[u]; i < start[u + 1] && u !== v; i++) {
        for (let j = start[v]; j < start[v + 1]; j++) {
          if (first[order[i]] < end[order[j]] && first[order[j]] < end[order[i]]) return true;
        }
      }
      return false;
    },
    neighbours(v) {
      checkVertex(size, v);
      const found: number[] = [];
      seen[v] = 1;
      for (let i = start[v]; i < start[v + 1]; i++) collect(first[order[i]], end[order[i]], found);
      seen[v] = 0;
      return forget(found);
    },
    holding(from, to) {
      const found: number[] = [];
      collect(from, to, found);
      return forget(found);
    },
    largestIndependent: start.every((at, v) => v === 0 || at - start[v - 1] <= 1) ? earliestEnds : undefined,
    blockerBounds: (slotOf) => spanBlockerBounds(spans, points, order, slotOf),
  });
}
