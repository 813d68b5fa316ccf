// A backtest's draws are independent, so spare cores replay them meanwhile. The result is the same on any number.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Draw, DrawResult } from '@prophet/forecast/internal/draws';

export interface Shared {
  readonly draws: readonly Draw[];
  /** 1 for each draw that a thread has begun. */
  readonly claims: Int32Array;
}

/** A thread holds a copy of the log and a plan of it, so a longer log gets only one, and the longest none. */
const MOST_REQUESTS = { several: 10_000, one: 200_000 };

/** Nearly all that a plan allocates dies with it, so more room for new objects saves copying them. */
const resourceLimits = { maxYoungGenerationSizeMb: 96 };

export const claim = (claims: Int32Array, position: number): boolean => Atomics.exchange(claims, position, 1) === 0;

/** Does some work that may hand its draws to threads, and then ends them. */
export async function withDrawThreads<Result>(
  work: (elsewhere: (draws: readonly Draw[]) => (() => Promise<DrawResult | undefined>)[]) => Promise<Result>,
): Promise<Result> {
  const workers: Worker[] = [];
  function elsewhere(draws: readonly Draw[]) {
    const claims = new Int32Array(new SharedArrayBuffer(4 * draws.length));
    const size = draws.length > 0 ? draws[0].world.history.length + draws[0].world.requests.length : Infinity;
    const most = size <= MOST_REQUESTS.several ? draws.length : size <= MOST_REQUESTS.one ? 1 : 0;
    while (workers.length < Math.min(most, availableParallelism() - 1))
      workers.push(
        new Worker(new URL('./draw-worker.js', import.meta.url), { workerData: { draws, claims }, resourceLimits }),
      );
    return draws.map((_, position) => {
      // If a thread fails, the draw is given back, and fails again where its error can be reported.
      const result = new Promise<DrawResult | undefined>((resolve) => {
        for (const worker of workers) {
          worker.on('message', (answer) => answer.position === position && resolve(answer.result));
          worker.on('error', () => resolve(undefined));
        }
      });
      return async () => (claim(claims, position) ? undefined : result);
    });
  }
  try {
    return await work(elsewhere);
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
