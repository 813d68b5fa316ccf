import { cached } from '@prophet/lp/internal/work';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { invalid, show } from '../base/faults';
import type { Draw, Game } from './game';

/** Reported figures and the tuning of a policy draw from separate streams, whatever their seeds. */
export const STREAM = { reported: 1, tuning: 2 } as const;

export function checkSeed(seed: number): number {
  if (Number.isSafeInteger(seed) && seed >= 0) return seed;
  throw invalid('seed', `expected a whole number of at least 0, but found ${show(seed)}.`);
}

/** The generator's state for one run. It depends on no other run, so runs can be shared among threads. */
function stateOf(...parts: number[]): number[] {
  return [1, 2, 3, 4].map((word) =>
    parts.reduce(
      (hash, part) => {
        let mixed = Math.imul(hash ^ part, 0x85ebca6b);
        mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
        return mixed ^ (mixed >>> 16);
      },
      Math.imul(word, 0x9e3779b9),
    ),
  );
}

const generatorOf = (seed: number, run: number, stream: number) =>
  xoroshiro128plusFromState(stateOf(stream, seed % 2 ** 32, Math.floor(seed / 2 ** 32), run, 0));

/** Numbers in [0, 1), for one run of the tuning stream. */
export function randomStream(seed: number, run: number): () => number {
  const generator = generatorOf(seed, run, STREAM.tuning);
  return () => uniformFloat64(generator);
}

/** For each outcome, the probability of it or an earlier one of its slot. */
const cumulativeOf = cached(({ outcomeStart, probability }: Game) => {
  const cumulative = probability.slice();
  for (let slot = 0; slot + 1 < outcomeStart.length; slot++) {
    for (let k = outcomeStart[slot] + 1; k < outcomeStart[slot + 1]; k++) cumulative[k] += cumulative[k - 1];
  }
  return cumulative;
});

/** One run's outcomes, and then its cancellations, from a generator of its own. */
export function drawRun(game: Game, seed: number, run: number, stream: number = STREAM.reported): Draw {
  const generator = generatorOf(seed, run, stream);
  const outcomes = drawOutcomes(game, generator);
  const random = () => uniformFloat64(generator);
  return {
    outcomes,
    cancellations: game.drawCancellations?.(outcomes, random) ?? [],
    values: game.drawValues?.(outcomes, random),
  };
}

function drawOutcomes(game: Game, generator: ReturnType<typeof generatorOf>): Int32Array {
  const { outcomeStart } = game;
  const cumulative = cumulativeOf(game);
  const draw = new Int32Array(outcomeStart.length);
  let count = 0;
  // A random comparison defeats the branch predictor, so the last few are counted and not branched on.
  for (let slot = 0; slot + 1 < outcomeStart.length; slot++) {
    const quantile = uniformFloat64(generator);
    const end = outcomeStart[slot + 1];
    let outcome = outcomeStart[slot];
    let high = end;
    while (high - outcome > 8) {
      const middle = (outcome + high) >> 1;
      if (quantile >= cumulative[middle]) outcome = middle + 1;
      else high = middle;
    }
    for (let k = outcome; k < high; k++) outcome += +(quantile >= cumulative[k]);
    draw[count] = outcome;
    count += +(outcome < end);
  }
  return draw.subarray(0, count);
}
