import { elementPrices } from '@prophet/lp/internal';
import { gameOf } from '../evaluation/selection';
import type { Pricing } from '../pricing/price';
import type { PricerFactory } from '../run/pricer';
import { tablePricer } from './adaptive/pricer';
import type { Tables } from './adaptive/tables';
import { customPricer, type PricingRule } from './custom';
import { fixedPricer } from './fixed';
import { Guard } from './guard';
import { serverPrice, solveServer } from './one-server';
import { optimalPricer, Position, solveGame } from './optimal';
import { rowsOf } from './rows';
import { startOverPricer } from './start-over';
import { ThresholdPricer } from './threshold';

/** How a policy prices, as data. */
export type Rule =
  | { readonly type: 'threshold' | 'first-come' | 'bid-price' | 'start-over' | 'optimal' }
  | { readonly type: 'tables'; readonly tables: Tables }
  | { readonly type: 'guard'; readonly advice: Rule }
  | { readonly type: 'custom'; readonly rule: PricingRule };

/** A value that the relaxation takes in part equals its dual price, and rounding must not turn it away. */
const TIE = 1 - 1e-9;

export function pricerFor(pricing: Pricing, rule: Rule): PricerFactory {
  const { model } = pricing.problem;
  switch (rule.type) {
    case 'threshold':
      return (stock) => new ThresholdPricer(pricing, stock);
    case 'first-come':
      return () => fixedPricer(() => 0);
    case 'bid-price': {
      const prices = elementPrices(rowsOf(pricing), pricing.detail.duals);
      return () => fixedPricer((agent) => TIE * prices[agent]);
    }
    case 'start-over':
      return startOverPricer(model);
    case 'optimal': {
      const server = solveServer(model);
      if (server)
        return () =>
          fixedPricer((agent) => serverPrice(server, model.supply.slotOf[agent] + 1, model.supply.useTo[agent]));
      const solution = solveGame(gameOf(model));
      return () => optimalPricer(model, new Position(solution));
    }
    case 'tables':
      return tablePricer(pricing, rule.tables);
    case 'guard': {
      const advice = pricerFor(pricing, rule.advice);
      return (stock) => new Guard(pricing, stock, advice(stock));
    }
    case 'custom':
      return customPricer(model, rule.rule);
  }
}
