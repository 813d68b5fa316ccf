// Evaluation sees selection problems and auctions alike: in each slot at most one outcome is drawn, and the seller
// may answer it with one of the slot's options, a set of elements.
import type { Constraints } from '@prophet/lp/internal/model';
import type { Pacer } from '@prophet/lp/internal/work';

export interface Game {
  readonly constraints: Constraints;
  /** The outcomes of slot s are `outcomeStart[s]` to `outcomeStart[s + 1] − 1`. */
  readonly outcomeStart: Int32Array;
  readonly probability: Float64Array;
  /** The most that an outcome can add to welfare. */
  worth(outcome: number): number;
  /** Every set of elements that could be accepted in a slot. Only small problems are asked. */
  options(slot: number): readonly (readonly number[])[];
  /** The options that an outcome allows, by position, and what each is worth. */
  offers(slot: number, outcome: number): readonly { readonly option: number; readonly value: number }[];
  /** The best welfare in hindsight for the outcomes that came. */
  hindsight(draw: Int32Array, pacer: Pacer): Promise<number>;
}

export const slotCount = (game: Game): number => game.outcomeStart.length - 1;

/** The probability that no one comes in a slot. What rounding leaves of a full slot counts as nothing. */
export function emptyChance({ outcomeStart, probability }: Game, slot: number): number {
  let left = 1;
  for (let k = outcomeStart[slot]; k < outcomeStart[slot + 1]; k++) left -= probability[k];
  return left > 1e-15 ? left : 0;
}
