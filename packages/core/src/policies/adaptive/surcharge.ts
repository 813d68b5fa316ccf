// The tables count a booking only as far as it is expected to stay. But nothing is overbooked, so one that cancels has
// kept others out in the meantime, and the later it cancels, the fewer are left to take its place. Those who stay pay for that.
import type { Rows } from '@prophet/lp/internal/model';
import { cancelTurns, type TimedCancel } from '../../problem/cancellations';
import type { Model } from '../../problem/model';
import type { Tables } from './tables';

/** What a cancellation at the last moment costs, as a share of the units' worth. It is below 1, as they might not have sold. */
const LAST_MOMENT = 0.3;
const LEAST_STAY = 1e-6;

/** The last slot at which anyone asks for a row. */
const lastSlotOf = ({ periodSlot, periodStart }: Tables, row: number): number => periodSlot[periodStart[row + 1] - 1];

/** The factor on the price of a request at `slot`, by the last slot at which its first row can be sold. */
export function surchargeOf(
  cancels: readonly Pick<TimedCancel, 'turn' | 'probability'>[],
  slot: number,
  tables: Tables,
  row: number,
): number {
  const { lastMoment = LAST_MOMENT } = tables;
  const last = lastSlotOf(tables, row);
  let stay = 1;
  let cost = 0;
  for (const { turn, probability } of cancels) {
    const late = turn > last ? 1 : Math.max(turn - slot, 0) / Math.max(last + 1 - slot, 1);
    stay -= probability;
    cost += probability * lastMoment * late * late;
  }
  return 1 + cost / Math.max(stay, LEAST_STAY);
}

const known = new WeakMap<Int32Array, Float64Array>();

/** Tables that differ only in their level share their periods, and so this. */
export function surchargesOf(model: Model, rows: Rows, tables: Tables): Float64Array | undefined {
  if (!model.cancels || known.has(tables.periodSlot)) return known.get(tables.periodSlot);
  const { start, probability } = model.cancels;
  const turns = cancelTurns(model);
  const surcharges = new Float64Array(model.ids.length).fill(1);
  for (let t = 0; t < surcharges.length; t++) {
    let i = rows.start[t];
    while (i < rows.start[t + 1] && rows.first[i] === rows.end[i]) i++;
    if (i === rows.start[t + 1]) continue;
    const cancels = [];
    for (let c = start[t]; c < start[t + 1]; c++) cancels.push({ turn: turns[c], probability: probability[c] });
    surcharges[t] = surchargeOf(cancels, model.supply.slotOf[t] + 1, tables, rows.first[i]);
  }
  known.set(tables.periodSlot, surcharges);
  return surcharges;
}
