import type { Pacer } from '@prophet/lp/internal/work';
import { cached } from '@prophet/lp/internal/work';
import { Budget, isTooLarge } from '../base/budget';
import { type Game, slotCount } from './game';
import { bestResponse, buildStateGraph, finalValues, type Layer } from './state-graph';

/**
 * The expected best choice in hindsight, with independent values. Going backward, a draw of the later slots matters
 * only through what it makes each state worth, up to a constant, so draws that agree on that are merged.
 */
export function expectProphet(layers: readonly Layer[], budget: Budget): number {
  let futures = [{ worth: finalValues(layers), chance: 1 }];
  let mean = 0;
  for (const layer of layers.toReversed()) {
    const earlier: typeof futures = [];
    const byHash = new Map<number, (typeof futures)[number]>();
    for (const future of futures) {
      for (const { probability, offers } of layer.outcomes) {
        if (probability === 0) continue;
        const worth = bestResponse(layer, offers, future.worth);
        const [base, chance] = [worth[0], future.chance * probability];
        mean += chance * base;
        let hash = 0;
        for (let state = 0; state < worth.length; state++) {
          worth[state] -= base;
          hash += worth[state] * Math.sqrt(state + 1.5);
        }
        const known = byHash.get(hash);
        const same = known?.worth.every((value, state) => value === worth[state]);
        budget.spend(same ? 0 : 0.25, worth.length * (1 + offers.length));
        if (known && same) {
          known.chance += chance;
        } else {
          earlier.push({ worth, chance });
          byHash.set(hash, earlier[earlier.length - 1]);
        }
      }
    }
    futures = earlier;
  }
  return mean;
}

/** The best choice in hindsight for one draw. */
function bestPath(game: Game, layers: readonly Layer[], draw: Int32Array): number {
  let latest = draw.length - 1;
  return layers.reduceRight((after, layer) => {
    const first = game.outcomeStart[layer.slot];
    const outcome = draw[latest] >= first ? 1 + draw[latest--] - first : 0;
    return bestResponse(layer, layer.outcomes[outcome].offers, after);
  }, finalValues(layers))[0];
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
export function samplingProphet(game: Game, pacer: Pacer): (draw: Int32Array) => number | Promise<number> {
  const layers = fewStates(game);
  return (draw) => (layers ? bestPath(game, layers, draw) : game.hindsight(draw, pacer));
}
