// Definition 5 on HiGHS, with a column for each outcome. Given a feasible point near the optimum, it sifts: the model
// starts with only the rows that are nearly full and the outcomes whose value is near their price, and the others are
// held at their bounds. Whatever the solution shows to be wrongly left out is added, until nothing is.

import { formatCount, ProphetError } from '../base/errors';
import type { Pacer } from '../base/work';
import { costScale, type Demand, massAbove } from '../model/demand';
import { type Cut, elementPrices, type Rows, rowLoads, selectRows, withCuts } from '../model/rows';
import type { Engine, Iterate } from './engine';
import { Program, SparseMatrix, TOLERANCE } from './program';
import { RowBlock } from './row-block';

/** More never fits in the 2 GB that WebAssembly gives HiGHS, so it is refused before it is built. */
const MAX_NONZEROS = 20_000_000;
/**
 * The model starts with the values within this share of their price, the rows within this mass of full, and the
 * outcomes of which more than this share is left. Wider margins make it larger, and narrower ones add rounds.
 */
const NEAR_PRICE = 0.02;
const NEAR_FULL = 0.02;
const NEAR_WHOLE = 1e-3;

/** A column of the program that stands for an outcome. The others are slacks. */
interface Column {
  readonly index: number;
  readonly element: number;
  readonly outcome: number;
  /** −1 if it gives back an outcome that starts as taken. */
  readonly sign: number;
}

class Simplex implements Engine {
  private readonly columns: Column[] = [];
  private readonly blocks: RowBlock[] = [];
  private readonly rowsInModel = new Set<number>();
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
          near.x[e] >= filled + (1 - NEAR_WHOLE) * demand.probability[k] &&
          demand.value[k] > (1 + NEAR_PRICE) * prices[e];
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

  private addColumns(wanted: (outcome: number, element: number) => boolean): number {
    const { start, value, probability } = this.demand;
    const added: Column[] = [];
    for (let element = 0; element + 1 < start.length; element++) {
      for (let outcome = start[element]; outcome < start[element + 1]; outcome++) {
        if (this.inModel[outcome] || !wanted(outcome, element)) continue;
        this.inModel[outcome] = 1;
        added.push({
          index: this.program.columns + added.length,
          element,
          outcome,
          sign: this.taken[outcome] ? -1 : 1,
        });
        for (const block of this.blocks) this.count(block.nonzeros(element));
      }
    }
    const lines = new SparseMatrix();
    for (const column of added) {
      const { element, outcome, sign } = column;
      for (const block of this.blocks)
        block.entries(element, (row, entry) => lines.put(block.offset + row, sign * entry));
      lines.closeColumn((sign * Math.min(value[outcome], this.scale.ceiling)) / this.scale.unit, probability[outcome]);
      this.columns.push(column);
    }
    this.program.addColumns(lines);
    return added.length;
  }

  private addRows(wanted: (row: number) => boolean): number {
    const { rows, kept } = selectRows(this.rows, (r) => !this.rowsInModel.has(r) && wanted(r));
    if (kept.length === 0) return 0;
    const elements = this.columns.map(({ element }) => element);
    const block = new RowBlock(rows, kept, this.program.rows, elements);
    this.count(elements.reduce((sum, element) => sum + block.nonzeros(element), 0));
    this.blocks.push(block);
    for (const row of kept) this.rowsInModel.add(row);

    const free = rowLoads(rows, this.takenMass)
      .map((held, row) => rows.capacity[row] - held)
      .map((left) => (left < 0 && left >= -TOLERANCE ? 0 : left));
    // Each row's columns, each followed by its entry.
    const lists = Array.from(kept, (): number[] => []);
    for (const { index, element, sign } of this.columns)
      block.entries(element, (row, entry) => lists[row].push(index, sign * entry));
    const lines = new SparseMatrix();
    lists.forEach((list, row) => {
      for (let i = 0; i < list.length; i += 2) lines.put(list[i], list[i + 1]);
      lines.closeRow(...block.limits(free, row));
    });
    this.program.addRows(lines);
    this.program.addColumns(block.slacks());
    return kept.length;
  }

  /** The optimum of the model as it stands, over all the elements and rows. */
  private async solveModel(): Promise<Iterate> {
    const solution = await this.program.solve(this.pacer, 'Solving the relaxation');
    const x = this.takenMass.slice();
    for (const { index, element, outcome, sign } of this.columns)
      x[element] += sign * Math.min(Math.max(solution.primal[index], 0), this.demand.probability[outcome]);
    const duals = new Float64Array(this.rows.capacity.length);
    for (const block of this.blocks)
      for (const [row, number] of block.numbers.entries())
        duals[number] = block.price(solution.duals, row) * this.scale.unit;
    return { x, duals };
  }

  async solve(): Promise<Iterate> {
    const { rows, demand, scale } = this;
    for (;;) {
      const { x, duals } = await this.solveModel();
      const load = rowLoads(rows, x);
      const prices = elementPrices(rows, duals);
      const newRows = this.addRows((r) => load[r] > rows.capacity[r] + TOLERANCE);
      const newColumns = this.addColumns(
        (k, e) => (this.taken[k] ? -1 : 1) * (demand.value[k] - prices[e]) > TOLERANCE * scale.unit,
      );
      if (newRows + newColumns > 0) continue;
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

export async function simplexEngine(rows: Rows, demand: Demand, pacer: Pacer, near?: Iterate): Promise<Simplex> {
  const simplex = new Simplex(await Program.create(), rows, demand, pacer);
  try {
    simplex.start(near);
    return simplex;
  } catch (error) {
    simplex.dispose();
    throw error;
  }
}
