import type { Highs, InterruptCallbackEvent, Model } from 'highs';
import { ProphetError } from '../base/errors';
import type { Pacer } from '../base/work';
import { discardSolver, loadSolver } from './highs';

/** Sparse rows or columns, built one at a time: `put` the entries of a line, then `close` it. */
export class SparseMatrix {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];
  readonly upper: number[] = [];
  readonly lower: number[] = [];
  readonly cost: number[] = [];

  get count(): number {
    return this.upper.length;
  }

  put(index: number, value = 1): void {
    this.indices.push(index);
    this.values.push(value);
  }

  /** Ends a row: lower ≤ its sum ≤ upper. */
  closeRow(upper: number, lower = -Infinity): void {
    this.starts.push(this.indices.length);
    this.upper.push(upper);
    this.lower.push(lower);
  }

  /** Ends a column, whose variable lies between 0 and `upper`. */
  closeColumn(cost: number, upper: number): void {
    this.closeRow(upper, 0);
    this.cost.push(cost);
  }
}

export interface IntegerSolution {
  /** The best solution found, if there was one. */
  readonly primal?: Float64Array;
  /** No solution is worth more. */
  readonly bound: number;
}

/**
 * The simplex method pauses after this many steps, so that it can be cancelled at the same points in every run.
 * Fewer answer an abort sooner, and each pause costs a new factorisation.
 */
const STEPS_PER_SLICE = 2000;
/** How long an integer search first runs before it lets an abort in. Longer wastes less, and answers later. */
const FIRST_ATTEMPT_MS = 400;
/** How far HiGHS may miss a limit, an optimum or a whole number. It accepts little less, and more would blur rare values. */
export const TOLERANCE = 1e-9;
const UNLIMITED = 2 ** 31 - 1;
/** HiGHS's status for a solution that is feasible. */
const FEASIBLE = 2;

/** A maximisation on a warm HiGHS model. Costs should be scaled to about 1. Dispose of it after use. */
export class Program {
  rows = 0;
  columns = 0;
  /** The simplex steps taken so far. */
  steps = 0;
  private broken = false;
  /** The linear program's solution, while no row or column has been added since. An integer search starts from it. */
  private hint?: Float64Array;

  private constructor(
    private readonly highs: Highs,
    private readonly model: Model,
  ) {}

  static async create(): Promise<Program> {
    const highs = await loadSolver();
    const model = highs.createModel();
    model.options.set({
      output_flag: false,
      primal_feasibility_tolerance: TOLERANCE,
      dual_feasibility_tolerance: TOLERANCE,
    });
    model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
    return new Program(highs, model);
  }

  private call<T>(action: (model: Model) => T): T {
    try {
      return action(this.model);
    } catch (cause) {
      this.broken = true;
      discardSolver();
      if (/memory|alloc|abort|out of bounds/i.test(String(cause))) {
        const cure = 'Allow a gap above 0, or price a shorter horizon.';
        throw new ProphetError('too-large', `The solver ran out of its 2 GB of memory. ${cure}`, { cause });
      }
      throw new ProphetError('solver', `The solver failed: ${cause}`, { cause });
    }
  }

  private static pack(
    { lower, upper, starts, indices, values }: SparseMatrix,
    format: 'csr' | 'csc',
    numRows: number,
    numCols: number,
  ) {
    const entries = {
      starts: Int32Array.from(starts),
      indices: Int32Array.from(indices),
      values: Float64Array.from(values),
    };
    return {
      lower: Float64Array.from(lower),
      upper: Float64Array.from(upper),
      matrix: { format, numRows, numCols, ...entries },
    };
  }

  addRows(rows: SparseMatrix): void {
    if (rows.count === 0) return;
    this.call((model) => model.addRows(Program.pack(rows, 'csr', rows.count, this.columns)));
    this.hint = undefined;
    this.rows += rows.count;
  }

  addColumns(columns: SparseMatrix): void {
    if (columns.count === 0) return;
    const cost = Float64Array.from(columns.cost);
    this.call((model) => model.addCols({ cost, ...Program.pack(columns, 'csc', this.rows, cost.length) }));
    this.hint = undefined;
    this.columns += columns.count;
  }

  /** Solves the linear program from the last basis. The answer is only as exact as the solver's tolerances. */
  async solve(pacer: Pacer, stage: string): Promise<{ primal: Float64Array; duals: Float64Array }> {
    if (this.columns === 0) return { primal: new Float64Array(), duals: new Float64Array(this.rows) };
    const { optimal, iterationLimit, unknown } = this.highs.constants.modelStatus;
    this.model.options.set({ presolve: 'off', simplex_iteration_limit: STEPS_PER_SLICE });
    for (;;) {
      const status = this.call((model) => model.run().modelStatus);
      this.steps += Number(this.model.info.get('simplex_iteration_count'));
      if (pacer.due) await pacer.pause(stage);
      // "Unknown" is an answer just outside the tolerances, which the caller's repair and dual bound allow for.
      if (status === optimal || status === unknown) break;
      if (status !== iterationLimit) throw new ProphetError('solver', `The solver stopped with status ${status}.`);
    }
    const { colValue, rowDual } = this.model.getSolution();
    this.hint = colValue;
    return { primal: colValue, duals: rowDual };
  }

  /**
   * Solves with the first `integers` columns whole, visiting at most `nodes` nodes of the search tree.
   *
   * An abort arrives as an event, and HiGHS can neither wait for one nor resume a search. So where there is a signal,
   * the search is stopped now and then, and begun again with twice the time. Every attempt starts from the same state,
   * so the one that ends gives the same answer on any machine.
   */
  async solveInteger(integers: number, pacer: Pacer, stage: string, nodes = UNLIMITED): Promise<IntegerSolution> {
    if (integers === 0) return { primal: new Float64Array(this.columns), bound: 0 };
    this.call((model) => {
      const types = new Int32Array(integers).fill(this.highs.constants.variableType.integer);
      model.changeColsIntegrality({ kind: 'range', from: 0, to: integers - 1 }, types);
      model.options.set({ presolve: 'on', simplex_iteration_limit: UNLIMITED, mip_max_nodes: nodes });
      model.options.set({ mip_rel_gap: 0, mip_abs_gap: TOLERANCE, mip_feasibility_tolerance: TOLERANCE });
    });
    for (let time = pacer.abortable ? FIRST_ATTEMPT_MS : Infinity; ; time *= 2) {
      const solution = this.attemptSearch(time, () => pacer.tick(stage));
      if (solution) return solution;
      await pacer.pause(stage);
    }
  }

  /** Searches afresh. There is no answer if `time` runs out. What `tick` throws stops it too. */
  private attemptSearch(time: number, tick: () => void): IntegerSolution | undefined {
    const deadline = performance.now() + time;
    const thrown: unknown[] = [];
    let stopped = false;
    const checkpoint = (event: InterruptCallbackEvent): undefined => {
      try {
        if (!stopped) tick();
      } catch (reason) {
        thrown.push(reason);
      }
      stopped = thrown.length > 0 || performance.now() > deadline;
      if (stopped) event.interrupt();
    };
    const solution = this.call((model) => {
      model.clearSolver();
      if (this.hint) model.setSolution({ colValue: this.hint });
      model.run({ [this.highs.constants.callbackType.mipInterrupt]: checkpoint });
      const found = model.info.get('primal_solution_status') === FEASIBLE;
      const primal = found ? model.getSolution().colValue : undefined;
      return { primal, bound: Number(model.info.get('mip_dual_bound')) };
    });
    if (thrown.length > 0) throw thrown[0];
    return stopped ? undefined : solution;
  }

  dispose(): void {
    if (!this.broken) this.model.dispose();
  }
}
