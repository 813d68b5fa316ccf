import type { Budget } from '../base/budget';
import { Frontier } from '../inventory/frontier';
import { Inventory } from '../inventory/inventory';
import { emptyChance, type Game, slotCount } from './game';

/** One slot's moves, from the states before it to the states after it. */
export interface Layer {
  readonly slot: number;
  readonly states: number;
  readonly options: ReturnType<Game['options']>;
  /** Where each state goes when nothing is accepted. */
  readonly stay: Int32Array;
  /** Where state i goes with option o, at `i · options + o`, or −1 if it does not fit. */
  readonly move: Int32Array;
  /** The slot's outcomes, the first being that no one comes. */
  readonly outcomes: readonly { readonly probability: number; readonly offers: ReturnType<Game['offers']> }[];
}

/** Every state that some policy can reach from `start`, merged where the future cannot tell them apart. */
export function buildStateGraph(
  game: Game,
  budget: Budget,
  start = new Inventory(game.constraints),
  firstSlot = 0,
): Layer[] {
  const frontier = new Frontier(game.constraints);
  const layers: Layer[] = [];
  let inventories = [start.fork()];
  for (let slot = firstSlot; slot < slotCount(game); slot++) {
    frontier.moveTo(slot + 1);
    const options = game.options(slot);
    const numbers = new Map<string, number>();
    const next: Inventory[] = [];
    const reach = (inventory: Inventory) => {
      const key = frontier.key(inventory);
      budget.spend(0, key.length + 40);
      if (!numbers.has(key)) {
        budget.spend(1, inventory.footprint);
        numbers.set(key, next.push(inventory.fork()) - 1);
      }
      return numbers.get(key) as number;
    };
    budget.spend(0, inventories.length * options.length * 10);
    const stay = Int32Array.from(inventories, reach);
    const move = new Int32Array(inventories.length * options.length);
    inventories.forEach((inventory, state) => {
      const before = inventory.accepted.length;
      options.forEach((elements, option) => {
        move[state * options.length + option] = inventory.takeAll(elements) ? -1 : reach(inventory);
        while (inventory.accepted.length > before) inventory.putBack();
      });
    });
    const outcomes: Layer['outcomes'][number][] = [{ probability: emptyChance(game, slot), offers: [] }];
    for (let k = game.outcomeStart[slot]; k < game.outcomeStart[slot + 1]; k++) {
      outcomes.push({ probability: game.probability[k], offers: game.offers(slot, k) });
    }
    layers.push({ slot, states: inventories.length, options, stay, move, outcomes });
    inventories = next;
  }
  return layers;
}

/** The value of each state after the last slot. The frontier is then empty, but for a matroid's closure. */
export function finalValues(layers: readonly Layer[]): Float64Array {
  const last = layers.at(-1);
  const highest = (states: Int32Array) => states.reduce((a, b) => Math.max(a, b), 0);
  return new Float64Array(last ? Math.max(highest(last.stay), highest(last.move)) + 1 : 1);
}

/** The best that each state can make of one outcome, given the value of each state after the slot. */
export function bestResponse(layer: Layer, offers: ReturnType<Game['offers']>, after: Float64Array): Float64Array {
  const best = new Float64Array(layer.states);
  for (let state = 0; state < best.length; state++) {
    best[state] = after[layer.stay[state]];
    for (const { option, value } of offers) {
      const next = layer.move[state * layer.options.length + option];
      if (next >= 0) best[state] = Math.max(best[state], value + after[next]);
    }
  }
  return best;
}

/** Backward induction: what the best online policy expects from each state, before each layer and after the last. */
export function optimalValues(layers: readonly Layer[]): Float64Array[] {
  const values = [finalValues(layers)];
  for (const layer of layers.toReversed()) {
    const mean = new Float64Array(layer.states);
    for (const { probability, offers } of layer.outcomes) {
      bestResponse(layer, offers, values[values.length - 1]).forEach((best, state) => {
        mean[state] += probability * best;
      });
    }
    values.push(mean);
  }
  return values.reverse();
}
