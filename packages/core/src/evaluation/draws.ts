import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { Game } from './game';

/** Reported figures and the tuning of a policy draw from separate streams, whatever their seeds. */
export const STREAM = { reported: 1, tuning: 2 } as const;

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

/** Numbers in [0, 1), for one run of one stream. */
export function randomStream(seed: number, run: number, stream: number = STREAM.tuning): () => number {
  const generator = xoroshiro128plusFromState(stateOf(stream, seed % 2 ** 32, Math.floor(seed / 2 ** 32), run, 0));
  return () => uniformFloat64(generator);
}

/** Each slot's outcome in one run, or −1 where no one comes. */
export function drawOutcomes(
  { outcomeStart, probability }: Game,
  seed: number,
  run: number,
  stream: number = STREAM.reported,
): Int32Array {
  const random = randomStream(seed, run, stream);
  const draw = new Int32Array(outcomeStart.length - 1);
  for (let slot = 0; slot < draw.length; slot++) {
    let left = random();
    let outcome = outcomeStart[slot];
    for (; outcome < outcomeStart[slot + 1] && left >= probability[outcome]; outcome++) left -= probability[outcome];
    draw[slot] = outcome < outcomeStart[slot + 1] ? outcome : -1;
  }
  return draw;
}
