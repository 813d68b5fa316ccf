// The requests that a log of served ones does not hold: the twins that would not have fitted, at their step's level and rate.

import type { LoggedRequest } from '../requests';
import type { Demand } from './demand';
import type { Season } from './season';

/** Fewer than this share of the logged requests are within the estimate's own noise. */
const NEGLIGIBLE = 0.005;

export const isNegligible = (lost: readonly unknown[], logged: readonly unknown[]): boolean =>
  lost.length < Math.max(1, NEGLIGIBLE * logged.length);

function twinOf({ shape, steps, pastRates }: Season, r: number, step: number): LoggedRequest {
  const { id: _, refused: __, ...source } = shape.sources[r];
  const shift = (step - shape.stepOf[r]) * steps.length;
  return {
    ...source,
    line: 0,
    at: source.at + shift,
    start: source.start + shift,
    end: source.end + shift,
    value: (source.value * pastRates[step]) / pastRates[shape.stepOf[r]],
    ...(source.cancelledAt !== undefined && { cancelledAt: source.cancelledAt + shift }),
  };
}

/**
 * Whole requests that start at `from` or later, as many of each twin as are expected. `gap` gives how much is expected
 * between one and the next.
 */
export function drawLost({ parts, clock }: Demand, from = -Infinity, gap: () => number = () => 1): LoggedRequest[] {
  const lost: LoggedRequest[] = [];
  const first = clock.steadyTime(from);
  let untilNext = gap() / 2;
  for (const { season, follows } of parts) {
    const { shape, steps } = season;
    if (!shape.lost.some(Boolean)) continue;
    const levels = shape.lost.map((share, step) => (share > 0 ? season.pastLevelAt(step) : 0));
    shape.eachLost((r, step, expected) => {
      const source = shape.sources[r];
      if (source.start + (step - shape.stepOf[r]) * steps.length < first || !follows(source)) return;
      for (untilNext -= levels[step] * expected; untilNext < 0; untilNext += gap())
        lost.push(clock.real(twinOf(season, r, step)));
    });
  }
  return lost;
}
