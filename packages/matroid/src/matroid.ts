/**
 * A matroid on the elements 0..size−1. Only `size` and `rank` are required: the functions of this package
 * derive everything else from them, and use an optional member where a family has a faster way.
 */
export interface Matroid {
  /** The number of elements. */
  readonly size: number;
  /** The size of the largest independent subset of `set`. */
  rank(set: readonly number[]): number;
  /** An empty incremental set, faster than one that asks `rank`. */
  independentSet?(): IndependentSet;
  /** Sets S with a large x(S) − rank(S), for a non-negative `x`. The last one, which may be empty, maximises it. */
  violatedSets?(x: ArrayLike<number>): number[][];
  /** A mixture with marginals `x`, for an `x` that is known to be in the polytope. */
  mixture?(x: ArrayLike<number>): WeightedSet[];
  /** The set at `quantile` (from 0 up to 1) of such a mixture, without building the others. */
  pick?(x: ArrayLike<number>, quantile: number): number[];
  /** Present when the matroid is given by nested capacities. */
  readonly forest?: LaminarForest;
}

/** An independent set that grows and shrinks. Its methods trust that an element is in range. */
export interface IndependentSet {
  has(element: number): boolean;
  /** Whether `element` is outside the set, and the set stays independent with it. */
  canAdd(element: number): boolean;
  /** Adds `element` if `canAdd` allows it, and says whether it did. */
  add(element: number): boolean;
  /** Removes `element`, if it is a member. */
  delete(element: number): void;
  /** The circuit that an outside `element` would close, itself included, or undefined if it closes none. */
  circuit(element: number): number[] | undefined;
  /** The members, in no promised order. */
  elements(): number[];
  clone(): IndependentSet;
}

/** One independent set of a mixture. */
export interface WeightedSet {
  probability: number;
  set: number[];
}

/** A rank constraint that a point breaks: x(set) − rank(set) = excess. */
export interface Violation {
  set: number[];
  excess: number;
}

/**
 * Nested sets with capacities, less those that can never bind. The sets are numbered depth first, with the
 * largest subtree first, so the sets above an element form O(log n) runs of consecutive numbers.
 */
export interface LaminarForest {
  /** For each set, the smallest set around it, or −1. */
  readonly parent: Int32Array;
  /** For each set, how many of its elements may be chosen. */
  readonly capacity: Int32Array;
  /** For each element, the smallest set that holds it, or −1. */
  readonly setOf: Int32Array;
}
