// Cancellations among the slots. One at time c happens just before its turn: the first slot that asks at c or later.

import type { Demand } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { d1 } from '@prophet/matroid';
import { invalid, placeOf } from '../base/faults';
import { firstAtLeast } from '../base/search';
import { writeTime } from '../base/time';
import type { Cancel } from './bookings';
import { roundStay } from './bookings';
import { heldMayCancel, matroidOf } from './market';
import type { Model } from './model';
import { askingTimes, demandOf, slotTimes } from './model';

export interface TimedCancel extends Cancel {
  readonly turn: number;
}

export function turnAt(model: Model, time: number): number {
  return firstAtLeast(slotTimes(model), time);
}

/** The turn of each of the model's `cancels`. */
export const cancelTurns = cached((model: Model) => {
  const at = model.cancels?.at ?? new Float64Array();
  const turns = new Int32Array(at.length);
  if (at.length === 0) return turns;
  const times = slotTimes(model);
  for (let c = 0; c < at.length; c++) turns[c] = firstAtLeast(times, at[c]);
  return turns;
});

const NONE: readonly TimedCancel[] = [];

export function agentCancels(model: Model, agent: number): readonly TimedCancel[] {
  if (!model.cancels) return NONE;
  const { start, at, probability } = model.cancels;
  const turns = cancelTurns(model);
  const cancels: TimedCancel[] = [];
  for (let c = start[agent]; c < start[agent + 1]; c++)
    cancels.push({ at: at[c], probability: probability[c], turn: turns[c] });
  return cancels;
}

/** For each agent, the probability that she never cancels. Undefined when none may. */
export const staysOf = cached(({ cancels, at }: Model) => {
  if (!cancels) return undefined;
  const stays = new Float64Array(at.length);
  for (let t = 0; t < stays.length; t++) {
    let left = 1;
    for (let c = cancels.start[t]; c < cancels.start[t + 1]; c++) left -= cancels.probability[c];
    stays[t] = roundStay(left);
  }
  return stays;
});

/** The probability that a booking is still held when a slot asks. */
export const heldAt = (cancels: readonly TimedCancel[], slot: number): number =>
  cancels.reduce((left, { turn, probability }) => (turn <= slot ? left - probability : left), 1);

/** The demand of those who will not cancel, with the outcomes numbered as before. */
export const stayingDemand = cached((model: Model): Demand => {
  const stays = staysOf(model);
  const demand = demandOf(model);
  if (!stays) return demand;
  const probability = demand.probability.slice();
  for (let t = 0; t < stays.length; t++)
    for (let k = demand.start[t]; k < demand.start[t + 1]; k++) probability[k] *= stays[t];
  return { ...demand, probability };
});

/** Refuses the cancellations that no proof covers. */
export function checkCancellations(model: Model): void {
  if (!model.cancels && !heldMayCancel(model)) return;
  if (d1(matroidOf(model)) === 1)
    throw invalid(
      'matroid',
      'no proof covers a matroid together with "cancels". Give its limits as resources, or leave out "cancels".',
    );
  if (model.slotStart.length > model.ids.length) return;
  const times = askingTimes(model);
  const ofHeld = model.held.flatMap(({ cancels }) => cancels.map((cancel) => cancel.at));
  for (const at of [...(model.cancels?.at ?? []), ...ofHeld]) {
    const first = model.slotStart[turnAt(model, at)];
    if (!(times[first] < at)) continue;
    throw invalid(
      placeOf('agents', first, { id: model.ids[first] }),
      `"cancels" has the time ${writeTime(at, model.timeKind, model.offset)}, which lies between the agents of her slot, and no proof covers that. Give them all the same "at".`,
    );
  }
}
