import { checkLimit, show } from '@prophet/core/internal/input';
import { constraintsOf, type Game, openingInventory } from '@prophet/core/internal/market';
import { totalWorth } from '@prophet/lp/internal/solvers';
import { cached } from '@prophet/lp/internal/work';
import { type AuctionModel, support, worthOf } from './auction';
import { allocate } from './plan/allocate';

/** Every state tries each of a bidder's bundles: this is all those of 12 items. */
const MAX_BUNDLES = 4096;

/** The bundles of a bidder that fit when nothing else is sold. */
function bundlesOf(model: AuctionModel, bidder: number): number[][] {
  const inventory = openingInventory(model);
  const bundles: number[][] = [];
  function grow(from: number): void {
    for (let item = from; item < model.itemStart[bidder + 1]; item++) {
      if (inventory.obstacle(item)) continue;
      inventory.take(item);
      bundles.push([...inventory.accepted]);
      checkLimit(
        `or more bundles for ${show(model.bidders[bidder])}`,
        bundles.length,
        MAX_BUNDLES,
        'Only the threshold and first-come policies, and a simulated prophet, suit an auction of this size.',
      );
      grow(item + 1);
      inventory.putBack();
    }
  }
  grow(model.itemStart[bidder]);
  return bundles;
}

export interface AuctionGame extends Game {
  /** The bidder's own options, as positions among those of her slot. */
  optionsOf(bidder: number): number[];
}

/** An auction as a game: an outcome is a valuation, and a slot's options are its bidders' bundles. */
export const gameOf = cached((model: AuctionModel): AuctionGame => {
  const listed: number[][][] = [];
  function options(slot: number): number[][] {
    const [from, to] = [model.slotStart[slot], model.slotStart[slot + 1]];
    listed[slot] ??= Array.from({ length: to - from }, (_, i) => bundlesOf(model, from + i)).flat();
    return listed[slot];
  }
  const optionsOf = (bidder: number) =>
    options(model.bidderSlot[bidder]).flatMap(([item], option) =>
      model.itemStart[bidder] <= item && item < model.itemStart[bidder + 1] ? [option] : [],
    );
  return {
    market: model,
    constraints: constraintsOf(model),
    outcomeStart: model.slotStart.map((bidder) => model.valuationStart[bidder]),
    probability: model.probability,
    worth: (valuation) => model.clauses[valuation].reduce((most, terms) => Math.max(most, worthOf(terms)), 0),
    options,
    optionsOf,
    offers: (slot, valuation) =>
      optionsOf(model.bidderOf[valuation]).map((option) => ({
        option,
        value: worthOf(support(model.clauses[valuation], options(slot)[option])),
      })),
    async hindsight(draw, pacer) {
      const candidates = Array.from(draw.outcomes, (valuation) => ({ valuation, fee: 0 }));
      return totalWorth((await allocate(model, candidates, [], pacer)).assignments);
    },
  };
});
