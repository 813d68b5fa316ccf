// A simulation knows nothing of an outcome that it has not drawn. When a few large, rare outcomes carry much of the
// value, the mean is usually too low, and the spread of the runs gives no sign of it.
import { cached, formatCount } from '@prophet/lp/internal/work';
import type { Estimate } from '../base/estimate';
import { bisect } from '../base/search';
import type { Game } from '../game/game';

/** Outcomes are rare when all the runs together expect fewer than this many: one simulation in 20 then draws none. */
const FEW_DRAWS = 3;
/** Rare outcomes always matter above the first share of the upper bound, and never below the second. */
const MUCH = 0.1;
const LITTLE = 0.001;

const byWorth = cached(({ probability, worth }: Game) => {
  const worths = probability.map((_, outcome) => worth(outcome));
  return { worths, ascending: worths.toSorted() };
});

/** The mean and the variance of what one run could gain from the largest outcomes, as far down as they are rare. */
function rareValue(game: Game, runs: number): { mean: number; variance: number } {
  const { worths, ascending } = byWorth(game);
  const { probability } = game;
  function above(level: number, power: number): number {
    let sum = 0;
    for (let k = 0; k < worths.length; k++) if (worths[k] >= level) sum += probability[k] * worths[k] ** power;
    return sum;
  }
  const level = ascending[bisect(0, ascending.length, (i) => runs * above(ascending[i], 0) >= FEW_DRAWS)] ?? Infinity;
  return { mean: above(level, 1), variance: above(level, 2) };
}

/** Raises the error of each estimate that rare outcomes put in doubt to the error that they alone would cause. */
export function allowForRare<Found extends Estimate>(
  game: Game,
  upperBound: number,
  estimates: readonly Found[],
  onNotice?: (message: string) => void,
): Found[] {
  const runs = estimates[0]?.samples?.length ?? 0;
  const { mean, variance } = rareValue(game, runs);
  const inDoubt = ({ stdErr }: Found) => mean > Math.min(MUCH * upperBound, Math.max(LITTLE * upperBound, 2 * stdErr));
  if (!estimates.some(inDoubt)) return [...estimates];
  const share = Number((100 * Math.min(mean / upperBound, 1)).toPrecision(2));
  onNotice?.(
    `Outcomes so rare that ${formatCount(runs)} runs may never draw them are worth up to ${share}% of the upper bound, so a mean may be far off, and its error allows for that. Ask for more runs, or for exact expectations.`,
  );
  return estimates.map((found) =>
    inDoubt(found) ? { ...found, stdErr: Math.max(found.stdErr, Math.sqrt(variance / runs)) } : found,
  );
}
