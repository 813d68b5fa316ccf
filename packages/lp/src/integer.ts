import { independentSet } from '@prophet/matroid';
import type { Constraints } from './constraints';
import { knownRows } from './constraints';
import { Program, SparseMatrix } from './program';
import { buildRows, type Cut, type Rows, rowLoads, rowMembers, selectRows, withCuts } from './rows';
import { Separator } from './separator';
import type { Pacer } from './work';

export interface PackingModel {
  /** The elements that may be chosen. They are the first columns. */
  readonly elements: readonly number[];
  /** All the columns, without entries. The first `integers` of them are 0 or 1. */
  readonly columns: SparseMatrix;
  readonly integers: number;
  /** Rows besides those of the constraints. */
  readonly rows: SparseMatrix;
}

export interface Packed {
  /** The best solution found, whose elements are feasible together. */
  readonly primal?: Float64Array;
  /** No solution is worth more. */
  readonly bound: number;
}

/** The rows that can bind among some of the elements, with those renumbered in order. */
function rowsAmong(all: Rows, elements: readonly number[]): Rows {
  const rows = buildRows(elements.length, all.capacity, (i, add) => {
    for (let run = all.start[elements[i]]; run < all.start[elements[i] + 1]; run++) add(all.first[run], all.end[run]);
  });
  const members = rowLoads(rows, new Uint8Array(elements.length).fill(1));
  return selectRows(rows, (row) => members[row] > rows.capacity[row]).rows;
}

function listRows(rows: Rows): SparseMatrix {
  const lines = new SparseMatrix();
  rowMembers(rows).forEach((list, row) => {
    for (const e of list) lines.put(e);
    lines.closeRow(rows.capacity[row]);
  });
  return lines;
}

export interface PackingLimits {
  /** The most nodes in one search, and the most searches. Without them the answer is exact. */
  readonly nodes?: number;
  readonly searches?: number;
  readonly stage?: string;
}

const ROUNDS_OF_CUTS = 30;

/**
 * Solves a 0/1 program over feasible sets of elements. The linear program comes first, since its answer is often
 * whole. A matroid's rows are added when a solution breaks them, and are kept in `cuts` for later calls.
 */
export async function solvePacking(
  constraints: Constraints,
  model: PackingModel,
  cuts: Cut[],
  pacer: Pacer,
  limits: PackingLimits = {},
): Promise<Packed> {
  const { elements, columns, integers } = model;
  const { nodes, searches = Infinity, stage = 'Choosing in hindsight' } = limits;
  const among = (rows: Rows) => listRows(rowsAmong(rows, elements));
  const program = await Program.create();
  const noRows = buildRows(constraints.size, new Float64Array(), () => {});
  const separator = new Separator(constraints, pacer);

  /** Adds the rank rows that a solution breaks, and says whether there were any. */
  function cutOff(primal: Float64Array): boolean {
    const x = new Float64Array(constraints.size);
    for (const [i, e] of elements.entries()) x[e] = primal[i] > 1e-6 ? Math.min(primal[i], 1) : 0;
    const fresh = separator.fresh(separator.rankRows(x).filter(({ excess }) => excess > 1e-3));
    cuts.push(...fresh);
    program.addRows(among(withCuts(noRows, fresh)));
    return fresh.length > 0;
  }

  try {
    program.addColumns(columns);
    program.addRows(model.rows);
    program.addRows(among(withCuts(knownRows(constraints), cuts)));
    for (let round = 0; round < ROUNDS_OF_CUTS; round++) {
      const { primal } = await program.solve(pacer, stage);
      if (cutOff(primal)) continue;
      if (!primal.subarray(0, integers).every((value) => Math.abs(value - Math.round(value)) < 1e-7)) break;
      return { primal, bound: primal.reduce((sum, value, j) => sum + value * columns.cost[j], 0) };
    }
    for (let search = 1; ; search++) {
      const { primal, bound } = program.solveInteger(integers, nodes);
      if (!primal || !cutOff(primal)) return { primal, bound };
      if (search >= searches) {
        // The bound holds without the missing rows, and the solution fits once it is trimmed.
        const independent = independentSet(constraints.matroid);
        return {
          primal: primal.map((value, j) =>
            j < elements.length && value > 0.5 && !independent.add(elements[j]) ? 0 : value,
          ),
          bound,
        };
      }
      if (pacer.due) await pacer.pause(stage);
    }
  } finally {
    program.dispose();
  }
}
