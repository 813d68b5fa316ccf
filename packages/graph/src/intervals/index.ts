import { type Graph, identity } from '../graph';
import { type IntervalOptions, maximalOverlaps } from './overlaps';
import { fromSpans } from './spans';

/** A stretch of time. Either end may be infinite. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

export const toColumns = (intervals: readonly (Interval | readonly number[])[]) => ({
  from: intervals.map((interval) => ('from' in interval ? interval.from : interval[0])),
  to: intervals.map((interval) =>
    'from' in interval ? interval.to : interval.length === 2 ? interval[1] : Number.NaN,
  ),
});

/** The graph of constraint (2): a vertex for each interval or `[from, to]`, adjacent to those that it overlaps. It stores no edges. */
export function fromIntervals(intervals: readonly (Interval | readonly number[])[], options?: IntervalOptions): Graph {
  const { first, end } = maximalOverlaps(toColumns(intervals), options);
  return fromSpans(intervals.length, { vertex: identity(intervals.length), first, end });
}

/** A stretch of time on a resource. Resources are any values, compared as the keys of a `Map`. */
export interface ResourceInterval extends Interval {
  readonly resource: unknown;
}

/**
 * The graph of Definition 3: vertex v holds each of `uses[v]`, and two vertices are adjacent when they overlap on
 * any resource. It stores no edges.
 */
export function fromResources(uses: readonly (readonly ResourceInterval[])[], options?: IntervalOptions): Graph {
  const all = uses.flat();
  const numbers = new Map<unknown, number>();
  for (const { resource } of all) if (!numbers.has(resource)) numbers.set(resource, numbers.size);
  const resource = all.map((use) => numbers.get(use.resource) as number);
  const { first, end } = maximalOverlaps({ ...toColumns(all), resource }, options);
  return fromSpans(uses.length, { vertex: Int32Array.from(uses.flatMap((list, v) => list.map(() => v))), first, end });
}
