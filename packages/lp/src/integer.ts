import { closure, independentSet } from '@prophet/matroid';
import type { Constraints } from './constraints';
import { Lines, Program } from './program';
import { buildRows, type Cut, type Rows, rowLoads, selectRows, withCuts } from './rows';
import { inMatroid } from './separator';
import type { Pacer } from './work';

export interface PackingModel {
  /** The elements that may be chosen. They are the first columns. */
  readonly elements: readonly number[];
  /** All the columns, without entries. The first `integers` of them are 0 or 1. */
  readonly columns: Lines;
  readonly integers: number;
  /** Rows besides those of the constraints. */
  readonly rows: Lines;
}

export interface Packed {
  /** The best solution found, whose elements are feasible together. */
  readonly primal?: Float64Array;
  /** No solution is worth more. */
  readonly bound: number;
}

/** The rows that can bind among some of the elements, with those renumbered in order. */
export function rowsAmong(all: Rows, elements: readonly number[]): Rows {
  const rows = buildRows(elements.length, all.capacity, (i, add) => {
    for (let run = all.start[elements[i]]; run < all.start[elements[i] + 1]; run++) add(all.first[run], all.end[run]);
  });
  const members = rowLoads(rows, new Uint8Array(elements.length).fill(1));
  return selectRows(rows, (row) => members[row] > rows.capacity[row]).rows;
}

function listRows({ capacity, start, first, end }: Rows): Lines {
  const members = Array.from(capacity, (): number[] => []);
  for (let e = 0; e + 1 < start.length; e++) {
    for (let i = start[e]; i < start[e + 1]; i++) for (let row = first[i]; row < end[i]; row++) members[row].push(e);
  }
  const lines = new Lines();
  members.forEach((list, row) => {
    for (const e of list) lines.put(e);
    lines.closeRow(capacity[row]);
  });
  return lines;
}

/** A rank row for each circuit that the chosen elements close. */
function circuitRows({ matroid }: Constraints, chosen: readonly number[]): Cut[] {
  if (matroid.forest) return [];
  const independent = independentSet(matroid);
  const circuits = chosen.filter((e) => !independent.add(e)).map((e) => independent.circuit(e) ?? [e]);
  const sets = circuits.length > 1 ? [...circuits, chosen] : circuits;
  return sets.map((set) => ({ members: closure(matroid, set), capacity: matroid.rank(set) }));
}

/**
 * Solves a 0/1 program over feasible sets of elements. The linear program comes first, since its answer is often
 * whole. A matroid's rows are added when a solution breaks them, and are kept in `cuts` for later calls.
 */
export async function solvePacking(
  constraints: Constraints,
  model: PackingModel,
  cuts: Cut[],
  pacer: Pacer,
  limits: { nodes?: number; gap?: number } = {},
): Promise<Packed> {
  const { elements, columns, integers } = model;
  const among = (rows: Rows) => listRows(rowsAmong(rows, elements));
  const program = await Program.create();
  try {
    program.addColumns(columns);
    program.addRows(model.rows);
    program.addRows(among(withCuts(constraints.rows, cuts)));
    const noRows = buildRows(constraints.size, new Float64Array(), () => {});
    for (let whole = true; ; ) {
      const relaxed: Float64Array | undefined = whole
        ? (await program.solve(pacer, 'Choosing in hindsight')).primal
        : undefined;
      whole = relaxed?.subarray(0, integers).every((value) => Math.abs(value - Math.round(value)) < 1e-7) ?? false;
      const { primal, bound } =
        whole && relaxed
          ? { primal: relaxed, bound: relaxed.reduce((sum, value, j) => sum + value * columns.cost[j], 0) }
          : program.solveInteger(integers, limits);
      const broken = primal
        ? inMatroid(() =>
            circuitRows(
              constraints,
              elements.filter((_, i) => primal[i] > 0.5),
            ),
          )
        : [];
      if (broken.length === 0) return { primal, bound };
      cuts.push(...broken);
      program.addRows(among(withCuts(noRows, broken)));
      if (pacer.due) await pacer.pause('Choosing in hindsight');
    }
  } finally {
    program.dispose();
  }
}
