import { cached } from '@prophet/lp/internal/work';
import { stayingDemand, staysOf } from '../problem/cancellations';
import { curveOf, hasBins } from '../problem/curves';
import { constraintsOf, constraintsWithout, heldMayCancel } from '../problem/market';
import type { Model } from '../problem/model';
import { demandOf } from '../problem/model';
import { foreseenRisks, risksOf, whoCancels } from './cancelling';
import type { Game } from './game';
import { stayers } from './game';
import { chooseInHindsight } from './hindsight';

/** The agent of each outcome of the demand. */
export const agentOfOutcome = cached((model: Model) => {
  const demand = demandOf(model);
  const agentOf = new Int32Array(demand.value.length);
  for (let t = 0; t + 1 < demand.start.length; t++) agentOf.fill(t, demand.start[t], demand.start[t + 1]);
  return agentOf;
});

/** A selection problem as a game: a slot's options are its agents, and an outcome offers its own agent. */
export const gameOf = cached((model: Model): Game => {
  const { slotStart } = model;
  const demand = demandOf(model);
  const agentsOf = (outcomes: Int32Array) => {
    const agentOf = agentOfOutcome(model);
    return outcomes.map((outcome) => agentOf[outcome]);
  };
  const offer = (slot: number, outcome: number, stay: number) => [
    { option: agentOfOutcome(model)[outcome] - slotStart[slot], value: stay * demand.value[outcome] },
  ];
  const drawValues: Game['drawValues'] = (outcomes, random) =>
    Float64Array.from(outcomes, (k) => curveOf(model, agentOfOutcome(model)[k]).valueWithin(k, random()));
  const game: Game = {
    market: model,
    constraints: constraintsOf(model),
    outcomeStart: slotStart.map((agent) => demand.start[agent]),
    probability: demand.probability,
    worth: (outcome) => demand.value[outcome],
    options: (slot) => Array.from({ length: slotStart[slot + 1] - slotStart[slot] }, (_, i) => [slotStart[slot] + i]),
    offers: (slot, outcome) => offer(slot, outcome, 1),
    risks: (inventory) => risksOf(model, inventory),
    drawValues: hasBins(model) ? drawValues : undefined,
    async hindsight(draw, pacer) {
      const { outcomes, values: drawn } = stayers(draw);
      const values = Array.from(outcomes, (outcome, i) => drawn?.[i] ?? demand.value[outcome]);
      const gone = draw.cancellations.flatMap(({ booking }) => (booking.kind === 'held' ? [booking.id] : []));
      const { chosen } = await chooseInHindsight(
        constraintsWithout(model, new Set(gone)),
        [...agentsOf(outcomes)],
        values,
        pacer,
      );
      return chosen.reduce((sum, i) => sum + values[i], 0);
    },
  };
  if (!model.cancels && !heldMayCancel(model)) return game;
  const stay = (outcome: number) => staysOf(model)?.[agentOfOutcome(model)[outcome]] ?? 1;
  return {
    ...game,
    stay,
    offers: (slot, outcome) => offer(slot, outcome, stay(outcome)),
    drawCancellations: (outcomes, random) => whoCancels(model, agentsOf(outcomes), random),
    foreseen: { ...game, probability: stayingDemand(model).probability, risks: () => foreseenRisks(model) },
  };
});

/** The game of a prophet who must count every held booking in full. */
export const gameOfStayers = (model: Model): Game => ({
  ...(gameOf(model).foreseen ?? gameOf(model)),
  risks: undefined,
});
