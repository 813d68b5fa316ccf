import { checkSize, groupBy } from '../graph';

/** How the ends of intervals are read. */
export interface IntervalOptions {
  /** Whether an interval holds its end, as in the paper. By default it is half-open, [from, to). */
  closed?: boolean;
}

/** Intervals as parallel columns. Those on different resources (0, 1, …) never overlap. */
export interface IntervalColumns {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly resource?: ArrayLike<number>;
}

/**
 * The maximal sets of intervals that share a moment, numbered by resource and then by time. An interval belongs
 * to a run of consecutive ones, and two intervals overlap exactly when their runs do.
 */
export interface Overlaps {
  readonly count: number;
  /** Interval i belongs to the overlaps `first[i]` to `end[i] − 1`. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  /** For each overlap, its resource and the stretch of time that all its intervals share. */
  readonly resource: Int32Array;
  readonly from: Float64Array;
  readonly to: Float64Array;
}

/** The first position in `low..high` whose value is at least `value` (or above it, when `strictly`). */
function search(sorted: Float64Array, low: number, high: number, value: number, strictly: boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value || (strictly && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same, in strides that double from `low`. It is quicker when the answer is near. */
function gallop(sorted: Float64Array, low: number, high: number, value: number, strictly: boolean): number {
  let stride = 1;
  for (; low + stride < high && sorted[low + stride] < value; stride *= 2) low += stride;
  return search(sorted, low, Math.min(low + stride + 1, high), value, strictly);
}

function isSorted(values: Float64Array, low: number, high: number): boolean {
  for (let k = low + 1; k < high; k++) if (values[k] < values[k - 1]) return false;
  return true;
}

/** Checks the columns, and counts the resources. */
function checkColumns({ from, to, resource }: Required<IntervalColumns>, closed: boolean): number {
  if (to.length !== from.length || resource.length !== from.length)
    throw new RangeError('the columns differ in length');
  let resources = 0;
  for (let i = 0; i < from.length; i++) {
    if (!(closed ? from[i] <= to[i] : from[i] < to[i])) {
      throw new RangeError(`interval ${i}, from ${from[i]} to ${to[i]}, is empty: it must end after it starts`);
    }
    checkSize(resource[i]);
    resources = Math.max(resources, resource[i] + 1);
  }
  return resources;
}

/**
 * Finds the maximal overlaps, which are the maximal cliques of an interval graph, in O(n log n) time and O(n) space.
 * A sweep meets one wherever an end directly follows a start.
 */
export function maximalOverlaps(intervals: IntervalColumns, options: IntervalOptions = {}): Overlaps {
  const { closed = false } = options;
  const size = intervals.from.length;
  const columns = { ...intervals, resource: intervals.resource ?? new Int32Array(size) };
  const { start, order } = groupBy(columns.resource, checkColumns(columns, closed));
  const [first, end, resource] = [0, 1, 2].map(() => new Int32Array(size));
  const [from, to, starts, ends] = [0, 1, 2, 3].map(() => new Float64Array(size));
  for (let k = 0; k < size; k++) {
    starts[k] = columns.from[order[k]];
    ends[k] = columns.to[order[k]];
  }

  let count = 0;
  for (let j = 0; j + 1 < start.length; j++) {
    const low = start[j];
    const high = start[j + 1];
    const base = count;
    const inOrder = isSorted(starts, low, high);
    if (!inOrder) starts.subarray(low, high).sort();
    ends.subarray(low, high).sort();
    for (let s = low, e = low; s < high; e++) {
      const before = s;
      while (s < high && (starts[s] < ends[e] || (closed && starts[s] === ends[e]))) s++;
      if (s === before) continue;
      resource[count] = j;
      from[count] = starts[s - 1];
      to[count++] = ends[e];
    }
    for (let k = low; k < high; k++) {
      const i = order[k];
      first[i] = inOrder
        ? gallop(from, k > low ? first[order[k - 1]] : base, count, columns.from[i], false)
        : search(from, base, count, columns.from[i], false);
      end[i] = gallop(to, first[i], count, columns.to[i], true);
    }
  }
  return { count, first, end, resource: resource.slice(0, count), from: from.slice(0, count), to: to.slice(0, count) };
}
