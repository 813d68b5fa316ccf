import { constraintsOf, Inventory } from '@prophet/core/internal/market';
import type { AuctionModel } from '../auction';
import { favourites, type Grant, grantOf, type Scenario } from './grant';

/** Takes those of the items that fit, in the order given. */
function takeFitting(inventory: Inventory, items: readonly number[]): number[] {
  return items.filter((item) => {
    if (inventory.obstacle(item)) return false;
    inventory.take(item);
    return true;
  });
}

/**
 * Deals the grants of the configuration LP into `count` allocations. Each grant earns its mass in credit every deal,
 * and pays 1 when it is used. Those owed most go first, and one that does not fit whole waits, unless it is overdue.
 */
export function deal(model: AuctionModel, parts: readonly Scenario[], count: number): Grant[][] {
  const { isRare } = favourites(model);
  const accounts = parts
    .filter(({ grants }) => !isRare[grants[0].valuation])
    .map(({ probability, grants: [grant] }, i) => ({ grant, probability, credit: (i * 0.618) % 1 }));
  return Array.from({ length: count }, () => {
    const inventory = new Inventory(constraintsOf(model));
    const bySlot = new Map<number, Grant>();
    for (const account of accounts) account.credit += account.probability;
    for (const account of accounts.sort((a, b) => b.credit - a.credit)) {
      const { grant, credit } = account;
      const slot = model.bidderSlot[model.bidderOf[grant.valuation]];
      if (credit < -1 || bySlot.has(slot)) continue;
      const taken = takeFitting(inventory, grant.items);
      if (taken.length === grant.items.length || (taken.length > 0 && credit > 3)) {
        bySlot.set(slot, taken.length === grant.items.length ? grant : grantOf(model, grant.valuation, taken));
        account.credit--;
      } else {
        for (const _ of taken) inventory.putBack();
      }
    }
    return [...bySlot.values()];
  });
}
