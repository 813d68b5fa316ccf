// Evaluation sees selection problems and auctions alike: in each slot at most one outcome is drawn, and the seller
// may answer it with one of the slot's options, a set of elements.
import type { Constraints } from '@prophet/lp/internal/model';
import type { Pacer } from '@prophet/lp/internal/work';
import type { Inventory } from '../inventory/inventory';

export interface Game {
  readonly constraints: Constraints;
  /** The outcomes of slot s are `outcomeStart[s]` to `outcomeStart[s + 1] − 1`. */
  readonly outcomeStart: Int32Array;
  readonly probability: Float64Array;
  /** Every set of elements that could be accepted in a slot. Only small problems are asked. */
  options(slot: number): readonly (readonly number[])[];
  /** The options that an outcome allows, by position, and what each is worth. */
  offers(slot: number, outcome: number): readonly { readonly option: number; readonly value: number }[];
  /** The best welfare in hindsight for the outcomes that came. */
  hindsight(draw: Int32Array, pacer: Pacer): Promise<number>;
}

/** A run of some policy, as evaluation drives it. */
export interface Player {
  readonly inventory: Inventory;
  /** What has been paid since the start, or since the fork. */
  readonly payments: number;
  /** Answers an outcome, and returns the welfare that it gains. Slots in which no one comes are not played. */
  play(outcome: number): number;
  fork(): Player;
  /** Whatever decides its play from `slot` on, beyond what can still be accepted. */
  key(slot: number): string;
  /** About how many numbers a fork copies. */
  readonly footprint: number;
}

/** An expected value. `stdErr` is the standard error of a simulated mean, and 0 for an exact one. */
export interface Estimate {
  readonly mean: number;
  readonly stdErr: number;
  /** The figure of each simulated run, in the same order for every policy. */
  readonly samples?: Float64Array;
}

export const slotCount = (game: Game): number => game.outcomeStart.length - 1;

/** The probability that no one comes in a slot. What rounding leaves of a full slot counts as nothing. */
export function emptyChance({ outcomeStart, probability }: Game, slot: number): number {
  let left = 1;
  for (let k = outcomeStart[slot]; k < outcomeStart[slot + 1]; k++) left -= probability[k];
  return left > 1e-15 ? left : 0;
}

export function estimate(samples: Float64Array): Estimate {
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const squares = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0);
  return { mean, stdErr: Math.sqrt(squares / (samples.length - 1) / samples.length), samples };
}

export function playDraw(player: Player, draw: Int32Array): number {
  let welfare = 0;
  for (let i = 0; i < draw.length; i++) welfare += player.play(draw[i]);
  return welfare;
}
