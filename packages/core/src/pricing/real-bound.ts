import { elementPrices, findLoops, knownRows, surplus, withCuts } from '@prophet/lp/internal/model';
import type { Relaxation } from '@prophet/lp/internal/solvers';
import { staysOf } from '../problem/cancellations';
import { bestMargin, gainAbove } from '../problem/distributions';
import { expectedConstraintsOf } from '../problem/market';
import type { Model } from '../problem/model';

/** Covers the rounding of the curves. */
const SAFETY = 1 + 1e-9;

/**
 * The bound for continuous values, which their bins understate. By weak duality, at any prices of the rows no one
 * expects more than the rows are worth, plus what each agent could gain above the price of her own.
 */
export function realBound(model: Model, { cuts, duals, upperBound }: Relaxation): number {
  const { spreads } = model.revenue ?? model;
  if (!spreads) return upperBound;
  const constraints = expectedConstraintsOf(model);
  const rows = withCuts(knownRows(constraints), cuts);
  const [loops, stays] = [findLoops(constraints), staysOf(model)];
  let bound = duals.reduce((sum, dual, row) => (dual > 0 ? sum + dual * rows.capacity[row] : sum), 0);
  elementPrices(rows, duals).forEach((price, t) => {
    const spread = spreads[t];
    const gain = !spread
      ? surplus(model.demand, t, price)
      : model.revenue
        ? bestMargin(spread, price)
        : gainAbove(spread, price, price);
    if (!loops[t]) bound += (stays?.[t] ?? 1) * gain;
  });
  return Math.max(SAFETY * bound, upperBound);
}
