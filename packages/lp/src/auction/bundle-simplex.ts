import type { Pacer } from '../base/work';
import type { Rows } from '../model/rows';
import { visitColumn, withCuts } from '../model/rows';
import { Program, SparseMatrix } from '../solvers/program';
import type { Assignment, BundleDemand, Master } from './bundles';
import { keyOf } from './bundles';

/** The master on HiGHS: a row for each valuation, then the rows of the items. */
export async function simplexMaster({ probability, unit }: BundleDemand, start: Rows, pacer: Pacer): Promise<Master> {
  const base = probability.length;
  const program = await Program.create();
  const limits = new SparseMatrix();
  for (const limit of [...probability, ...start.capacity]) limits.closeRow(limit);
  program.addRows(limits);
  const assignments: Assignment[] = [];
  const known = new Set<string>();
  let rows = start;

  function flush(): void {
    const columns = new SparseMatrix();
    for (const assignment of assignments.slice(program.columns)) {
      const counts = new Map([[assignment.valuation, 1]]);
      for (const item of assignment.items)
        visitColumn(rows, item, (row, entry) => counts.set(base + row, (counts.get(base + row) ?? 0) + entry));
      for (const [row, count] of counts) columns.put(row, count);
      columns.closeColumn(assignment.worth / unit, Infinity);
    }
    program.addColumns(columns);
  }

  return {
    add(assignment) {
      const key = keyOf(assignment);
      if (known.has(key)) return false;
      known.add(key);
      assignments.push(assignment);
      return true;
    },
    addCuts(cuts) {
      flush();
      const lines = new SparseMatrix();
      for (const { members, capacity } of cuts) {
        const inCut = new Set(members);
        assignments.forEach((assignment, column) => {
          const count = assignment.items.filter((item) => inCut.has(item)).length;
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
      return {
        assignments: [...assignments],
        masses: primal,
        duals: duals.slice(base).map((dual) => Math.max(dual, 0) * unit),
      };
    },
    dispose: () => program.dispose(),
  };
}
