import type { Cut } from '../model/rows';

/** Each element's mass and each row's price. Neither need be exactly feasible. */
export interface Iterate {
  readonly x: Float64Array;
  readonly duals: Float64Array;
}

/** A way to solve the relaxation, which goes on from its last answer. */
export interface Engine {
  solve(): Promise<Iterate>;
  addCuts(cuts: readonly Cut[]): void;
}
