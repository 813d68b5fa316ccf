import { type Graph, identity } from '../graph';
import { type IntervalOptions, maximalOverlaps } from './overlaps';
import { fromSpans } from './spans';

/** A stretch of time. Either end may be infinite. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

export const toColumns = (intervals: readonly Interval[]) => ({
  from: intervals.map((interval) => interval.from),
  to: intervals.map((interval) => interval.to),
});

/** The graph of constraint (2): a vertex for each interval, adjacent to those that it overlaps. It stores no edges. */
export function fromIntervals(intervals: readonly Interval[], options?: IntervalOptions): Graph {
  const { first, end } = maximalOverlaps(toColumns(intervals), options);
  return fromSpans(intervals.length, { vertex: identity(intervals.length), first, end });
}
