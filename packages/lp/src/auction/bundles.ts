// What the configuration LP of an auction is made of.
import type { Cut } from '../model/rows';

/** A bundle for a bidder who has one of her valuations, with the values that support it. */
export interface Assignment {
  readonly items: readonly number[];
  readonly values: readonly number[];
  readonly valuation: number;
  readonly worth: number;
}

/** Assignments that happen together, and how often. Under a free matroid each assignment stands alone. */
export interface Scenario {
  readonly probability: number;
  readonly assignments: readonly Assignment[];
}

export interface AuctionPlan {
  /** The gap that planning aimed for. */
  readonly gap: number;
  readonly scenarios: readonly Scenario[];
  readonly upperBound: number;
}

/** The bidders, as the configuration LP sees them. */
export interface BundleDemand {
  /** By valuation. */
  readonly probability: Float64Array;
  /** For each item, the probability that its bidder comes. */
  readonly comes: Float64Array;
  /** The unit in which the solver sees money. */
  readonly unit: number;
  /** The first columns. */
  readonly common: readonly Assignment[];
  /** What is kept from the solver, and always served. */
  readonly rare: readonly Scenario[];
  /** Calls `visit` with each valuation's best surplus at these prices, and with its bundle unless she is rare. */
  query(itemPrices: Float64Array, visit: (valuation: number, surplus: number, best?: () => Assignment) => void): void;
}

/** The configuration LP on the columns found so far. */
export interface Master {
  /** Adds a column unless it is there, and says whether it was new. */
  add(assignment: Assignment): boolean;
  addCuts(cuts: readonly Cut[]): void;
  /** The columns with their masses, and the row prices. Neither need be exactly feasible. */
  solve(): Promise<{ assignments: readonly Assignment[]; masses: ArrayLike<number>; duals: Float64Array }>;
  dispose(): void;
}

export const keyOf = ({ valuation, items }: Assignment): string => `${valuation}:${items.toSorted()}`;
export const totalWorth = (assignments: readonly Assignment[]): number =>
  assignments.reduce((sum, assignment) => sum + assignment.worth, 0);
export const planValue = (scenarios: readonly Scenario[]): number =>
  scenarios.reduce((sum, { probability, assignments }) => sum + probability * totalWorth(assignments), 0);
