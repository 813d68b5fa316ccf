import { Budget } from '../evaluation/budget';
import type { Game } from '../evaluation/game';
import { expectProphet } from '../evaluation/prophet';
import { gameOf } from '../evaluation/selection';
import { buildStateGraph } from '../evaluation/state-graph';
import { checkLimit } from '../problem/faults';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from '../run/pricer';
import { Stock } from '../run/stock';

const MAX_AGENTS = 500;
const MAX_STATES = 30_000;
const CURE = 'It suits small problems only: choose another policy.';

/**
 * The thresholds (R(Y) − R(Y + t)) / 2 of equation (4), whose prophet starts over with every agent, even those who
 * have come and gone. Example 1 defeats them. As in (6), he may not take an accepted agent again.
 */
export function startOverPricer(model: Model): PricerFactory {
  checkLimit('agents for the start-over policy', model.ids.length, MAX_AGENTS, CURE);
  const game = gameOf(model);
  const known = new Map<string, number>();

  function residual(stock: Stock): number {
    const key = stock.accepted.join();
    let value = known.get(key);
    if (value === undefined) {
      const taken = new Set(stock.accepted);
      const offers: Game['offers'] = (slot, outcome) =>
        game.offers(slot, outcome).filter(({ option }) => !taken.has(model.slotStart[slot] + option));
      const budget = new Budget('The start-over policy', CURE, MAX_STATES);
      value = expectProphet(buildStateGraph({ ...game, offers }, budget, stock), budget);
      if (known.size < 1e6) known.set(key, value);
    }
    return value;
  }

  const start = (stock: Stock): Pricer => ({
    price(agent) {
      const after = stock.fork();
      after.take(agent);
      return Math.max(0, residual(stock) - residual(after)) / 2;
    },
    accept() {},
    fork: start,
    key: () => stock.accepted.join(),
    footprint: 0,
  });
  residual(new Stock(game.constraints)); // A problem that is too large is refused now.
  return start;
}
