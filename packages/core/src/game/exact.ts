import type { Pacer } from '@prophet/lp/internal/work';
import type { Budget } from '../base/budget';
import type { Risk } from '../inventory/frontier';
import { Frontier } from '../inventory/frontier';
import type { Game } from './game';
import { emptyChance, slotCount } from './game';
import type { Seller } from './seller';

export interface Expectation {
  welfare: number;
  payments: number;
}

interface State {
  readonly seller: Seller;
  chance: number;
}

/** A distribution of sellers just before a slot, merged where the future cannot tell them apart. */
class Distribution {
  private readonly byKey = new Map<string, State>();

  constructor(
    private readonly frontier: Frontier,
    private readonly slot: number,
    private readonly budget: Budget,
  ) {}

  add(seller: Seller, chance: number): void {
    if (chance <= 0) return;
    seller.pass(this.slot);
    const key = `${this.frontier.key(seller.inventory)}|${seller.pricer.key(this.slot)}`;
    const known = this.byKey.get(key);
    this.budget.spend(known ? 0 : 1, key.length);
    if (known) known.chance += chance;
    else this.byKey.set(key, { seller, chance });
  }

  states(): State[] {
    return [...this.byKey.values()];
  }
}

/** The expected welfare and payments of a policy, from the distribution of its states, slot by slot. */
export async function expectExactly(
  game: Game,
  start: Seller,
  budget: Budget,
  pacer: Pacer,
  stage: string,
): Promise<Expectation> {
  const risks = game.risks?.(start.inventory);
  const frontier = new Frontier(start.inventory.constraints, risks);
  const slots = slotCount(game);
  let welfare = 0;
  let payments = 0;
  function fork(seller: Seller): Seller {
    budget.spend(0, seller.footprint);
    return seller.fork();
  }

  function afterRisk(states: readonly State[], slot: number, { booking, hazard }: Risk): State[] {
    const next = new Distribution(frontier, slot, budget);
    for (const { seller, chance } of states) {
      const freed = seller.inventory.has(booking) ? fork(seller) : undefined;
      freed?.release(booking, slot);
      if (freed) next.add(freed, chance * hazard);
      next.add(seller, freed ? chance * (1 - hazard) : chance);
    }
    return next.states();
  }

  function playSlot({ seller, chance }: State, slot: number, next: Distribution): void {
    let unchanged = emptyChance(game, slot);
    let trial: Seller | undefined;
    for (let outcome = game.outcomeStart[slot]; outcome < game.outcomeStart[slot + 1]; outcome++) {
      trial ??= fork(seller);
      const gain = trial.play(outcome);
      if (trial.inventory.accepted.length === seller.inventory.accepted.length) {
        unchanged += game.probability[outcome];
        continue;
      }
      const both = chance * game.probability[outcome];
      const staying = both * (game.stay?.(outcome) ?? 1);
      welfare += staying * gain;
      payments += staying * trial.payments;
      next.add(trial, both);
      trial = undefined;
    }
    next.add(seller, chance * unchanged);
  }

  let states: State[] = [{ seller: start, chance: 1 }];
  for (let slot = 0; slot < slots; slot++) {
    for (const risk of risks?.get(slot) ?? []) if (risk.hazard > 0) states = afterRisk(states, slot, risk);
    frontier.moveTo(slot + 1);
    const next = new Distribution(frontier, slot + 1, budget);
    for (const state of states) {
      playSlot(state, slot, next);
      if (pacer.due) await pacer.pause(stage, slot / slots);
    }
    states = next.states();
  }
  return { welfare, payments };
}
