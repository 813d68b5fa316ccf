import { constraintsOf } from '@prophet/core/internal/market';
import type { Cut } from '@prophet/lp/internal/model';
import { type Assignment, type PackingLimits, SparseMatrix, solvePacking } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { assign, favourites, slotOf } from './assignment';

/** A valuation that an allocation may use, at a fee. */
export interface Candidate {
  readonly valuation: number;
  readonly fee: number;
}

/**
 * The feasible allocation with the most worth less fees, with one valuation at most from each slot, as an integer
 * program. It has a 0/1 variable for each item and each clause, and an item earns through a clause only if both
 * are chosen. `bound` holds even when the search is cut short.
 */
export async function allocate(
  model: AuctionModel,
  candidates: readonly Candidate[],
  cuts: Cut[],
  pacer: Pacer,
  limits?: PackingLimits,
) {
  const { assignments: best } = favourites(model);
  const useful = candidates.filter(({ valuation, fee }) => best[valuation].worth > fee);
  // The solver's tolerances are absolute, so its unit follows what is at stake: the worth less the fee.
  const unit = useful.reduce(
    (sum, { valuation, fee }) => sum + (best[valuation].worth - fee) / useful.length,
    Number.MIN_VALUE,
  );
  const clauses = useful.flatMap((candidate) =>
    model.clauses[candidate.valuation].map((terms) => ({ ...candidate, ...terms })),
  );
  const elements = [...new Set(clauses.flatMap(({ items }) => items))];
  const columns = new SparseMatrix();
  const rows = new SparseMatrix();
  for (const _ of elements) columns.closeColumn(0, 1);
  for (const { fee } of clauses) columns.closeColumn(-fee / unit, 1);

  const earners = new Map(elements.map((item) => [item, [] as number[]]));
  const rivals = new Map<number, number[]>();
  clauses.forEach(({ valuation, items, values }, c) => {
    const slot = slotOf(model, valuation);
    const group = rivals.get(slot) ?? [];
    group.push(elements.length + c);
    rivals.set(slot, group);
    items.forEach((item, i) => {
      earners.get(item)?.push(columns.count);
      rows.put(columns.count);
      rows.put(elements.length + c, -1);
      rows.closeRow(0);
      columns.closeColumn(values[i] / unit, 1);
    });
  });
  elements.forEach((item, column) => {
    rows.put(column, -1);
    for (const earner of earners.get(item) ?? []) rows.put(earner);
    rows.closeRow(0, 0);
  });
  for (const group of rivals.values()) {
    for (const column of group) rows.put(column);
    rows.closeRow(1);
  }

  const packing = { elements, columns, rows, integers: elements.length + clauses.length };
  const { primal, bound } = await solvePacking(constraintsOf(model), packing, cuts, pacer, limits);
  const isChosen = (column: number) => (primal?.[column] ?? 0) > 0.5;
  const sold = new Set(elements.filter((_, column) => isChosen(column)));
  const assignments: Assignment[] = clauses
    .filter((_, c) => isChosen(elements.length + c))
    .map(({ valuation, items }) =>
      assign(
        model,
        valuation,
        items.filter((item) => sold.has(item)),
      ),
    );
  return { assignments: assignments.filter((assignment) => assignment.worth > 0), bound: bound * unit };
}
