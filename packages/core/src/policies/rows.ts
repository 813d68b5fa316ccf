import { knownRows, selectRows, withCuts } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Pricing } from '../pricing/price';
import { constraintsOf } from '../problem/market';

/** The rows of the relaxation, which `detail.duals` prices. */
export const rowsOf = cached(({ problem, detail }: Pricing) => {
  const constraints = constraintsOf(problem.model);
  const [rows, { overlaps }] = [knownRows(constraints), constraints];
  return withCuts(detail.allCuts ? selectRows(rows, (row) => row < overlaps.count).rows : rows, detail.cuts);
});
