import type { Pacer } from '@prophet/lp/internal/work';
import { Budget } from '../base/budget';
import { emptyChance, type Game, slotCount } from '../game/game';
import type { Seller } from '../game/seller';
import { Frontier } from '../inventory/frontier';

/** The expected welfare and payments of a policy, from the distribution of its states, slot by slot. */
export async function expectExactly(game: Game, start: Seller, name: string, pacer: Pacer) {
  const budget = new Budget(`Evaluating ${name} exactly`, 'Simulate it instead, with a number of runs.');
  const frontier = new Frontier(game.constraints);
  const slots = slotCount(game);
  let states = [{ seller: start, chance: 1 }];
  let [welfare, payments] = [0, 0];
  for (let slot = 0; slot < slots; slot++) {
    frontier.moveTo(slot + 1);
    const next = new Map<string, (typeof states)[number]>();
    const reach = (seller: Seller, chance: number) => {
      const key = `${frontier.key(seller.inventory)}|${seller.pricer.key(slot + 1)}`;
      const known = next.get(key);
      budget.spend(known ? 0 : 1, key.length);
      if (known) known.chance += chance;
      else next.set(key, { seller, chance });
    };
    for (const { seller, chance } of states) {
      let unchanged = emptyChance(game, slot);
      let trial: Seller | undefined;
      for (let outcome = game.outcomeStart[slot]; outcome < game.outcomeStart[slot + 1]; outcome++) {
        if (!trial) budget.spend(0, seller.footprint);
        trial ??= seller.fork();
        const gain = trial.play(outcome);
        if (trial.inventory.accepted.length === seller.inventory.accepted.length) {
          unchanged += game.probability[outcome];
          continue;
        }
        const both = chance * game.probability[outcome];
        welfare += both * gain;
        payments += both * trial.payments;
        reach(trial, both);
        trial = undefined;
      }
      if (unchanged > 0) reach(seller, chance * unchanged);
      if (pacer.due) await pacer.pause(`Evaluating ${name}`, slot / slots);
    }
    states = [...next.values()];
  }
  return { welfare, payments };
}
