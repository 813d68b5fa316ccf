import { elementPrices, findLoops, knownRows, withCuts } from '@prophet/lp/internal/model';
import type { Relaxation } from '@prophet/lp/internal/solvers';
import { staysOf } from '../problem/cancellations';
import { curveOf } from '../problem/curves';
import { expectedConstraintsOf } from '../problem/market';
import type { Model } from '../problem/model';

/** Covers the rounding of the curves. */
const SAFETY = 1 + 1e-9;

/**
 * The bound for continuous values, which their bins understate. By weak duality, at any prices of the rows no one
 * expects more than the rows are worth, plus what each agent could gain above the price of her own.
 */
export function realBound(model: Model, { cuts, duals, upperBound }: Relaxation): number {
  if (!model.values.distributions) return upperBound;
  const constraints = expectedConstraintsOf(model);
  const rows = withCuts(knownRows(constraints), cuts);
  const loops = findLoops(constraints);
  const stays = staysOf(model);
  let bound = duals.reduce((sum, dual, row) => (dual > 0 ? sum + dual * rows.capacity[row] : sum), 0);
  elementPrices(rows, duals).forEach((price, t) => {
    if (!loops[t]) bound += (stays?.[t] ?? 1) * curveOf(model, t).mostAbove(price);
  });
  return Math.max(SAFETY * bound, upperBound);
}
