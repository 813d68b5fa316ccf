// Under a matroid the paper's price depends on just who has been accepted, and so do the guard and a caller's own rule.
// Few of their states merge, and holding them all would take too much memory. When the matroid's rank is small, every
// set that can be accepted is visited in turn, depth first.
import type { Pacer } from '@prophet/lp/internal/work';
import type { Expectation } from '../game/exact';
import { type Game, slotCount } from '../game/game';
import { forecastBooking } from '../inventory/booking';
import type { AgentSeller } from '../policies/agent-seller';

/** Either takes a few seconds: so many sets to copy the seller for, or so many steps of pricing. */
const MOST_SETS = 300_000;
const MOST_STEPS = 1.5e8;
/** A price takes about one step for this many numbers of a pricer's state. */
const NUMBERS_PER_STEP = 150;

/** The rank of the matroid, if the paths of a game are few enough to follow. A matroid rules out cancellations. */
export function rankOfFewPaths({ constraints: { matroid, size } }: Game, seller: AgentSeller): number | undefined {
  if (!seller.inventory.independent) return undefined;
  const rank = matroid.rank(Array.from({ length: size }, (_, e) => e));
  let sets = 0;
  let ofSize = 1;
  for (let k = 0; k < rank && sets <= MOST_SETS; k++) {
    sets += ofSize;
    ofSize *= (size - k) / (k + 1);
  }
  const steps = (sets + ofSize) * (10 + seller.pricer.footprint / NUMBERS_PER_STEP);
  return sets <= MOST_SETS && steps <= MOST_STEPS ? rank : undefined;
}

export async function expectByPaths(game: Game, start: AgentSeller, rank: number, pacer: Pacer, stage: string) {
  const total: Expectation = { welfare: 0, payments: 0 };
  const slots = slotCount(game);
  let progress = 0;

  async function follow(seller: AgentSeller, firstSlot: number, reached: number): Promise<void> {
    const { slotStart } = seller.model;
    const isLast = seller.inventory.accepted.length + 1 >= rank;
    for (let slot = firstSlot; slot < slots && reached > 0; slot++) {
      if (seller === start) progress = slot / slots;
      let sold = 0;
      for (let agent = slotStart[slot]; agent < slotStart[slot + 1]; agent++) {
        const { chance, welfare, payments } = seller.expectFrom(agent);
        total.welfare += reached * welfare;
        total.payments += reached * payments;
        sold += chance;
        if (chance === 0 || isLast) continue;
        const after = seller.fork() as AgentSeller;
        after.take(forecastBooking(agent), slot + 1);
        await follow(after, slot + 1, reached * chance);
      }
      seller.pass(slot + 1);
      reached *= 1 - sold;
    }
    if (pacer.due) await pacer.pause(stage, progress);
  }

  await follow(start, 0, 1);
  return total;
}
