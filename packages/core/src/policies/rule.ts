import { gameOf } from '../game/selection';
import type { Pricing } from '../pricing/price';
import { tablePricer } from './adaptive/pricer';
import type { Tables } from './adaptive/tables';
import { type CustomRule, customPricer, repeatable } from './custom';
import { bidPricer, firstComePricer } from './fixed';
import { Guard } from './guard';
import type { Accounts } from './guard/accounts';
import { trusted } from './guard/trusted';
import { serverPricer, solveServer } from './one-server';
import { optimalPricer, Position, solveGame } from './optimal';
import type { PricerFactory } from './pricer';
import { startOverPricer } from './start-over';
import { ThresholdPricer } from './threshold';

/** How a policy prices, as data. */
export type Rule =
  | { readonly type: 'threshold' | 'first-come' | 'bid-price' | 'start-over' | 'optimal' }
  | { readonly type: 'tables'; readonly tables: Tables }
  /** Advice that is proven to reach the floor by itself needs no accounts. */
  | { readonly type: 'guard'; readonly advice: Rule; readonly accounts: Accounts | 'none' }
  | { readonly type: 'custom'; readonly rule: CustomRule };

/** The rule for an exact evaluation, which is wrong unless a caller's own rule always gives the same answers. */
export function forExactness(rule: Rule): Rule {
  if (rule.type === 'guard') return { ...rule, advice: forExactness(rule.advice) };
  return rule.type === 'custom' ? { type: 'custom', rule: repeatable(rule.rule) } : rule;
}

export function pricerFor(pricing: Pricing, rule: Rule): PricerFactory {
  const { model } = pricing.problem;
  switch (rule.type) {
    case 'threshold':
      return (inventory) => ThresholdPricer.start(pricing, inventory);
    case 'first-come':
      return firstComePricer;
    case 'bid-price': {
      const pricer = bidPricer(pricing);
      return () => pricer;
    }
    case 'start-over':
      return startOverPricer(model);
    case 'optimal': {
      const server = solveServer(model);
      if (server) return (inventory) => serverPricer(server, inventory);
      solveGame(gameOf(model)); // A problem that is too large is refused now.
      return (inventory) => optimalPricer(model, inventory, Position.start(gameOf(model), inventory));
    }
    case 'tables':
      return tablePricer(pricing, rule.tables);
    case 'guard': {
      const advice = pricerFor(pricing, rule.advice);
      const { accounts } = rule;
      if (accounts === 'none') return (inventory) => trusted(advice(inventory));
      return (inventory) => Guard.start(pricing, inventory, advice(inventory), accounts);
    }
    case 'custom':
      return customPricer(pricing, rule.rule);
  }
}
