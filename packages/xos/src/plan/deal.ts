import { type Inventory, openingInventory } from '@prophet/core/internal/market';
import type { Assignment, Scenario } from '@prophet/lp/internal/solvers';
import type { AuctionModel } from '../auction';
import { assign, favourites, slotOf } from './assignment';

/**
 * An assignment is left out when it is overdrawn, and is cut to fit when it is overdue. A wider range keeps more
 * bundles whole, and strays further from the masses.
 */
const CREDIT = { overdrawn: -1, overdue: 3 };
/** The multiples of the golden ratio spread the first credits evenly, so that equal masses do not fall due together. */
const GOLDEN = 0.618;

/** Takes those of the items that fit, in the order given. */
function takeFitting(inventory: Inventory, items: readonly number[]): number[] {
  const taken: number[] = [];
  for (const item of items) {
    if (inventory.obstacle(item)) continue;
    inventory.take(item);
    taken.push(item);
  }
  return taken;
}

/**
 * Deals the assignments of the configuration LP into `count` allocations. Each assignment earns its mass in credit every deal,
 * and pays 1 when it is used. Those owed most go first, and one that does not fit whole waits, unless it is overdue.
 */
export function deal(model: AuctionModel, parts: readonly Scenario[], count: number): Assignment[][] {
  const { isRare } = favourites(model);
  const accounts = parts
    .filter(({ assignments }) => !isRare[assignments[0].valuation])
    .map(({ probability, assignments: [assignment] }, i) => ({ assignment, probability, credit: (i * GOLDEN) % 1 }));
  return Array.from({ length: count }, () => {
    const inventory = openingInventory(model);
    const bySlot = new Map<number, Assignment>();
    for (const account of accounts) account.credit += account.probability;
    for (const account of accounts.sort((a, b) => b.credit - a.credit)) {
      const { assignment, credit } = account;
      const slot = slotOf(model, assignment.valuation);
      if (credit < CREDIT.overdrawn || bySlot.has(slot)) continue;
      const taken = takeFitting(inventory, assignment.items);
      if (taken.length === assignment.items.length || (taken.length > 0 && credit > CREDIT.overdue)) {
        bySlot.set(
          slot,
          taken.length === assignment.items.length ? assignment : assign(model, assignment.valuation, taken),
        );
        account.credit--;
      } else {
        for (const _ of taken) inventory.putBack();
      }
    }
    return [...bySlot.values()];
  });
}
