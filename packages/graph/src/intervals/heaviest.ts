import { groupBy } from '../graph';
import { type Interval, toColumns } from '.';
import { type IntervalOptions, maximalOverlaps } from './overlaps';

/**
 * The heaviest set of intervals of which no two overlap, in O(n log n). Intervals of weight zero or less are left out.
 * The best weight from each maximal overlap on is found from the last overlap back.
 */
export function heaviestIntervals(
  intervals: readonly (Interval | readonly number[])[],
  weights: ArrayLike<number>,
  options?: IntervalOptions,
): { weight: number; set: number[] } {
  if (weights.length !== intervals.length || !Array.from(weights).every(Number.isFinite)) {
    throw new RangeError('each interval needs a finite weight');
  }
  const { count, first, end } = maximalOverlaps(toColumns(intervals), options);
  const { start, order } = groupBy(first, count);
  const best = new Float64Array(count + 1);
  const taken = new Int32Array(count).fill(-1);
  for (let point = count - 1; point >= 0; point--) {
    best[point] = best[point + 1];
    for (const i of order.subarray(start[point], start[point + 1])) {
      if (weights[i] + best[end[i]] <= best[point]) continue;
      best[point] = weights[i] + best[end[i]];
      taken[point] = i;
    }
  }
  const set: number[] = [];
  for (let point = 0; point < count; point = taken[point] < 0 ? point + 1 : end[taken[point]]) {
    if (taken[point] >= 0) set.push(taken[point]);
  }
  return { weight: best[0], set: set.sort((a, b) => a - b) };
}
