import type { Pacer } from '@prophet/lp/internal/work';
import { cached } from '@prophet/lp/internal/work';
import { Budget, isTooLarge } from '../base/budget';
import { isSameBooking } from '../inventory/booking';
import type { Draw } from './game';
import { type Game, slotCount, stayers } from './game';
import { bestResponse, buildStateGraph, finalValues, type Layer } from './state-graph';

/** The draws of the later slots. One matters only through what it makes each state worth, up to a constant. */
class Futures {
  readonly all: { worth: Float64Array; chance: number }[] = [];
  /** The expectation of the constants that were taken out. */
  mean = 0;
  private readonly byHash = new Map<number, Futures['all'][number]>();

  constructor(private readonly budget: Budget) {}

  add(worth: Float64Array, chance: number, steps: number): void {
    const [base] = worth;
    this.mean += chance * base;
    let hash = 0;
    for (let state = 0; state < worth.length; state++) {
      worth[state] -= base;
      hash += worth[state] * Math.sqrt(state + 1.5);
    }
    const known = this.byHash.get(hash);
    const same = known?.worth.every((value, state) => value === worth[state]);
    this.budget.spend(same ? 0 : 0.25, worth.length * steps);
    if (known && same) {
      known.chance += chance;
    } else {
      this.all.push({ worth, chance });
      this.byHash.set(hash, this.all[this.all.length - 1]);
    }
  }
}

/** The expected best choice in hindsight, with independent values. It goes backward, and merges the draws that agree. */
export function expectProphet(layers: readonly Layer[], budget: Budget): number {
  let futures = [{ worth: finalValues(layers), chance: 1 }];
  let mean = 0;
  function stepBack(branch: (future: (typeof futures)[number], earlier: Futures) => void): void {
    const earlier = new Futures(budget);
    for (const future of futures) branch(future, earlier);
    futures = earlier.all;
    mean += earlier.mean;
  }
  for (const layer of layers.toReversed()) {
    stepBack(({ worth, chance }, earlier) => {
      for (const { probability, offers } of layer.outcomes)
        if (probability > 0) earlier.add(bestResponse(layer, offers, worth), chance * probability, 1 + offers.length);
    });
    for (const { hazard, gone } of layer.risks) {
      stepBack(({ worth, chance }, earlier) => {
        earlier.add(
          worth.map((_, state) => worth[gone[state]]),
          chance * hazard,
          1,
        );
        earlier.add(worth, chance * (1 - hazard), 1);
      });
    }
  }
  return mean;
}

/** The best choice in hindsight for one draw, on the layers of a prophet's game. */
function bestPath(game: Game, layers: readonly Layer[], draw: Draw): number {
  const { outcomes } = stayers(draw);
  let latest = outcomes.length - 1;
  const worth = layers.reduceRight((after, layer) => {
    const first = game.outcomeStart[layer.slot];
    const outcome = outcomes[latest] >= first ? 1 + outcomes[latest--] - first : 0;
    return bestResponse(layer, layer.outcomes[outcome].offers, after);
  }, finalValues(layers));
  const happened =
    layers[0]?.risks.filter((risk) => draw.cancellations.some(({ booking }) => isSameBooking(booking, risk.booking))) ??
    [];
  return worth[happened.reduce((state, { gone }) => gone[state], 0)];
}

/** Up to this many states, a pass through them is quicker than a call to the solver. */
const FEW_STATES = 10_000;

/** The graph of states, if it is small. */
export const fewStates = cached((game: Game): Layer[] | undefined => {
  try {
    return slotCount(game) > FEW_STATES ? undefined : buildStateGraph(game, new Budget('The prophet', '', FEW_STATES));
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw error;
  }
});

/** The best welfare in hindsight, a draw at a time. */
export function samplingProphet(game: Game, pacer: Pacer): (draw: Draw) => number | Promise<number> {
  const layers = game.drawValues ? undefined : fewStates(game.foreseen ?? game);
  return (draw) => (layers ? bestPath(game, layers, draw) : game.hindsight(draw, pacer));
}
