import { surplus } from '@prophet/lp/internal';
import { d1 } from '@prophet/matroid';
import { cached } from '../cached';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';

export interface ServerSolution {
  /** When the requests of each slot start. */
  readonly starts: Float64Array;
  /** What the best policy expects from each slot on, with the server free. */
  readonly values: Float64Array;
}

/** The first slot, from `slot` on, whose requests start at `time` or later. */
export function firstStarting({ starts }: ServerSolution, slot: number, time: number): number {
  let high = starts.length;
  while (slot < high) {
    const middle = (slot + high) >>> 1;
    if (starts[middle] < time) slot = middle + 1;
    else high = middle;
  }
  return slot;
}

/** What it costs to keep the server from the slots from `slot` on, until `time`. */
export const serverPrice = (solution: ServerSolution, slot: number, time: number): number =>
  solution.values[slot] - solution.values[firstStarting(solution, slot, time)];

/**
 * The best online policy, at any size, when all requests use one server and start in order of arrival. The server is
 * then either free or busy until a known slot, so one backward pass is enough. Undefined for any other problem.
 */
export const solveServer = cached((model: Model): ServerSolution | undefined => {
  const { supply, slotStart, demand } = model;
  const { hasPools, listed, matroid } = constraintsOf(model);
  const { useStart, useResource, useFrom, useTo, slotOf } = supply;
  if (hasPools || listed || d1(matroid) === 1 || useStart.some((use, t) => use !== t)) return undefined;
  const starts = Float64Array.from(slotStart.subarray(0, -1), (t) => useFrom[t]);
  const inOrder = (resource: number, t: number) =>
    resource === useResource[0] && useFrom[t] === starts[slotOf[t]] && !(useFrom[t] < useFrom[t - 1]);
  if (!useResource.every(inOrder)) return undefined;

  const solution = { starts, values: new Float64Array(starts.length + 1) };
  for (let slot = starts.length - 1; slot >= 0; slot--) {
    solution.values[slot] = solution.values[slot + 1];
    for (let t = slotStart[slot]; t < slotStart[slot + 1]; t++)
      solution.values[slot] += surplus(demand, t, serverPrice(solution, slot + 1, useTo[t]));
  }
  return solution;
});
