// The graphs that the constraints define on the elements.
import { type D2, d2, fromSpans, type Graph, type SpanGraph, union } from '@prophet/graph';
import { cached } from '../base/cached';
import type { Constraints } from './constraints';

/** Elements are adjacent here when they hold any resource at the same time, pools included. */
export const sharingGraph = cached(
  ({ size, userOf, overlaps }: Constraints): SpanGraph =>
    fromSpans(size, { vertex: userOf, first: overlaps.first, end: overlaps.end }),
);

function exclusiveGraph(constraints: Constraints): Graph {
  if (!constraints.hasPools) return sharingGraph(constraints);
  const { size, userOf, overlaps, supply } = constraints;
  const only = (column: Int32Array) => column.filter((_, use) => supply.capacity[supply.useResource[use]] === 1);
  return fromSpans(size, { vertex: only(userOf), first: only(overlaps.first), end: only(overlaps.end) });
}

/** The paper's graph G of outright conflicts: those listed, and overlaps on a resource of capacity 1. */
export const conflictGraph = cached(
  (constraints: Constraints): Graph =>
    constraints.listed ? union(exclusiveGraph(constraints), constraints.listed) : exclusiveGraph(constraints),
);

/** Bounds on d2 (Definition 2). The problem is NP-hard, so the search has a budget. */
export const searchD2 = cached(
  (constraints: Constraints): D2 => d2(conflictGraph(constraints), { slotOf: constraints.supply.slotOf }),
);
