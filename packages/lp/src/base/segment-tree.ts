// A segment tree over n leaves is an array of 2n nodes. Leaf i is node n + i, and the children of node k are 2k and
// 2k + 1. A range of leaves is the disjoint union of at most two nodes on each level.

/** Where {@link coverRange} lists its nodes, until the next call. Sharing it keeps hot loops free of allocation. */
export const coveringNodes = new Int32Array(64);

/** Lists in `coveringNodes` the nodes that make up the leaves `first` to `end − 1`, and returns their number. */
export function coverRange(leaves: number, first: number, end: number): number {
  let count = 0;
  for (let l = first + leaves, r = end + leaves; l < r; l = (l + 1) >> 1, r >>= 1) {
    // Both ends are written and only an odd one is kept, which is quicker than a branch that cannot be predicted.
    coveringNodes[count] = l;
    count += l & 1;
    coveringNodes[count] = r - 1;
    count += r & 1;
  }
  return count;
}

/** The least of the values `first` to `end − 1`, for any such range, in O(log n). */
export function rangeMinima(values: Float64Array): (first: number, end: number) => number {
  const least = new Float64Array(2 * values.length);
  least.set(values, values.length);
  for (let node = values.length - 1; node > 0; node--) least[node] = Math.min(least[2 * node], least[2 * node + 1]);
  return (first, end) => {
    let found = Infinity;
    for (let k = coverRange(values.length, first, end) - 1; k >= 0; k--)
      found = Math.min(found, least[coveringNodes[k]]);
    return found;
  };
}
