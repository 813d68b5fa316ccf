import { cached } from '@prophet/lp/internal/work';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Game } from './game';
import { chooseInHindsight } from './hindsight';

/** The agent of each outcome of the demand. */
export const agentOfOutcome = cached(({ demand }: Model) => {
  const agentOf = new Int32Array(demand.value.length);
  for (let t = 0; t + 1 < demand.start.length; t++) agentOf.fill(t, demand.start[t], demand.start[t + 1]);
  return agentOf;
});

/** A selection problem as a game: a slot's options are its agents, and an outcome offers its own agent. */
export const gameOf = cached((model: Model): Game => {
  const { demand, slotStart } = model;
  return {
    constraints: constraintsOf(model),
    outcomeStart: slotStart.map((agent) => demand.start[agent]),
    probability: demand.probability,
    worth: (outcome) => demand.value[outcome],
    options: (slot) => Array.from({ length: slotStart[slot + 1] - slotStart[slot] }, (_, i) => [slotStart[slot] + i]),
    offers: (slot, outcome) => [
      { option: agentOfOutcome(model)[outcome] - slotStart[slot], value: demand.value[outcome] },
    ],
    async hindsight(draw, pacer) {
      const outcomes = [...draw];
      const values = outcomes.map((outcome) => demand.value[outcome]);
      const agents = outcomes.map((outcome) => agentOfOutcome(model)[outcome]);
      const chosen = await chooseInHindsight(constraintsOf(model), agents, values, pacer);
      return chosen.reduce((sum, i) => sum + values[i], 0);
    },
  };
});
