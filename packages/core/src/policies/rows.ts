import type { Rows } from '@prophet/lp/internal/model';
import { knownRows, overlapCapacities, selectRows, withCuts } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Pricing } from '../pricing/price';
import { constraintsOf, expectedConstraintsOf } from '../problem/market';

/** The rows of the relaxation, which `detail.duals` prices. */
export const rowsOf = cached(({ problem, detail }: Pricing) => {
  const constraints = expectedConstraintsOf(problem.model);
  const rows = knownRows(constraints);
  const { overlaps } = constraints;
  return withCuts(detail.allCuts ? selectRows(rows, (row) => row < overlaps.count).rows : rows, detail.cuts);
});

/** The same rows, with the capacities that they would have if no booking were held. */
export const wholeRowsOf = cached((pricing: Pricing): Rows => {
  const rows = rowsOf(pricing);
  const { model } = pricing.problem;
  if (!model.supply.stretches) return rows;
  const capacity = rows.capacity.slice();
  capacity.set(overlapCapacities(constraintsOf(model), model.supply.stretches.capacity));
  return { ...rows, capacity };
});
