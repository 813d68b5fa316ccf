import { type Cut, type Rows, withCuts } from '@prophet/lp/internal/model';
import { Program, SparseMatrix } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { favourites, type Grant, keyOf } from './grant';

/** The configuration LP on the columns found so far. */
export interface Master {
  /** Adds a column unless it is there, and says whether it was new. */
  add(grant: Grant): boolean;
  addCuts(cuts: readonly Cut[]): void;
  /** The columns with their masses, and the row prices. Neither need be exactly feasible. */
  solve(): Promise<{ grants: readonly Grant[]; masses: ArrayLike<number>; duals: Float64Array }>;
  dispose(): void;
}

/** The master on HiGHS: a row for each valuation, then the rows of the items. */
export async function simplexMaster(model: AuctionModel, start: Rows, pacer: Pacer): Promise<Master> {
  const { unit } = favourites(model);
  const base = model.probability.length;
  const program = await Program.create();
  const limits = new SparseMatrix();
  for (const limit of [...model.probability, ...start.capacity]) limits.closeRow(limit);
  program.addRows(limits);
  const grants: Grant[] = [];
  const known = new Set<string>();
  let rows = start;

  function flush(): void {
    const columns = new SparseMatrix();
    for (const grant of grants.slice(program.columns)) {
      const counts = new Map([[grant.valuation, 1]]);
      for (const item of grant.items) {
        for (let i = rows.start[item]; i < rows.start[item + 1]; i++) {
          for (let row = base + rows.first[i]; row < base + rows.end[i]; row++)
            counts.set(row, (counts.get(row) ?? 0) + 1);
        }
      }
      for (const [row, count] of counts) columns.put(row, count);
      columns.closeColumn(grant.worth / unit, Infinity);
    }
    program.addColumns(columns);
  }

  return {
    add: (grant) => known.size < known.add(keyOf(grant)).size && grants.push(grant) > 0,
    addCuts(cuts) {
      flush();
      const lines = new SparseMatrix();
      for (const { members, capacity } of cuts) {
        const inCut = new Set(members);
        grants.forEach((grant, column) => {
          const count = grant.items.filter((item) => inCut.has(item)).length;
          if (count > 0) lines.put(column, count);
        });
        lines.closeRow(capacity);
      }
      program.addRows(lines);
      rows = withCuts(rows, cuts);
    },
    async solve() {
      flush();
      const { primal, duals } = await program.solve(pacer, 'Planning the auction');
      return { grants: [...grants], masses: primal, duals: duals.slice(base).map((dual) => Math.max(dual, 0) * unit) };
    },
    dispose: () => program.dispose(),
  };
}
