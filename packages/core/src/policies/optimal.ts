import { cached } from '@prophet/lp/internal/work';
import { Budget } from '../base/budget';
import type { Game } from '../game/game';
import { slotCount } from '../game/game';
import { gameOf } from '../game/selection';
import { buildStateGraph, type Layer, optimalValues } from '../game/state-graph';
import type { Booking } from '../inventory/booking';
import { isSameBooking } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';
import { stayOf } from '../problem/bookings';
import { staysOf } from '../problem/cancellations';
import type { Model } from '../problem/model';
import type { Pricer } from './pricer';
import { perStayer } from './pricer';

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

/** Where a run stands in the dynamic program. Once it leaves the program's states, that is solved again when needed. */
export class Position {
  private constructor(
    private readonly game: Game,
    private readonly inventory: Inventory,
    private solution: Solution | undefined,
    /** The first slot that has not passed, and the state before it. */
    private slot = 0,
    private state = 0,
  ) {}

  static start(game: Game, inventory: Inventory): Position {
    return new Position(game, inventory, solveGame(game));
  }

  /** The layer of `slot`, the state before it if nothing happens until then, and the values after it. */
  private before(slot: number, { layers, values }: Solution) {
    const first = layers[0].slot;
    let { state } = this;
    for (let passing = this.slot; passing < slot; passing++) state = layers[passing - first].stay[state];
    return { layer: layers[slot - first], state, after: values[slot - first + 1] };
  }

  private moveTo(slot: number, state: number | undefined): void {
    if (state === undefined) this.solution = undefined;
    [this.slot, this.state] = [slot, state ?? 0];
  }

  /** What taking an option costs the future: infinite when it does not fit. */
  cost(slot: number, option: number): number {
    this.solution ??= solveFrom(this.game, this.inventory, this.slot);
    const { layer, state, after } = this.before(slot, this.solution);
    const next = layer.move[state * layer.options.length + option];
    return next < 0 ? Infinity : Math.max(0, after[layer.stay[state]] - after[next]);
  }

  take(slot: number, option: number): void {
    const found = this.solution && this.before(slot, this.solution);
    this.moveTo(slot + 1, found?.layer.move[found.state * found.layer.options.length + option]);
  }

  /** Follows any change but a sale of the forecast. The program knows only the cancellations that were forecast. */
  update(booking: Booking, change: 1 | -1, passed: number): void {
    const found =
      change < 0 && this.solution && passed < slotCount(this.game) ? this.before(passed, this.solution) : undefined;
    this.moveTo(passed, found?.layer.risks.find((risk) => isSameBooking(risk.booking, booking))?.gone[found.state]);
  }

  /** The program knows no changes of capacity. */
  resize(passed: number): void {
    this.moveTo(passed, undefined);
  }

  fork(inventory: Inventory): Position {
    return new Position(this.game, inventory, this.solution, this.slot, this.state);
  }
}

/** The best online policy: a price is what accepting costs the future. A walk-in has the program solved again. */
export function optimalPricer(model: Model, inventory: Inventory, position: Position): Pricer {
  const { slotOf } = model.supply;
  const optionOf = (agent: number) => agent - model.slotStart[slotOf[agent]];
  const worth = (from: Inventory, slot: number) => solveFrom(gameOf(model), from, slot).values[0][0];
  return {
    price: (agent) => perStayer(position.cost(slotOf[agent], optionOf(agent)), staysOf(model)?.[agent] ?? 1),
    quoteWalkIn(walkIn) {
      const cost = Math.max(0, worth(inventory, walkIn.slot) - worth(inventory.with(walkIn), walkIn.slot));
      return { price: perStayer(cost, stayOf(walkIn.cancels)) };
    },
    update(booking, change, passed) {
      if (booking.kind === 'forecast' && change > 0) position.take(slotOf[booking.element], optionOf(booking.element));
      else position.update(booking, change, passed);
    },
    resize: (_, passed) => position.resize(passed),
    fork: (other) => optimalPricer(model, other, position.fork(other)),
    key: () => '',
    footprint: 0,
  };
}
