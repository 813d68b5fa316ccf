// Rows as HiGHS sees them. Listed, a run has a nonzero in each of its rows. When that is too many, each row gets a
// slack, which makes it an equation, and the row before is subtracted from it. A run then has two nonzeros, +1 at its
// first row and −1 past its last. The price of row i is the dual of equation i less that of equation i + 1.

import { countNonzeros, type Rows, visitColumn } from '../model/rows';
import { SparseMatrix } from './program';

/**
 * Rows are subtracted only past this many nonzeros, and only when that leaves under this share of them. Equations save
 * memory, but each costs the simplex method a step, which a listed row that is not full does not.
 */
const MOST_LISTED = 1_000_000;
const WORTHWHILE = 0.5;

/** Rows that entered a program together, as its rows from `offset` on. */
export class RowBlock {
  private readonly differenced: boolean;

  /** `elements` has the element of each column that the program has so far. */
  constructor(
    private readonly rows: Rows,
    /** Each row's number among all the rows of the relaxation. */
    readonly numbers: Int32Array,
    readonly offset: number,
    elements: readonly number[],
  ) {
    const listed = elements.reduce((sum, e) => sum + countNonzeros(rows, e), 0);
    const differenced = elements.reduce((sum, e) => sum + this.runEnds(e), 2 * numbers.length);
    this.differenced = listed > MOST_LISTED && differenced < WORTHWHILE * listed;
  }

  private runEnds(element: number): number {
    return 2 * (this.rows.start[element + 1] - this.rows.start[element]);
  }

  /** The most nonzeros that a column of this element has here. */
  nonzeros(element: number): number {
    return this.differenced ? this.runEnds(element) : countNonzeros(this.rows, element);
  }

  /** Calls `visit` with each nonzero of an element's column, and its row within the block. */
  entries(element: number, visit: (row: number, value: number) => void): void {
    const { start, first, end, units } = this.rows;
    if (!this.differenced) {
      visitColumn(this.rows, element, visit);
      return;
    }
    // One run may begin where another ends.
    const changes = new Map<number, number>();
    for (let i = start[element]; i < start[element + 1]; i++) {
      changes.set(first[i], (changes.get(first[i]) ?? 0) + (units?.[i] ?? 1));
      changes.set(end[i], (changes.get(end[i]) ?? 0) - (units?.[i] ?? 1));
    }
    for (const [row, value] of changes) if (value !== 0 && row < this.numbers.length) visit(row, value);
  }

  /** A row's upper and lower limit, when the rows' loads may be at most `free`. */
  limits(free: Float64Array, row: number): [number, number] {
    if (!this.differenced) return [free[row], -Infinity];
    const change = free[row] - (free[row - 1] ?? 0);
    return [change, change];
  }

  /** The columns that equations need. Listed rows need none. */
  slacks(): SparseMatrix {
    const columns = new SparseMatrix();
    for (let row = 0; this.differenced && row < this.numbers.length; row++) {
      columns.put(this.offset + row);
      if (row + 1 < this.numbers.length) columns.put(this.offset + row + 1, -1);
      columns.closeColumn(0, Infinity);
    }
    return columns;
  }

  /** A row's price, from the duals of the whole program. */
  price(duals: Float64Array, row: number): number {
    const next = this.differenced && row + 1 < this.numbers.length ? duals[this.offset + row + 1] : 0;
    return Math.max(duals[this.offset + row] - next, 0);
  }
}
