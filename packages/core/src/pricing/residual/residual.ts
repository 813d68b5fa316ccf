import type { Inventory } from '../../inventory/inventory';
/**
 * How the residual is computed. `decomposition` is the paper's, from a mixture of independent sets. `fractional`
 * works on the plan itself, has the same guarantee, and is far quicker on a large laminar matroid.
 */
export type ResidualName = 'decomposition' | 'fractional';

/**
 * The restricted residual R(Y) of equation (6), for a growing set Y of accepted elements.
 *
 * The prophet's set S must be disjoint from Y. The paper's footnote 4 lets him take an accepted element again, but
 * Proposition 1 is then false: see docs/guarantees.md.
 */
export interface Residual {
  /** R(Y). */
  value(): number;
  /** R(Y) − R(Y + element), for an element that is independent of Y. */
  loss(element: number): number;
  add(element: number): void;
  /** What an element adds to R(Y). */
  share(element: number): number;
  /** Takes an element from the prophet, which lowers R(Y) by her share. Nothing that she kept out comes back. */
  forget(element: number): void;
  /** The same for two residuals whose later losses are all the same, where that can be told from less than the span of Y. */
  key?(): string | undefined;
  fork(): Residual;
  /** About how many numbers a fork copies. */
  readonly footprint: number;
}

/** A residual only ever loses weight, so after a cancellation it is made again, from the empty one and what is held. */
export function residualAfter<Kind extends Residual>(
  empty: Kind | undefined,
  { independent }: Inventory,
): Kind | undefined {
  const residual = empty?.fork() as Kind | undefined;
  for (const element of independent?.elements().sort((a, b) => a - b) ?? []) residual?.add(element);
  return residual;
}

/** The matroid price of equation (7), τ = (R(Y) − R(Y + t)) / (d1 + 1), when the matroid is not free. */
export const matroidPrice = (loss: number): number => loss / 2;
