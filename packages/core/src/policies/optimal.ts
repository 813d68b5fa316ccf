import { cached } from '@prophet/lp/internal/work';
import { Budget } from '../base/budget';
import type { Game } from '../game/game';
import { gameOf } from '../game/selection';
import { buildStateGraph, type Layer, optimalValues } from '../game/state-graph';
import type { Inventory } from '../inventory/inventory';
import type { Model } from '../problem/problem';
import type { Pricer } from './pricer';

export interface Solution {
  readonly layers: readonly Layer[];
  readonly values: readonly Float64Array[];
}

function solveFrom(game: Game, inventory?: Inventory, slot?: number): Solution {
  const budget = new Budget('The optimal policy', 'It suits small problems only: choose another policy.');
  const layers = buildStateGraph(game, budget, inventory, slot);
  return { layers, values: optimalValues(layers) };
}

/** The dynamic program of the best online policy. */
export const solveGame = cached((game: Game) => solveFrom(game));

/** Where a run stands in the dynamic program. */
export class Position {
  constructor(
    readonly solution: Solution,
    private layer = 0,
    private state = 0,
  ) {}

  /** The state before `slot`, if nothing is accepted until then, and that slot's layer. */
  private before(slot: number): [number, number] {
    const { layers } = this.solution;
    let { layer, state } = this;
    for (; layers[layer].slot < slot; layer++) state = layers[layer].stay[state];
    return [layer, state];
  }

  /** What taking an option costs the future: infinite when it does not fit. */
  cost(slot: number, option: number): number {
    const [layer, state] = this.before(slot);
    const { stay, move, options } = this.solution.layers[layer];
    const after = this.solution.values[layer + 1];
    const next = move[state * options.length + option];
    return next < 0 ? Infinity : Math.max(0, after[stay[state]] - after[next]);
  }

  take(slot: number, option: number): void {
    const [layer, state] = this.before(slot);
    const { move, options } = this.solution.layers[layer];
    this.layer = layer + 1;
    this.state = move[state * options.length + option];
  }

  fork(): Position {
    return new Position(this.solution, this.layer, this.state);
  }
}

/** The best online policy: a price is what accepting costs the future. A walk-in has the program solved again. */
export function optimalPricer(model: Model, inventory: Inventory, position: Position): Pricer {
  const { slotOf } = model.supply;
  const worth = (from: Inventory, slot: number) => solveFrom(gameOf(model), from, slot).values[0][0];
  return {
    price: (agent) => position.cost(slotOf[agent], agent - model.slotStart[slotOf[agent]]),
    quoteWalkIn: (walkIn) => ({
      price: Math.max(0, worth(inventory, walkIn.slot) - worth(inventory.with(walkIn), walkIn.slot)),
    }),
    accept(who) {
      if (typeof who === 'number') position.take(slotOf[who], who - model.slotStart[slotOf[who]]);
      else position = new Position(solveFrom(gameOf(model), inventory.with(who), who.passed));
    },
    fork: (other) => optimalPricer(model, other, position.fork()),
    key: () => '',
    footprint: 0,
  };
}
