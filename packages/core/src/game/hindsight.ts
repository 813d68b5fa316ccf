import type { Constraints } from '@prophet/lp/internal/model';
import { SparseMatrix, solvePacking } from '@prophet/lp/internal/solvers';
import { cached, type Pacer } from '@prophet/lp/internal/work';
import { greedy, restriction } from '@prophet/matroid';
import { isFree } from '../inventory/inventory';
import { packPool } from './pool-flow';

const onlyMatroid = ({ overlaps, listed }: Constraints) => overlaps.count === 0 && !listed;
const onlyPools = cached((constraints: Constraints) => {
  const { useStart, useUnits, stretches } = constraints.supply;
  return (
    !constraints.listed &&
    !useUnits &&
    !stretches &&
    isFree(constraints) &&
    useStart.every((use, e) => e === 0 || use - useStart[e - 1] <= 1)
  );
});

/** Whether the best choice in hindsight needs no solver. */
export const hasQuickHindsight = (constraints: Constraints): boolean =>
  onlyMatroid(constraints) || onlyPools(constraints);

/** With one unit at most for each element, and no other limit, each resource is a problem of its own. */
async function packPools(
  { supply, overlaps }: Constraints,
  elements: readonly number[],
  values: readonly number[],
  pacer: Pacer,
): Promise<number[]> {
  const chosen: number[] = [];
  const users = Array.from(supply.capacity, (): number[] => []);
  const useOf = (i: number) => supply.useStart[elements[i]];
  for (const [i, e] of elements.entries())
    (useOf(i) < supply.useStart[e + 1] ? users[supply.useResource[useOf(i)]] : chosen).push(i);
  for (const [resource, list] of users.entries()) {
    const base = list.reduce((least, i) => Math.min(least, overlaps.first[useOf(i)]), overlaps.count);
    const runs = list.map((i) => ({
      first: overlaps.first[useOf(i)] - base,
      end: overlaps.end[useOf(i)] - base,
      value: values[i],
    }));
    const packing = packPool(
      runs,
      runs.reduce((most, run) => Math.max(most, run.end), 0),
      supply.capacity[resource],
    );
    let step = packing.next();
    for (; !step.done; step = packing.next()) if (pacer.due) await pacer.pause('Choosing in hindsight', step.value);
    for (const [k, i] of list.entries()) if (step.value[k]) chosen.push(i);
  }
  return chosen;
}

/** The best feasible choice among elements of known, positive values, as positions in `elements`, and a bound on any. It is exact, unless `nodes` limits the search. */
export async function chooseInHindsight(
  constraints: Constraints,
  elements: readonly number[],
  values: readonly number[],
  pacer: Pacer,
  nodes?: number,
): Promise<{ chosen: number[]; bound: number }> {
  const exact = (chosen: number[]) => ({ chosen, bound: chosen.reduce((sum, i) => sum + values[i], 0) });
  if (onlyMatroid(constraints)) return exact(greedy(restriction(constraints.matroid, elements), values));
  if (onlyPools(constraints)) return exact(await packPools(constraints, elements, values, pacer));
  const unit = values.reduce((sum, value) => sum + value, 0) / values.length;
  const columns = new SparseMatrix();
  for (const value of values) columns.closeColumn(value / unit, 1);
  const { primal, bound } = await solvePacking(
    constraints,
    { elements, columns, integers: elements.length, rows: new SparseMatrix() },
    [],
    pacer,
    { nodes },
  );
  return { chosen: [...elements.keys()].filter((i) => (primal?.[i] ?? 0) > 0.5), bound: bound * unit || 0 };
}
