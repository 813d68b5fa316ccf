// Evaluation sees selection problems and auctions alike: in each slot at most one outcome is drawn, and the seller
// may answer it with one of the slot's options, a set of elements.
import type { Constraints } from '@prophet/lp/internal/model';
import type { Pacer } from '@prophet/lp/internal/work';
import type { Booking } from '../inventory/booking';
import type { Risks } from '../inventory/frontier';
import type { Inventory } from '../inventory/inventory';
import type { Market } from '../problem/market';

/** A booking that is cancelled in one run, if it has been accepted. */
export interface Cancellation {
  readonly booking: Booking;
  readonly at: number;
  readonly turn: number;
  /** The position of her own outcome among the draw's, or −1 for a booking that was held from the start. */
  readonly arrival: number;
  /** The position of the first outcome that comes after it. */
  readonly before: number;
}

/** One run's luck. */
export interface Draw {
  /** The outcomes that come, in order. A slot in which no one comes has none. */
  readonly outcomes: Int32Array;
  /** Their real values, where an outcome is only a bin. */
  readonly values?: Float64Array;
  /** In order of time. */
  readonly cancellations: readonly Cancellation[];
}

export interface Game {
  readonly market: Market;
  readonly constraints: Constraints;
  /** The outcomes of slot s are `outcomeStart[s]` to `outcomeStart[s + 1] − 1`. */
  readonly outcomeStart: Int32Array;
  readonly probability: Float64Array;
  /** The most that an outcome can add to welfare. */
  worth(outcome: number): number;
  /** Every set of elements that could be accepted in a slot. Only small problems are asked. */
  options(slot: number): readonly (readonly number[])[];
  /** The options that an outcome allows, by position, and what each is expected to be worth. */
  offers(slot: number, outcome: number): readonly { readonly option: number; readonly value: number }[];
  /** The best welfare in hindsight for the outcomes that came. */
  hindsight(draw: Draw, pacer: Pacer): Promise<number>;
  /** The probability that an accepted outcome is never cancelled, where that may be below 1. */
  stay?(outcome: number): number;
  /** When the forecast's elements, and the bookings of an inventory, may be cancelled. */
  risks?(inventory: Inventory): Risks;
  drawValues?(outcomes: Int32Array, random: () => number): Float64Array;
  drawCancellations?(outcomes: Int32Array, random: () => number): Cancellation[];
  /** Where anyone may cancel, the game of a prophet: only those come who will stay, and held bookings leave at once. */
  readonly foreseen?: Game;
}

export const slotCount = (game: Game): number => game.outcomeStart.length - 1;

/** The probability that no one comes in a slot. What rounding leaves of a full slot counts as nothing. */
export function emptyChance({ outcomeStart, probability }: Game, slot: number): number {
  let left = 1;
  for (let k = outcomeStart[slot]; k < outcomeStart[slot + 1]; k++) left -= probability[k];
  return left > 1e-15 ? left : 0;
}

/** The outcomes of those who do not cancel. */
export function stayers({ outcomes, values, cancellations }: Draw): Pick<Draw, 'outcomes' | 'values'> {
  const cancelled = new Set(cancellations.map(({ arrival }) => arrival));
  const stays = (_: number, i: number) => !cancelled.has(i);
  return { outcomes: outcomes.filter(stays), values: values?.filter(stays) };
}
