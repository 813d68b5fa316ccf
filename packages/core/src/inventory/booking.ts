// Whatever can hold units in a run.
import { cached } from '@prophet/lp/internal/work';
import { type Hold, usesOf } from '../problem/bookings';
import { agentCancels, type TimedCancel, turnAt } from '../problem/cancellations';
import type { Market } from '../problem/market';
import type { Model } from '../problem/model';

/** An agent of the forecast, or an item of an auction. The problem has all that there is to know about her. */
export interface ForecastBooking {
  readonly kind: 'forecast';
  readonly element: number;
}

/** A booking that the problem lists as made before the run. */
export interface HeldBooking {
  readonly kind: 'held';
  /** Its position in the problem's list. */
  readonly index: number;
  readonly id: string;
  readonly holds: readonly Hold[];
  readonly cancels: readonly TimedCancel[];
  readonly element?: undefined;
}

/** A request that is not in the forecast. */
export interface WalkIn {
  readonly kind: 'walk-in';
  readonly id: string;
  readonly holds: readonly Hold[];
  readonly cancels: readonly TimedCancel[];
  /** The forecast agent whose place it takes in the matroid and the listed conflicts. */
  readonly element?: number;
  /** How many slots have surely passed when it comes. */
  readonly passed: number;
  /** The first slot that its price counts as still to come. It is later than `passed` when only the day is known. */
  readonly slot: number;
}

/** What can be asked for during a run. */
export type Request = ForecastBooking | WalkIn;
/** A booking that brings its own uses, where the forecast's are in the problem's arrays. */
export type OtherBooking = HeldBooking | WalkIn;
export type Booking = ForecastBooking | OtherBooking;

export const forecastBooking = (element: number): ForecastBooking => ({ kind: 'forecast', element });

export const heldBookings = cached((market: Market): readonly HeldBooking[] =>
  market.held.map(({ id, holds, cancels }, index) => ({
    kind: 'held',
    index,
    id,
    holds,
    // Only a selection problem has any.
    cancels: cancels.map((cancel) => ({ ...cancel, turn: turnAt(market as Model, cancel.at) })),
  })),
);

/** A problem's own bookings go by their positions, so that they can be matched with those of a copy of the problem. */
export function isSameBooking(a: Booking, b: Booking): boolean {
  if (a.kind === 'forecast') return b.kind === 'forecast' && a.element === b.element;
  if (a.kind === 'held') return b.kind === 'held' && a.index === b.index;
  return a === b;
}

export const idOf = (market: Market, booking: Booking): string =>
  booking.kind === 'forecast' ? market.ids[booking.element] : booking.id;

export const holdsOf = (market: Market, booking: Booking): readonly Hold[] =>
  booking.kind === 'forecast' ? usesOf(market.supply, booking.element) : booking.holds;

/** When a booking may cancel, according to this problem. */
export function cancelsOf(model: Model, booking: Booking): readonly TimedCancel[] {
  if (booking.kind === 'forecast') return agentCancels(model, booking.element);
  return booking.kind === 'held' ? heldBookings(model)[booking.index].cancels : booking.cancels;
}
