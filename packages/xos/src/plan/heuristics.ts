// Quick ways to find feasible allocations, so that the integer program is needed only to finish.
import { constraintsOf, Stock } from '@prophet/core/internal';
import type { AuctionModel } from '../auction';
import { favourites, type Grant, grantOf, type Scenario } from './grant';

/** Takes those of the items that fit, in the order given. */
function takeFitting(stock: Stock, items: readonly number[]): number[] {
  return items.filter((item) => {
    if (stock.obstacle(item)) return false;
    stock.take(item);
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
    const stock = new Stock(constraintsOf(model));
    const bySlot = new Map<number, Grant>();
    for (const account of accounts) account.credit += account.probability;
    for (const account of accounts.sort((a, b) => b.credit - a.credit)) {
      const { grant, credit } = account;
      const slot = model.bidderSlot[model.bidderOf[grant.valuation]];
      if (credit < -1 || bySlot.has(slot)) continue;
      const taken = takeFitting(stock, grant.items);
      if (taken.length === grant.items.length || (taken.length > 0 && credit > 3)) {
        bySlot.set(slot, taken.length === grant.items.length ? grant : grantOf(model, grant.valuation, taken));
        account.credit--;
      } else {
        for (const _ of taken) stock.putBack();
      }
    }
    return [...bySlot.values()];
  });
}

/**
 * A good allocation when each valuation costs a fee. The slots choose in random order, each greedily from what is
 * left. At first items cost a random share of `itemPrices`, which saves them for better uses; then each slot chooses
 * again with items free.
 */
export function improvise(
  model: AuctionModel,
  fees: Float64Array,
  itemPrices: Float64Array,
  random: () => number,
): Grant[] {
  const { grants: best, isRare } = favourites(model);
  const stock = new Stock(constraintsOf(model));
  const slots = Array.from({ length: model.slotStart.length - 1 }, (_, slot) => ({
    slot,
    order: random(),
    valuation: -1,
    items: [] as number[],
  }));
  slots.sort((a, b) => a.order - b.order);
  const share = 0.6 + 0.4 * random();
  for (const weight of [share, share / 2, 0]) {
    for (const held of slots) {
      for (const item of held.items) stock.putBack(item);
      let most = 0;
      held.items = [];
      for (
        let k = model.valuationStart[model.slotStart[held.slot]];
        k < model.valuationStart[model.slotStart[held.slot + 1]];
        k++
      ) {
        if (isRare[k] || best[k].worth - fees[k] <= most) continue;
        for (const { items, values } of model.clauses[k]) {
          const margin = (i: number) => values[i] - weight * itemPrices[items[i]];
          const wanted = [...items.keys()].filter((i) => margin(i) > 0 && !stock.obstacle(items[i]));
          if (wanted.reduce((sum, i) => sum + margin(i), -fees[k]) <= most) continue;
          const taken = takeFitting(
            stock,
            wanted.sort((a, b) => margin(b) - margin(a)).map((i) => items[i]),
          );
          const gain = taken.reduce((sum, item) => sum + margin(items.indexOf(item)), -fees[k]);
          for (const _ of taken) stock.putBack();
          if (gain > most) [most, held.valuation, held.items] = [gain, k, taken];
        }
      }
      takeFitting(stock, held.items);
    }
  }
  return slots.filter(({ items }) => items.length > 0).map(({ valuation, items }) => grantOf(model, valuation, items));
}
