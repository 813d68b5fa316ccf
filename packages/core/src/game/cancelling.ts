// The cancellations of a selection problem, as chances for exact evaluation and as draws for simulation.

import { bisect } from '../base/search';
import type { Booking } from '../inventory/booking';
import { cancelsOf, forecastBooking, heldBookings } from '../inventory/booking';
import type { Risk, Risks } from '../inventory/frontier';
import type { Inventory } from '../inventory/inventory';
import { stayOf } from '../problem/bookings';
import type { TimedCancel } from '../problem/cancellations';
import { agentCancels } from '../problem/cancellations';
import type { Model } from '../problem/model';
import type { Cancellation } from './game';

function addRisks(risks: Map<number, Risk[]>, booking: Booking, cancels: readonly TimedCancel[]): void {
  let left = 1;
  for (const { turn, probability } of cancels) {
    const list = risks.get(turn) ?? [];
    list.push({ booking, hazard: probability < left ? probability / left : 1 });
    risks.set(turn, list);
    left -= probability;
  }
}

export function risksOf(model: Model, inventory: Inventory): Risks {
  const risks = new Map<number, Risk[]>();
  for (const booking of inventory.others) addRisks(risks, booking, cancelsOf(model, booking));
  for (let t = 0; model.cancels && t < model.ids.length; t++)
    addRisks(risks, forecastBooking(t), agentCancels(model, t));
  return risks;
}

/** To a prophet, a held booking that will be cancelled is gone before the first slot. */
export function foreseenRisks(model: Model): Risks {
  const risks = heldBookings(model).map((booking) => ({ booking, hazard: 1 - stayOf(booking.cancels) }));
  return new Map([[0, risks.filter(({ hazard }) => hazard > 0)]]);
}

/** `agents` are those who come, in order. */
export function whoCancels(model: Model, agents: Int32Array, random: () => number): Cancellation[] {
  const found: Cancellation[] = [];
  function draw(booking: Booking, arrival: number): void {
    let quantile = random();
    for (const { at, turn, probability } of cancelsOf(model, booking)) {
      quantile -= probability;
      if (quantile >= 0) continue;
      const before = bisect(arrival + 1, agents.length, (i) => model.supply.slotOf[agents[i]] < turn);
      found.push({ booking, at, turn, arrival, before });
      return;
    }
  }
  for (const booking of heldBookings(model)) draw(booking, -1);
  for (let i = 0; i < agents.length; i++) draw(forecastBooking(agents[i]), i);
  return found.sort((a, b) => a.at - b.at);
}
