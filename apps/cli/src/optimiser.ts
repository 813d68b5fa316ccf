import { setFlagsFromString } from 'node:v8';
import type { Log } from '@prophet/forecast';

/** Work on a log of up to this many requests is over in seconds. */
const SHORT = 10_000;
/** From this version on, V8 has a quick optimiser of its own for short work. */
const QUICK_V8 = 12;

/**
 * On a short log, Node 20 spends as long on optimising the code as on running it. Less inlining makes the whole a fifth
 * faster, and changes no result.
 */
export function suitOptimiser({ requests }: Log): void {
  if (requests.length <= SHORT && Number.parseInt(process.versions.v8, 10) < QUICK_V8)
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}
