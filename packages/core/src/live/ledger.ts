// What a run keeps, whether it sells to agents or to bidders.

import { invalid, show } from '../base/faults';
import type { Booking } from '../inventory/booking';
import { heldBookings } from '../inventory/booking';
import type { Market } from '../problem/market';
import { Journal } from './journal';

/** A booking that a run has sold, recorded or been given. */
export interface Sale {
  /** The caller's own ids and the forecast's are told apart, since they may happen to be alike. */
  readonly key: string;
  /** What it holds in the inventory. Empty once it is cancelled. */
  readonly parts: readonly Booking[];
  /** What it adds to the run's `accepted`, `welfare` and `payments`. */
  readonly ids: readonly string[];
  readonly value: number;
  readonly paid: number;
}

export const ownKey = (id: string | undefined): string => `own ${id}`;
export const agentKey = (id: string | undefined): string => `agent ${id}`;

/** A run's journal, and what it has sold. */
export class Ledger {
  readonly journal: Journal;
  readonly accepted: string[] = [];
  welfare = 0;
  payments = 0;
  private readonly sales = new Map<string, Sale>();

  constructor(market: Market, checksum: () => string) {
    this.journal = new Journal(checksum);
    for (const held of heldBookings(market))
      this.put({ key: ownKey(held.id), parts: [held], ids: [], value: 0, paid: 0 });
  }

  /** Enters a sale, in place of any with its key. */
  put(sale: Sale): void {
    const old = this.sales.get(sale.key);
    if (old?.ids !== sale.ids) {
      for (const id of old?.ids ?? []) this.accepted.splice(this.accepted.lastIndexOf(id), 1);
      for (const id of sale.ids) this.accepted.push(id);
    }
    this.welfare += sale.value - (old?.value ?? 0);
    // Rounding must not leave anything of bookings that are all gone.
    this.payments = this.accepted.length === 0 ? 0 : this.payments + sale.paid - (old?.paid ?? 0);
    this.sales.set(sale.key, sale);
  }

  find(id: string, place: string): Sale {
    const sale = this.sales.get(ownKey(id)) ?? this.sales.get(agentKey(id));
    if (sale) return sale;
    throw invalid(place, `no booking has the id ${show(id)}. Name one that was accepted, recorded or held.`);
  }

  checkUnused(key: string, id: string): void {
    if (this.sales.has(key)) throw invalid('id', `${show(id)} is the id of a booking already. Give this one its own.`);
  }
}
