import { independentSet } from '@prophet/matroid';
import type { Pacer } from '../base/work';
import { type Constraints, knownRows } from '../model/constraints';
import { buildRows, type Cut, fillableRows, type Rows, selectElements, visitColumn, withCuts } from '../model/rows';
import { Separator } from '../model/separator';
import { Program, SparseMatrix, TOLERANCE } from './program';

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
const rowsAmong = (all: Rows, elements: readonly number[]): Rows =>
  fillableRows(selectElements(all, elements), new Float64Array(elements.length).fill(1)).rows;

function listRows(rows: Rows): SparseMatrix {
  const lines = new SparseMatrix();
  // Each row's elements, each followed by its entry.
  const lists = Array.from(rows.capacity, (): number[] => []);
  for (let e = 0; e + 1 < rows.start.length; e++) visitColumn(rows, e, (row, entry) => lists[row].push(e, entry));
  lists.forEach((list, row) => {
    for (let i = 0; i < list.length; i += 2) lines.put(list[i], list[i + 1]);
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

/** How often the linear program is cut before the search begins. A round is cheap, and may spare a whole search. */
const ROUNDS_OF_CUTS = 30;
/** A smaller mass is the solver's noise, which would only slow the separation. */
const LEAST_MASS = 1e-6;
/** A row that is broken by less barely tightens the program. A whole solution breaks a row by at least 1. */
const LEAST_EXCESS = 1e-3;

const isWhole = (value: number) => Math.abs(value - Math.round(value)) <= TOLERANCE;

/** A whole solution, less each element that depends on those kept before it. */
function trimToIndependent({ matroid }: Constraints, elements: readonly number[], primal: Float64Array): Float64Array {
  const independent = independentSet(matroid);
  const trimmed = primal.slice();
  for (const [j, element] of elements.entries()) {
    if (primal[j] > 0.5 && independent.canAdd(element)) independent.add(element);
    else trimmed[j] = 0;
  }
  return trimmed;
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
  limits: PackingLimits = {},
): Promise<Packed> {
  const { elements, columns, integers } = model;
  const { nodes, searches = Infinity, stage = 'Choosing in hindsight' } = limits;
  const among = (rows: Rows) => listRows(rowsAmong(rows, elements));
  const program = await Program.create();
  const noRows = buildRows(constraints.size, new Float64Array(), () => {});
  const separator = new Separator(constraints, pacer);

  /** The rank rows that a solution breaks, and that the program lacks. */
  function missingRows(primal: Float64Array): Cut[] {
    const x = new Float64Array(constraints.size);
    for (const [i, e] of elements.entries()) x[e] = primal[i] > LEAST_MASS ? Math.min(primal[i], 1) : 0;
    return separator.fresh(separator.rankRows(x).filter(({ excess }) => excess > LEAST_EXCESS));
  }

  function addCuts(fresh: readonly Cut[]): void {
    cuts.push(...fresh);
    program.addRows(among(withCuts(noRows, fresh)));
  }

  try {
    program.addColumns(columns);
    program.addRows(model.rows);
    program.addRows(among(withCuts(knownRows(constraints), cuts)));
    for (let round = 0; round < ROUNDS_OF_CUTS; round++) {
      const { primal } = await program.solve(pacer, stage);
      const missing = missingRows(primal);
      addCuts(missing);
      if (missing.length > 0) continue;
      if (!primal.subarray(0, integers).every(isWhole)) break;
      return { primal, bound: primal.reduce((sum, value, j) => sum + value * columns.cost[j], 0) };
    }
    for (let search = 1; ; search++) {
      const { primal, bound } = await program.solveInteger(integers, pacer, stage, nodes);
      const missing = primal ? missingRows(primal) : [];
      addCuts(missing);
      if (!primal || missing.length === 0) return { primal, bound };
      // The bound holds without the missing rows, and the solution fits once it is trimmed.
      if (search >= searches) return { primal: trimToIndependent(constraints, elements, primal), bound };
      if (pacer.due) await pacer.pause(stage);
    }
  } finally {
    program.dispose();
  }
}
