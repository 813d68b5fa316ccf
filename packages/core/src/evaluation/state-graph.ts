import { Stock } from '../run/stock';
import type { Budget } from './budget';
import { Frontier } from './frontier';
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
  start = new Stock(game.constraints),
  firstSlot = 0,
): Layer[] {
  const frontier = new Frontier(game.constraints);
  const layers: Layer[] = [];
  let stocks = [start.fork()];
  for (let slot = firstSlot; slot < slotCount(game); slot++) {
    frontier.moveTo(slot + 1);
    const options = game.options(slot);
    const numbers = new Map<string, number>();
    const next: Stock[] = [];
    const reach = (stock: Stock) => {
      const key = frontier.key(stock);
      budget.spend(0, key.length + 40);
      if (!numbers.has(key)) {
        budget.spend(1, stock.footprint);
        numbers.set(key, next.push(stock.fork()) - 1);
      }
      return numbers.get(key) as number;
    };
    budget.spend(0, stocks.length * options.length * 10);
    const stay = Int32Array.from(stocks, reach);
    const move = new Int32Array(stocks.length * options.length);
    stocks.forEach((stock, state) => {
      const before = stock.accepted.length;
      options.forEach((elements, option) => {
        move[state * options.length + option] = stock.takeAll(elements) ? -1 : reach(stock);
        while (stock.accepted.length > before) stock.putBack();
      });
    });
    const outcomes: Layer['outcomes'][number][] = [{ probability: emptyChance(game, slot), offers: [] }];
    for (let k = game.outcomeStart[slot]; k < game.outcomeStart[slot + 1]; k++) {
      outcomes.push({ probability: game.probability[k], offers: game.offers(slot, k) });
    }
    layers.push({ slot, states: stocks.length, options, stay, move, outcomes });
    stocks = next;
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
