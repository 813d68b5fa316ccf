import { selectRows, withCuts } from '@prophet/lp/internal';
import { cached } from '../cached';
import type { Pricing } from '../pricing/price';
import { constraintsOf } from '../problem/market';

/** The rows of the relaxation, which `detail.duals` prices. */
export const rowsOf = cached(({ problem, detail }: Pricing) => {
  const { rows, overlaps } = constraintsOf(problem.model);
  return withCuts(detail.allCuts ? selectRows(rows, (row) => row < overlaps.count).rows : rows, detail.cuts);
});
