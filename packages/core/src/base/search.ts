/** The first position in `low..high` that is not `before`. */
export function bisect(low: number, high: number, before: (position: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first position in an increasing list whose entry is at least `bound`. It is `bisect`, for a hot loop. */
export function firstAtLeast(sorted: Float64Array, bound: number): number {
  let low = 0;
  for (let left = sorted.length; left > 0; ) {
    const half = left >>> 1;
    low += (left - half) & -Number(sorted[low + half] < bound); // Without a branch
    left = half;
  }
  return low;
}
