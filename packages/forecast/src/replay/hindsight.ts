// The best choice among a window's requests, for a seller who knows them all and which of them will cancel.
import type { PolicyOptions } from '@prophet/core';
import { parseProblem } from '@prophet/core';
import { searchHindsight } from '@prophet/core/internal/sampling';
import { usesOf } from '../demand/problem';
import { specsOf } from '../demand/upgrades';
import type { LoggedRequest } from '../requests';
import { blocksOf, type World } from './replay';

/** The search for the best choice among groups stops after this many nodes. More take minutes, for the last hundredth of a percent. */
const MOST_NODES = 50;
/** Groups are taken apart only while that multiplies the requests by no more than this. */
const MOST_PIECES = 4;

const counts = ({ value, cancelled }: LoggedRequest) => value > 0 && !cancelled;

/** 1 for each request of the best choice, and what no choice can beat. `fitting` marks some that are known to fit together. */
export async function hindsightOf({ frame, requests }: World, fitting: Uint8Array, options: PolicyOptions) {
  const wanted = [...requests.keys()].filter((i) => counts(requests[i]));
  const taken = new Uint8Array(requests.length);
  if (wanted.every((i) => fitting[i])) {
    for (const i of wanted) taken[i] = 1;
    return { taken, bound: wanted.reduce((sum, i) => sum + requests[i].value, 0) };
  }
  const problem = parseProblem({
    version: 1,
    resources: specsOf(frame),
    held: blocksOf(frame),
    agents: wanted.map((i) => ({ id: `${i}`, uses: usesOf(requests[i]), values: [] })),
  });
  const { accepted, bound } = await searchHindsight(
    problem,
    wanted.map((i) => ({ agent: `${i}`, value: requests[i].value })),
    { signal: options.signal, onProgress: options.onProgress },
    MOST_NODES,
  );
  for (const id of accepted) taken[Number(id)] = 1;
  return { taken, bound };
}

/** The most that can be earned if a group may be served in part. Without upgrades that is a flow, so it needs no solver. */
export async function boundInHindsight(world: World, options: PolicyOptions): Promise<number> {
  const whole = world.requests.filter(counts);
  const pieces = whole.reduce((sum, { units = 1 }) => sum + units, 0);
  const requests =
    pieces > MOST_PIECES * whole.length
      ? whole
      : whole.flatMap(({ units = 1, ...request }) =>
          Array<LoggedRequest>(Math.max(units, 1)).fill({
            ...request,
            value: request.value / Math.max(units, 1),
            ...(units === 0 && { units }),
          }),
        );
  return (await hindsightOf({ ...world, requests }, new Uint8Array(), options)).bound;
}
