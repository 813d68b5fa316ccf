import { heaviestIntervals } from '@prophet/graph';
import { type Constraints, type Cut, Lines, type Pacer, solvePacking } from '@prophet/lp/internal';
import { d1, greedy, restriction } from '@prophet/matroid';

/** With one use of capacity 1 at most, and no matroid: the heaviest disjoint runs of maximal overlaps. */
function heaviestRuns(
  { supply, overlaps }: Constraints,
  elements: readonly number[],
  values: readonly number[],
): number[] {
  const useOf = (i: number) => supply.useStart[elements[i]];
  const holds = (i: number) => useOf(i) < supply.useStart[elements[i] + 1];
  const users = [...elements.keys()].filter(holds);
  const runs = users.map((i) => ({ from: overlaps.first[useOf(i)], to: overlaps.end[useOf(i)] }));
  const { set } = heaviestIntervals(
    runs,
    users.map((i) => values[i]),
  );
  return [...[...elements.keys()].filter((i) => !holds(i)), ...set.map((k) => users[k])];
}

/** The best feasible choice among elements of known, positive values, as positions in `elements`. It is exact. */
export async function chooseInHindsight(
  constraints: Constraints,
  elements: readonly number[],
  values: readonly number[],
  cuts: Cut[],
  pacer: Pacer,
): Promise<number[]> {
  const { matroid, overlaps, intervalGraph, hasPools, listed } = constraints;
  if (overlaps.count === 0 && !listed) return greedy(restriction(matroid, elements), values);
  if (intervalGraph && !hasPools && d1(matroid) === 0) return heaviestRuns(constraints, elements, values);
  const unit = values.reduce((sum, value) => sum + value, 0) / values.length;
  const columns = new Lines();
  for (const value of values) columns.closeColumn(value / unit, 1);
  const { primal } = await solvePacking(
    constraints,
    { elements, columns, integers: elements.length, rows: new Lines() },
    cuts,
    pacer,
  );
  return [...elements.keys()].filter((i) => (primal?.[i] ?? 0) > 0.5);
}
