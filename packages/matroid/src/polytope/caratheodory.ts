const ZERO = 1e-9;

/**
 * New weights for a mixture, with the same total and marginals, of which at most n + 1 are positive (Carathéodory).
 * Gauss–Jordan elimination writes each set in terms of those kept so far. When that is possible, weight moves along
 * the dependency until it or one of them has none. Costs O(n·m²) for m sets.
 */
export function reduceMixture(
  size: number,
  sets: readonly (readonly number[])[],
  weights: readonly number[],
): number[] {
  const weight = [...weights];
  const rowOf = new Int32Array(size);
  let height = 1; // Row 0 is the total.
  for (const set of sets) for (const e of set) rowOf[e] ||= height++;
  const rows = Array.from({ length: height }, () => new Float64Array(sets.length));
  rows[0].fill(1);
  sets.forEach((set, j) => {
    for (const e of set) rows[rowOf[e]][j] = 1;
  });
  const owner = new Int32Array(height).fill(-1);

  function pivot(at: number, j: number): void {
    const pivotRow = rows[at];
    const scale = 1 / pivotRow[j];
    for (let k = j; k < pivotRow.length; k++) pivotRow[k] *= scale;
    for (const row of rows) {
      const factor = row[j];
      if (row !== pivotRow && Math.abs(factor) > 1e-15)
        for (let k = j; k < row.length; k++) row[k] -= factor * pivotRow[k];
    }
    owner[at] = j;
  }

  for (let j = 0; j < sets.length; j++) {
    let at = -1;
    let largest = ZERO;
    for (let i = 0; i < height; i++)
      if (owner[i] < 0 && Math.abs(rows[i][j]) > largest) [at, largest] = [i, Math.abs(rows[i][j])];
    if (at < 0) {
      // Set j is a combination of the kept ones, so they can take over its weight, until one of them would go negative.
      let moved = weight[j];
      for (let i = 0; i < height; i++) {
        if (owner[i] >= 0 && rows[i][j] < -ZERO && weight[owner[i]] < -rows[i][j] * moved)
          [at, moved] = [i, weight[owner[i]] / -rows[i][j]];
      }
      for (let i = 0; i < height; i++)
        if (owner[i] >= 0) weight[owner[i]] = i === at ? 0 : Math.max(0, weight[owner[i]] + moved * rows[i][j]);
      weight[j] -= moved;
    }
    if (at >= 0) pivot(at, j);
  }
  return weight;
}
