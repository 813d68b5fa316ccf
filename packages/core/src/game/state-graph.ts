import type { Budget } from '../base/budget';
import type { Risk } from '../inventory/frontier';
import { Frontier } from '../inventory/frontier';
import { type Inventory, openingInventory } from '../inventory/inventory';
import { emptyChance, type Game, slotCount } from './game';

/** One slot's moves, from the states before it to the states after it. */
export interface Layer {
  readonly slot: number;
  readonly states: number;
  readonly options: ReturnType<Game['options']>;
  /** The cancellations that may come first, and where each takes each state. */
  readonly risks: readonly (Risk & { readonly gone: readonly number[] })[];
  /** Where each state goes when nothing is accepted. */
  readonly stay: Int32Array;
  /** Where state i goes with option o, at `i · options + o`, or −1 if it does not fit. */
  readonly move: Int32Array;
  /** The slot's outcomes, the first being that no one comes. */
  readonly outcomes: readonly { readonly probability: number; readonly offers: ReturnType<Game['offers']> }[];
}

/** The inventories before one slot, numbered, and merged where the future cannot tell them apart. */
class States {
  readonly inventories: Inventory[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly frontier: Frontier,
    private readonly budget: Budget,
  ) {}

  numberOf(inventory: Inventory): number {
    const key = this.frontier.key(inventory);
    this.budget.spend(0, key.length + 40);
    if (!this.numbers.has(key)) {
      this.budget.spend(1, inventory.footprint);
      this.numbers.set(key, this.inventories.length);
      this.inventories.push(inventory.fork());
    }
    return this.numbers.get(key) as number;
  }

  /** Adds every state that the cancellations can lead to, in any order. */
  expose(risks: readonly Risk[]): Layer['risks'] {
    const exposed = risks.map((risk) => ({ ...risk, gone: [] as number[] }));
    for (let state = 0; exposed.length > 0 && state < this.inventories.length; state++) {
      const inventory = this.inventories[state];
      for (const { booking, gone } of exposed) {
        const after = inventory.has(booking) ? inventory.fork() : undefined;
        this.budget.spend(0, after?.footprint ?? 1);
        after?.release(booking);
        gone.push(after ? this.numberOf(after) : state);
      }
    }
    return exposed;
  }
}

/** Every state that some policy can reach from `start`. */
export function buildStateGraph(
  game: Game,
  budget: Budget,
  start = openingInventory(game.market),
  firstSlot = 0,
): Layer[] {
  const allRisks = game.risks?.(start);
  const frontier = new Frontier(game.constraints, allRisks);
  const layers: Layer[] = [];
  let states = new States(frontier, budget);
  frontier.moveTo(firstSlot);
  states.numberOf(start);
  for (let slot = firstSlot; slot < slotCount(game); slot++) {
    const risks = states.expose(allRisks?.get(slot) ?? []);
    const { inventories } = states;
    frontier.moveTo(slot + 1);
    const next = new States(frontier, budget);
    const options = game.options(slot);
    budget.spend(0, inventories.length * options.length * 10);
    const stay = Int32Array.from(inventories, (inventory) => next.numberOf(inventory));
    const move = new Int32Array(inventories.length * options.length);
    inventories.forEach((inventory, state) => {
      const before = inventory.accepted.length;
      options.forEach((elements, option) => {
        move[state * options.length + option] = inventory.takeAll(elements) ? -1 : next.numberOf(inventory);
        while (inventory.accepted.length > before) inventory.putBack();
      });
    });
    const outcomes: Layer['outcomes'][number][] = [{ probability: emptyChance(game, slot), offers: [] }];
    for (let k = game.outcomeStart[slot]; k < game.outcomeStart[slot + 1]; k++) {
      outcomes.push({ probability: game.probability[k], offers: game.offers(slot, k) });
    }
    layers.push({ slot, states: inventories.length, options, risks, stay, move, outcomes });
    states = next;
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
    values.push(
      layer.risks.reduce(
        (after, { hazard, gone }) => after.map((value, state) => value + hazard * (after[gone[state]] - value)),
        mean,
      ),
    );
  }
  return values.reverse();
}
