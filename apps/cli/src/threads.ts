// A run's draws depend only on the seed and its number, so the runs can be shared among threads in any way, and
// give the same result.
import { availableParallelism, freemem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { ProphetError, type Result } from '@prophet/core';
import type { AnyPolicy, Priced } from './problems';

/** The runs that a thread is to simulate. */
export interface Task {
  readonly pricing: AnyPolicy['pricing'];
  readonly truth: Priced['truth'];
  readonly policies: readonly (AnyPolicy | 'prophet')[];
  readonly seed: number;
  readonly firstRun: number;
  readonly runs: number;
}

/** What is said of a part of the runs may not be true of them all. */
const PART = { onNotice: undefined };

type Results = Record<string, Result>;

/** The least work for a thread. Less uses more cores on a short job, but no longer repays starting them. */
const LEAST_MS = 400;
/** More would serve a larger machine, but let a mistyped --threads take more memory. */
const MOST_THREADS = 256;
/** What a thread needs for its own copy of the problem. A higher guess leaves cores idle; a lower one risks the memory. */
const bytesOf = (elements: number) => 1e8 + 600 * elements;

/** The bytes that this process can still take: what the machine has free, within its container's limit. */
export function spareMemory(): number {
  const limit = process.constrainedMemory() || Infinity;
  return Math.max(0, Math.min(freemem(), limit - process.memoryUsage.rss()));
}

function inThread(task: Task, workers: Worker[]): Promise<Results> {
  const worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: task });
  workers.push(worker);
  const done = new Promise<Results>((resolve, reject) => {
    worker.once('message', resolve);
    worker.once('error', (error) =>
      reject(error.name === 'ProphetError' ? new ProphetError((error as ProphetError).code, error.message) : error),
    );
  });
  done.catch(() => {}); // It is awaited later, after this thread's own share.
  return done;
}

/** Simulates `runs` horizons. Unless `threads` is given, it uses every core that the work can repay. */
export async function simulate(
  priced: Priced,
  names: readonly string[] | undefined,
  runs: number,
  seed: number,
  threads?: number,
): Promise<Results> {
  if (runs < 8 || threads === 1) return priced.evaluate(names, { runs, seed });
  // Two runs settle the policies, and two more are timed.
  const parts = [await priced.evaluate(names, { ...PART, runs: 2, seed })];
  const policies = await Promise.all(
    Object.keys(parts[0]).map((name) => (name === 'prophet' ? name : priced.policy(name))),
  );
  const start = performance.now();
  parts.push(await priced.evaluate(policies, { ...PART, runs: 2, seed, firstRun: 2 }));
  const left = runs - 4;
  const repaid = (left * (performance.now() - start)) / 2 / LEAST_MS;
  const { pricing, truth } = priced;
  const wanted = threads ?? Math.min(availableParallelism(), repaid, 1 + spareMemory() / 2 / bytesOf(pricing.x.length));
  const count = Math.max(1, Math.floor(Math.min(wanted, left / 2, MOST_THREADS)));
  const share = (i: number) => {
    const [firstRun, end] = [i, i + 1].map((k) => 4 + Math.floor((k * left) / count));
    return { seed, firstRun, runs: end - firstRun };
  };

  const workers: Worker[] = [];
  try {
    const others = Array.from({ length: count - 1 }, (_, i) =>
      inThread({ pricing, truth, policies, ...share(i + 1) }, workers),
    );
    parts.push(await priced.evaluate(policies, { ...PART, ...share(0) }), ...(await Promise.all(others)));
  } finally {
    for (const worker of workers) void worker.terminate();
  }
  return priced.evaluate(policies, { parts });
}
