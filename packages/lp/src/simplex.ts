// Definition 5 on HiGHS, with a column for each outcome. Given a feasible point near the optimum, it sifts: the model
// starts with only the rows that are nearly full and the outcomes whose value is near their price, and the others are
// held at their bounds. Whatever the solution shows to be wrongly left out is added, until nothing is.
import { costScale, type Demand, massAbove } from './demand';
import type { Engine, Iterate } from './engine';
import { formatCount, ProphetError } from './errors';
import { Program, SparseMatrix } from './program';
import { type Cut, countNonzeros, elementPrices, type Rows, rowLoads, selectRows, withCuts } from './rows';
import type { Pacer } from './work';

/** What HiGHS can hold in the 2 GB that WebAssembly gives it. */
const MAX_NONZEROS = 20_000_000;
const NEAR_PRICE = 0.02;
const NEAR_FULL = 0.02;
const TOLERANCE = 1e-9;

class Simplex implements Engine {
  readonly exact = true;
  /** The model's columns and rows: their elements and outcomes, and their numbers among `rows`. */
  private readonly elements: number[] = [];
  private readonly outcomes: number[] = [];
  private readonly modelRows: number[] = [];
  private readonly rowNumber = new Map<number, number>();
  private readonly inModel: Uint8Array;
  /** 1 for an outcome that starts as taken whole. Its column, if it gets one, gives it back. */
  private readonly taken: Uint8Array;
  private readonly takenMass: Float64Array;
  private readonly scale: ReturnType<typeof costScale>;
  private nonzeros = 0;

  constructor(
    private readonly program: Program,
    private rows: Rows,
    private readonly demand: Demand,
    private readonly pacer: Pacer,
  ) {
    this.inModel = new Uint8Array(demand.value.length);
    this.taken = new Uint8Array(demand.value.length);
    this.takenMass = new Float64Array(demand.start.length - 1);
    this.scale = costScale(demand);
  }

  start(near?: Iterate): void {
    const { rows, demand } = this;
    const prices = near && elementPrices(rows, near.duals);
    const load = near && rowLoads(rows, near.x);
    const open = new Uint8Array(demand.value.length).fill(1);
    for (let e = 0; near && prices && e < prices.length; e++) {
      for (let k = demand.start[e], filled = 0; k < demand.start[e + 1]; filled += demand.probability[k++]) {
        const isTaken =
          near.x[e] >= filled + (1 - 1e-3) * demand.probability[k] && demand.value[k] > (1 + NEAR_PRICE) * prices[e];
        if (isTaken || (near.x[e] <= filled && demand.value[k] < (1 - NEAR_PRICE) * prices[e])) open[k] = 0;
        if (isTaken) this.taken[k] = 1;
        if (isTaken) this.takenMass[e] += demand.probability[k];
      }
    }
    // What is held must fit by itself, or the model would have no solution.
    const held = rowLoads(rows, this.takenMass);
    const overfull = elementPrices(
      rows,
      held.map((mass, r) => (mass > rows.capacity[r] ? 1 : 0)),
    );
    this.addColumns((k, e) => open[k] === 1 || (this.taken[k] === 1 && overfull[e] > 0));
    this.addRows((r) => !load || load[r] >= rows.capacity[r] - NEAR_FULL);
  }

  private count(nonzeros: number): void {
    this.nonzeros += nonzeros;
    if (this.nonzeros <= MAX_NONZEROS) return;
    throw new ProphetError(
      'too-large',
      `The exact relaxation needs more than ${formatCount(MAX_NONZEROS)} nonzeros. Allow a larger gap, or price a shorter horizon.`,
    );
  }

  /** Calls `visit` with each of the given columns and each row that it is in, as a position in `among.kept`. */
  private entries(among: Rows, firstColumn: number, visit: (column: number, row: number) => void): void {
    const runs = this.elements.slice(firstColumn);
    this.count(runs.reduce((sum, e) => sum + countNonzeros(among, e), 0));
    runs.forEach((e, j) => {
      for (let i = among.start[e]; i < among.start[e + 1]; i++)
        for (let row = among.first[i]; row < among.end[i]; row++) visit(firstColumn + j, row);
    });
  }

  private sign(column: number): number {
    return this.taken[this.outcomes[column]] ? -1 : 1;
  }

  private addColumns(wanted: (outcome: number, element: number) => boolean): number {
    const { start, value, probability } = this.demand;
    const first = this.outcomes.length;
    for (let e = 0; e + 1 < start.length; e++) {
      for (let k = start[e]; k < start[e + 1]; k++) {
        if (this.inModel[k] || !wanted(k, e)) continue;
        this.inModel[k] = 1;
        this.outcomes.push(k);
        this.elements.push(e);
      }
    }
    if (first === this.outcomes.length) return 0;
    const { rows, kept } = selectRows(this.rows, (r) => this.rowNumber.has(r));
    const lists = this.outcomes.slice(first).map((): number[] => []);
    this.entries(rows, first, (column, row) => lists[column - first].push(this.rowNumber.get(kept[row]) as number));
    const lines = new SparseMatrix();
    lists.forEach((list, j) => {
      const [k, sign] = [this.outcomes[first + j], this.sign(first + j)];
      for (const row of list) lines.put(row, sign);
      lines.closeColumn((sign * Math.min(value[k], this.scale.ceiling)) / this.scale.unit, probability[k]);
    });
    this.program.addColumns(lines);
    return lines.count;
  }

  private addRows(wanted: (row: number) => boolean): number {
    const { rows, kept } = selectRows(this.rows, (r) => !this.rowNumber.has(r) && wanted(r));
    const held = rowLoads(rows, this.takenMass);
    const lists = Array.from(kept, (): number[] => []);
    this.entries(rows, 0, (column, row) => lists[row].push(column));
    const lines = new SparseMatrix();
    lists.forEach((list, i) => {
      for (const column of list) lines.put(column, this.sign(column));
      const room = rows.capacity[i] - held[i];
      lines.closeRow(room < 0 && room >= -TOLERANCE ? 0 : room);
      this.rowNumber.set(kept[i], this.modelRows.push(kept[i]) - 1);
    });
    this.program.addRows(lines);
    return lines.count;
  }

  async solve(): Promise<Iterate> {
    const { demand, scale } = this;
    for (;;) {
      const { rows } = this;
      const solution = await this.program.solve(this.pacer, 'Solving the relaxation');
      const x = this.takenMass.slice();
      this.outcomes.forEach((k, column) => {
        x[this.elements[column]] +=
          this.sign(column) * Math.min(Math.max(solution.primal[column], 0), demand.probability[k]);
      });
      const duals = new Float64Array(rows.capacity.length);
      for (const [i, r] of this.modelRows.entries()) duals[r] = Math.max(solution.duals[i], 0) * scale.unit;

      const [load, prices] = [rowLoads(rows, x), elementPrices(rows, duals)];
      const misplaced = (k: number, e: number) =>
        (this.taken[k] ? -1 : 1) * (demand.value[k] - prices[e]) > TOLERANCE * scale.unit;
      if (this.addRows((r) => load[r] > rows.capacity[r] + TOLERANCE) + this.addColumns(misplaced) > 0) continue;
      // The solver may overlook a probability below its tolerance.
      return { x: x.map((mass, e) => Math.max(mass, massAbove(demand, e, scale.ceiling))), duals };
    }
  }

  addCuts(cuts: readonly Cut[]): void {
    const first = this.rows.capacity.length;
    this.rows = withCuts(this.rows, cuts);
    const touched = new Set(cuts.flatMap(({ members }) => members));
    this.addColumns((k, e) => this.taken[k] === 1 && touched.has(e));
    this.addRows((r) => r >= first);
  }

  dispose(): void {
    this.program.dispose();
  }
}

export async function simplexEngine(rows: Rows, demand: Demand, pacer: Pacer, near?: Iterate): Promise<Engine> {
  const simplex = new Simplex(await Program.create(), rows, demand, pacer);
  try {
    simplex.start(near);
    return simplex;
  } catch (error) {
    simplex.dispose();
    throw error;
  }
}
