import { elementPrices } from '@prophet/lp/internal/model';
import type { WalkIn } from '../inventory/booking';
import { runsOfHolds } from '../inventory/placing';
import type { Pricing } from '../pricing/price';
import { constraintsOf } from '../problem/market';
import type { Pricer } from './pricer';
import { rowsOf } from './rows';

/** Prices that never change. */
function fixedPricer(price: (agent: number) => number, priceWalkIn: (walkIn: WalkIn) => number): Pricer {
  const pricer: Pricer = {
    price,
    quoteWalkIn: (walkIn) => ({ price: priceWalkIn(walkIn) }),
    update() {},
    fork: () => pricer,
    key: () => '',
    footprint: 0,
  };
  return pricer;
}

export const firstComePricer = (): Pricer =>
  fixedPricer(
    () => 0,
    () => 0,
  );

/** A value that the relaxation takes in part equals its dual price, and rounding must not turn it away. */
const TIE = 1 - 1e-9;

/** The sum of the dual prices of a request's rows. */
export function bidPricer(pricing: Pricing): Pricer {
  const rows = rowsOf(pricing);
  const { duals } = pricing.detail;
  const prices = elementPrices(rows, duals);
  return fixedPricer(
    (agent) => TIE * prices[agent],
    (walkIn) =>
      TIE *
      runsOfHolds(constraintsOf(pricing.problem.model), rows, walkIn).reduce(
        (total, { first, end, units }) => duals.subarray(first, end).reduce((sum, dual) => sum + units * dual, total),
        0,
      ),
  );
}
