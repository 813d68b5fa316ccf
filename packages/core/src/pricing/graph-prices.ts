import type { Constraints } from '@prophet/lp/internal/model';
import { sharingGraph } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { WalkIn } from '../inventory/booking';
import { runOf } from '../inventory/placing';
import { cancelTurns, heldAt } from '../problem/cancellations';
import type { Model } from '../problem/model';
import { BlockingSums, ofBlocked, ofBlockers, roomOf } from './blocking';
/** The chances that an element cancels, in order of their turns. */
export interface Departures {
  readonly element: Int32Array;
  readonly turn: Int32Array;
  readonly probability: Float64Array;
}
const NO_DEPARTURES = { element: new Int32Array(), turn: new Int32Array(), probability: new Float64Array() };

export const departuresOf = cached((model: Model): Departures => {
  if (!model.cancels) return NO_DEPARTURES;
  const { start, probability } = model.cancels;
  const turns = cancelTurns(model);
  const next = new Int32Array(model.slotStart.length + 1);
  for (const turn of turns) next[turn + 1]++;
  for (let turn = 1; turn < next.length; turn++) next[turn] += next[turn - 1];
  const sorted = { element: turns.slice(), turn: turns.toSorted(), probability: probability.slice() };
  for (let t = 0; t < model.ids.length; t++) {
    for (let c = start[t]; c < start[t + 1]; c++) {
      const position = next[turns[c]]++;
      sorted.element[position] = t;
      sorted.probability[position] = probability[c];
    }
  }
  return sorted;
});

/**
 * The graph price of equations (5) and (19), by backward induction: π(t) = Σ over later u of b(t, u)·surplus(u).
 * `surplusOf` gives what the plan earns from an element above a price: x·max(y − π, 0) in (5).
 */
export function graphPrices(
  constraints: Constraints,
  surplusOf: (element: number, pi: number) => number,
  { element, turn, probability }: Departures = NO_DEPARTURES,
) {
  const { slotOf } = constraints.supply;
  const later = new BlockingSums(constraints, ofBlocked(constraints));
  const pi = new Float64Array(constraints.size);
  const surplus = new Float64Array(constraints.size);
  for (let t = constraints.size - 1, u = t, c = turn.length - 1; t >= 0; t--) {
    for (; slotOf[u] > slotOf[t]; u--) later.add(u, surplus[u]);
    // One who cancels before the next slot blocks none of those who have been added.
    for (; c >= 0 && turn[c] > slotOf[t]; c--) pi[element[c]] -= probability[c] * later.sum(element[c]);
    pi[t] = Math.max(pi[t] + later.sum(t), 0);
    surplus[t] = surplusOf(t, pi[t]);
  }
  return { pi, surplus };
}

/** The largest Σ over earlier t of b(t, u)·x(t), over the u in the plan. It takes the place of d2 in Proposition 2. */
export function planLoad(
  constraints: Constraints,
  x: Float64Array,
  { element, turn, probability }: Departures = NO_DEPARTURES,
): number {
  const { slotOf } = constraints.supply;
  const earlier = new BlockingSums(constraints, ofBlockers(constraints));
  let load = 0;
  for (let u = 0, t = 0, c = 0; u < x.length; u++) {
    for (; slotOf[t] < slotOf[u]; t++) earlier.add(t, x[t]);
    for (; c < turn.length && turn[c] <= slotOf[u]; c++) earlier.add(element[c], -probability[c] * x[element[c]]);
    if (x[u] > 0) load = Math.max(load, earlier.sum(u));
  }
  return load;
}

/**
 * Visits each element from `slot` on that some holds, or an element's listed conflicts, weigh on. One that is visited
 * several times has the sum of those weights.
 */
export function visitBlocked(
  constraints: Constraints,
  { holds, element, slot, cancels }: Pick<WalkIn, 'holds' | 'element' | 'slot' | 'cancels'>,
  matters: (other: number) => boolean,
  visit: (other: number, weight: number) => void,
): void {
  const { supply, listed } = constraints;
  const { slotOf, useStart, useResource, useFrom, useTo } = supply;
  const room = roomOf(constraints);
  const ahead = (other: number) => slotOf[other] >= slot && other !== element && matters(other);
  const held = (other: number) => (cancels?.length ? Math.max(heldAt(cancels, slotOf[other]), 0) : 1);
  const outright = new Set(element === undefined ? [] : listed?.neighbours(element).filter(ahead));
  for (const hold of holds) {
    const capacity = supply.capacity[hold.resource];
    for (const other of sharingGraph(constraints).holding(...runOf(constraints, hold))) {
      if (!ahead(other)) continue;
      for (let use = useStart[other]; use < useStart[other + 1]; use++) {
        if (useResource[use] !== hold.resource || useFrom[use] >= hold.to || hold.from >= useTo[use]) continue;
        if (capacity === 1) outright.add(other);
        else visit(other, (hold.units / (room?.[use] ?? capacity)) * held(other));
      }
    }
  }
  for (const other of outright) visit(other, held(other));
}
