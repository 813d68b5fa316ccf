import { Budget } from '../base/budget';
import { checkLimit } from '../base/faults';
import type { Game } from '../game/game';
import { expectProphet } from '../game/prophet';
import { gameOfStayers } from '../game/selection';
import { buildStateGraph } from '../game/state-graph';
import { forecastBooking, type Request } from '../inventory/booking';
import { type Inventory, openingInventory } from '../inventory/inventory';
import type { Hold } from '../problem/bookings';
import type { Model } from '../problem/model';
import type { Pricer, PricerFactory } from './pricer';

/** Every price solves the prophet again, so its limits are far below those of exact evaluation. */
const MAX_AGENTS = 500;
const MAX_STATES = 30_000;
const CURE = 'It suits small problems only: choose another policy.';

const describe = (hold: Hold) => ` ${Object.values(hold)}`;

/** This prophet goes back to the first slot, so even a booking that has ended can change a price. */
function keyOf({ accepted, others, closed }: Inventory): string {
  const outside = others.map(({ holds, element }) => `${element}${holds.map(describe)}`);
  return [...accepted, ...outside, ...closed.map(describe)].join(';');
}

/**
 * The thresholds (R(Y) − R(Y + t)) / 2 of equation (4), whose prophet starts over with every agent, even those who
 * have come and gone. Example 1 defeats them. As in (6), he may not take an accepted agent again. He counts
 * every booking in full, so his loss is that to one who stays.
 */
export function startOverPricer(model: Model): PricerFactory {
  checkLimit('agents for the start-over policy', model.ids.length, MAX_AGENTS, CURE);
  const game = gameOfStayers(model);
  const known = new Map<string, number>();

  function residual(inventory: Inventory): number {
    const key = keyOf(inventory);
    let value = known.get(key);
    if (value === undefined) {
      const taken = new Set(inventory.accepted);
      const offers: Game['offers'] = (slot, outcome) =>
        game.offers(slot, outcome).filter(({ option }) => !taken.has(model.slotStart[slot] + option));
      const budget = new Budget('The start-over policy', CURE, MAX_STATES);
      value = expectProphet(buildStateGraph({ ...game, offers }, budget, inventory), budget);
      if (known.size < 1e6) known.set(key, value);
    }
    return value;
  }

  const threshold = (inventory: Inventory, request: Request) =>
    Math.max(0, residual(inventory) - residual(inventory.with(request))) / 2;
  const start = (inventory: Inventory): Pricer => ({
    price: (agent) => threshold(inventory, forecastBooking(agent)),
    quoteWalkIn: (walkIn) => ({ price: threshold(inventory, walkIn) }),
    update() {},
    fork: start,
    key: () => keyOf(inventory),
    footprint: 0,
  });
  residual(openingInventory(model)); // A problem that is too large is refused now.
  return start;
}
