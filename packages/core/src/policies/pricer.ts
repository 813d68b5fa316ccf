import type { PricerState } from '../game/seller';
import type { Request, WalkIn } from '../inventory/booking';
import type { Inventory } from '../inventory/inventory';

/** What a price is made of, where the policy can say. */
export interface PriceParts {
  /** The matroid price τ of equation (7), when the price is the paper's. */
  readonly tau?: number;
  /** The graph price π of equation (5), when the price is the paper's. One who may cancel pays (τ + π) / stay. */
  readonly pi?: number;
  /** Under the guard: whether it put the paper's price in place of the advice. */
  readonly overridden?: boolean;
}

export interface Price extends PriceParts {
  readonly price: number;
}

/** A policy's own state within one run. It is asked only about agents that fit and whose slot has not passed. */
export interface Pricer extends PricerState {
  /** The least value to accept. Asking changes nothing. */
  price(agent: number): number;
  /** A quick test that `value` is too low. It alone may be asked about an agent who does not fit. */
  refuses?(agent: number, value: number): boolean;
  /** The price with its parts, where it has any. */
  quote?(agent: number): Price;
  quoteWalkIn(walkIn: WalkIn): Price;
  fork(inventory: Inventory): Pricer;
}

export const quoteAgent = (pricer: Pricer, agent: number): Price =>
  pricer.quote?.(agent) ?? { price: pricer.price(agent) };

export const quoteRequest = (pricer: Pricer, request: Request): Price =>
  request.kind === 'forecast' ? quoteAgent(pricer, request.element) : pricer.quoteWalkIn(request);

export type PricerFactory = (inventory: Inventory) => Pricer;

/** The least value that pays for a cost, when it is paid only with probability `stay`. */
export const perStayer = (cost: number, stay: number): number => (stay > 0 ? cost / stay : Infinity);
