import { Budget } from '../evaluation/budget';
import type { Game } from '../evaluation/game';
import { expectProphet } from '../evaluation/prophet';
import { gameOf } from '../evaluation/selection';
import { buildStateGraph } from '../evaluation/state-graph';
import { checkLimit } from '../problem/faults';
import type { Model } from '../problem/problem';
import type { Pricer, PricerFactory } from '../run/pricer';
import { Stock } from '../run/stock';
import type { WalkIn } from '../run/walk-in';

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
    const walkIns = stock.walkIns.map(
      ({ holds, element }) => `${element}${holds.map((hold) => ` ${Object.values(hold)}`)}`,
    );
    const key = [...stock.accepted, ...walkIns].join(';');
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

  const threshold = (stock: Stock, who: number | WalkIn) =>
    Math.max(0, residual(stock) - residual(stock.with(who))) / 2;
  const start = (stock: Stock): Pricer => ({
    price: (agent) => threshold(stock, agent),
    quoteWalkIn: (walkIn) => ({ price: threshold(stock, walkIn) }),
    accept() {},
    fork: start,
    key: () => stock.accepted.join(),
    footprint: 0,
  });
  residual(new Stock(game.constraints)); // A problem that is too large is refused now.
  return start;
}
