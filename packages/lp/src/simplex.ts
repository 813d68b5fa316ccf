import { costScale, type Demand, massAbove } from './demand';
import { formatCount, ProphetError } from './errors';
import { Lines, Program } from './program';
import { type Cut, countNonzeros, type Rows } from './rows';
import type { Pacer } from './work';

/** A way to solve the relaxation, which can go on from its last answer when rows are added. */
export interface Engine {
  /** Each element's mass and each row's price. Neither need be exactly feasible. */
  solve(): Promise<{ x: Float64Array; duals: Float64Array }>;
  addCuts(cuts: readonly Cut[]): void;
  dispose(): void;
}

/** What HiGHS can hold in the 2 GB that WebAssembly gives it. */
const MAX_NONZEROS = 25_000_000;

/** Definition 5 on HiGHS: a column for each outcome. */
export async function simplexEngine(rows: Rows, demand: Demand, pacer: Pacer): Promise<Engine> {
  const { start, value, probability } = demand;
  const size = start.length - 1;
  let nonzeros = 0;
  for (let e = 0; e < size; e++) {
    nonzeros += countNonzeros(rows, e) * (start[e + 1] - start[e]);
  }
  if (nonzeros > MAX_NONZEROS) {
    const limit = `${formatCount(nonzeros)} nonzeros, and the limit is ${formatCount(MAX_NONZEROS)}`;
    throw new ProphetError('too-large', `The relaxation has ${limit}. Price a shorter horizon.`);
  }
  const { unit, ceiling } = costScale(demand);

  const capacities = new Lines();
  for (const capacity of rows.capacity) capacities.closeRow(capacity);
  const columns = new Lines();
  for (let e = 0; e < size; e++) {
    for (let k = start[e]; k < start[e + 1]; k++) {
      for (let i = rows.start[e]; i < rows.start[e + 1]; i++)
        for (let r = rows.first[i]; r < rows.end[i]; r++) columns.put(r);
      columns.closeColumn(Math.min(value[k], ceiling) / unit, probability[k]);
    }
  }
  const program = await Program.create();
  program.addRows(capacities);
  program.addColumns(columns);

  return {
    async solve() {
      const { primal, duals } = await program.solve(pacer, 'Solving the relaxation');
      const x = new Float64Array(size);
      for (let e = 0; e < size; e++) {
        for (let k = start[e]; k < start[e + 1]; k++) x[e] += Math.min(Math.max(primal[k], 0), probability[k]);
        // The solver may overlook a probability below its tolerance.
        x[e] = Math.max(x[e], massAbove(demand, e, ceiling));
      }
      return { x, duals: duals.map((dual) => Math.max(dual, 0) * unit) };
    },
    addCuts(cuts) {
      const lines = new Lines();
      for (const { members, capacity } of cuts) {
        for (const e of members) for (let k = start[e]; k < start[e + 1]; k++) lines.put(k);
        lines.closeRow(capacity);
      }
      program.addRows(lines);
    },
    dispose: () => program.dispose(),
  };
}
