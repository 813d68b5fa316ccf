import { rangeMinima } from '../base/segment-tree';

/**
 * A matrix with a capacity for each row, stored by element as runs of consecutive rows. A rental is one run
 * however long it lasts, so both products with the matrix are prefix sums, and its nonzeros are never listed.
 */
export interface Rows {
  readonly capacity: Float64Array;
  /** The runs of element e are `start[e]` to `start[e + 1] − 1`. */
  readonly start: Int32Array;
  /** Run i covers the rows `first[i]` to `end[i] − 1`. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  /** The entry of each run in each of its rows, unless all are 1. */
  readonly units?: Int32Array;
}

/** A row given by its members: at most `capacity` of them may be chosen. */
export interface Cut {
  readonly members: readonly number[];
  readonly capacity: number;
}

/** Builds rows from a function that names each element's runs. It is called twice for each element. */
export function buildRows(
  size: number,
  capacity: Float64Array,
  runsOf: (element: number, add: (first: number, end: number, units?: number) => void) => void,
): Rows {
  const start = new Int32Array(size + 1);
  let runs = 0;
  let most = 1;
  const count = (from: number, to: number, entry = 1) => {
    if (from < to) runs++;
    if (entry > most) most = entry;
  };
  for (let e = 0; e < size; e++) {
    runsOf(e, count);
    start[e + 1] = runs;
  }
  const first = new Int32Array(runs);
  const end = new Int32Array(runs);
  const units = most > 1 ? new Int32Array(runs) : undefined;
  runs = 0;
  const store = (from: number, to: number, entry = 1) => {
    if (from >= to) return;
    if (units) units[runs] = entry;
    first[runs] = from;
    end[runs++] = to;
  };
  for (let e = 0; e < size; e++) runsOf(e, store);
  return { capacity, start, first, end, units };
}

/** The rows followed by one more for each cut. */
export function withCuts(rows: Rows, cuts: readonly Cut[]): Rows {
  if (cuts.length === 0) return rows;
  const { start, first, end } = rows;
  const capacity = new Float64Array(rows.capacity.length + cuts.length);
  capacity.set(rows.capacity);
  const cutsOf: (number[] | undefined)[] = new Array(start.length - 1);
  cuts.forEach((cut, i) => {
    const row = rows.capacity.length + i;
    capacity[row] = cut.capacity;
    for (const e of cut.members) {
      cutsOf[e] ??= [];
      cutsOf[e].push(row);
    }
  });
  return buildRows(start.length - 1, capacity, (e, add) => {
    for (let i = start[e]; i < start[e + 1]; i++) add(first[i], end[i], rows.units?.[i]);
    for (const row of cutsOf[e] ?? []) add(row, row + 1);
  });
}

/** The rows that `keep` allows, renumbered, with the old number of each. `before[r]` counts those kept below r. */
export function selectRows(rows: Rows, keep: (row: number) => boolean) {
  const { capacity, start, first, end } = rows;
  const before = new Int32Array(capacity.length + 1);
  for (let r = 0; r < capacity.length; r++) before[r + 1] = before[r] + (keep(r) ? 1 : 0);
  const kept = new Int32Array(before[capacity.length]);
  for (let r = 0; r < capacity.length; r++) if (before[r + 1] > before[r]) kept[before[r]] = r;
  const selected = buildRows(
    start.length - 1,
    new Float64Array(kept.length).map((_, i) => capacity[kept[i]]),
    (e, add) => {
      for (let i = start[e]; i < start[e + 1]; i++) add(before[first[i]], before[end[i]], rows.units?.[i]);
    },
  );
  return { rows: selected, kept, before };
}

/** The same rows over some of the elements, renumbered in the order given. */
export function selectElements(rows: Rows, elements: ArrayLike<number>): Rows {
  const start = new Int32Array(elements.length + 1);
  for (let j = 0; j < elements.length; j++)
    start[j + 1] = start[j] + rows.start[elements[j] + 1] - rows.start[elements[j]];
  const first = new Int32Array(start[elements.length]);
  const end = new Int32Array(start[elements.length]);
  const units = rows.units && new Int32Array(first.length);
  for (let j = 0; j < elements.length; j++) {
    for (let i = start[j], from = rows.start[elements[j]]; i < start[j + 1]; i++, from++) {
      first[i] = rows.first[from];
      end[i] = rows.end[from];
      if (units) units[i] = rows.units?.[from] ?? 1;
    }
  }
  return { capacity: rows.capacity, start, first, end, units };
}

/** The rows that would overflow if each element had all of her `mass`. No other can bind. */
export function fillableRows(rows: Rows, mass: ArrayLike<number>) {
  const load = rowLoads(rows, mass);
  return selectRows(rows, (row) => load[row] > rows.capacity[row]);
}

/** Adds to `changes` by how much A·x changes at each row from the row before. */
export function addRunChanges({ start, first, end, units }: Rows, x: ArrayLike<number>, changes: Float64Array): void {
  for (let e = 0; e < x.length; e++) {
    for (let i = start[e]; i < start[e + 1]; i++) {
      const mass = units ? units[i] * x[e] : x[e];
      changes[first[i]] += mass;
      changes[end[i]] -= mass;
    }
  }
}

/** A·x: the mass in each row. */
export function rowLoads(rows: Rows, x: ArrayLike<number>): Float64Array {
  const count = rows.capacity.length;
  const load = new Float64Array(count + 1);
  addRunChanges(rows, x, load);
  for (let r = 1; r < count; r++) load[r] += load[r - 1];
  return load.subarray(0, count);
}

/** Writes Aᵀ·λ into `prices`, given the sums of λ over the first r rows. */
export function sumOverRuns({ start, first, end, units }: Rows, sums: Float64Array, prices: Float64Array): void {
  for (let e = 0; e < prices.length; e++) {
    let price = 0;
    for (let i = start[e]; i < start[e + 1]; i++) price += (units ? units[i] : 1) * (sums[end[i]] - sums[first[i]]);
    prices[e] = price;
  }
}

/** Aᵀ·λ: the sum of each element's row prices, which must not be negative. A run of one row is read exactly. */
export function elementPrices({ start, first, end, units }: Rows, duals: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(duals.length + 1);
  for (let r = 0; r < duals.length; r++) sum[r + 1] = sum[r] + duals[r];
  const prices = new Float64Array(start.length - 1);
  for (let e = 0; e < prices.length; e++) {
    for (let i = start[e]; i < start[e + 1]; i++) {
      prices[e] += (units ? units[i] : 1) * (end[i] - first[i] === 1 ? duals[first[i]] : sum[end[i]] - sum[first[i]]);
    }
  }
  return prices;
}

export function countNonzeros({ start, first, end }: Rows, element: number): number {
  let count = 0;
  for (let i = start[element]; i < start[element + 1]; i++) count += end[i] - first[i];
  return count;
}

/** Calls `visit` with each nonzero of an element's column. */
export function visitColumn(
  { start, first, end, units }: Rows,
  element: number,
  visit: (row: number, entry: number) => void,
): void {
  for (let i = start[element]; i < start[element + 1]; i++)
    for (let row = first[i]; row < end[i]; row++) visit(row, units ? units[i] : 1);
}

/** For each element, the factor ≤ 1 by which its most overloaded row must shrink to fit. */
export function shrinkFactors(rows: Rows, x: ArrayLike<number>): Float64Array {
  const { capacity, start, first, end } = rows;
  const fits = rowLoads(rows, x);
  for (let r = 0; r < fits.length; r++) fits[r] = fits[r] > capacity[r] ? capacity[r] / fits[r] : 1;
  const least = rangeMinima(fits);
  const factors = new Float64Array(x.length).fill(1);
  for (let e = 0; e < x.length; e++) {
    if (x[e] === 0) continue;
    for (let i = start[e]; i < start[e + 1]; i++) factors[e] = Math.min(factors[e], least(first[i], end[i]));
  }
  return factors;
}

/** The elements of each of the rows `from` to `to − 1`, in increasing order. */
export function rowMembers({ capacity, start, first, end }: Rows, from = 0, to = capacity.length): number[][] {
  const members = Array.from({ length: to - from }, (): number[] => []);
  for (let e = 0; e + 1 < start.length; e++) {
    for (let i = start[e]; i < start[e + 1]; i++)
      for (let row = Math.max(first[i], from); row < Math.min(end[i], to); row++) members[row - from].push(e);
  }
  return members;
}
