/** The first position in `low..high` that is not `before`. */
export function bisect(low: number, high: number, before: (position: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
