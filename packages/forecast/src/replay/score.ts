import type { Policy, PolicyOptions } from '@prophet/core';
import { parseProblem } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import { searchHindsight } from '@prophet/core/internal/sampling';
import type { Outlook } from '../demand/outlook';
import { usesOf } from '../demand/problem';
import { earningsByPart, type Interval, intervalOf, varianceOfGain } from './interval';
import type { Entry, World } from './replay';
import { blocksOf, replay } from './replay';

/** What one way of deciding made of the window. */
export interface Replay {
  /** The sum of the accepted values that were not cancelled. */
  readonly value: number;
  /** How many requests it accepted, whether or not they were then cancelled. */
  readonly accepted: number;
  /** `value` as a share of the best in hindsight. */
  readonly share: number;
  /** `value` above that of first come, first served, as a share of it. */
  readonly gain: number;
  /** A 90% interval for `gain`, from resampling whole weeks. A backtest always gives it. */
  readonly interval?: Interval;
  /** The share of all units' time within the window that was sold. */
  readonly occupancy: number;
  /** 1 for each of the backtest's `requests` that it accepted. */
  readonly taken: Uint8Array;
}

/** The search for the best choice among groups stops after this many nodes. More take minutes, for the last hundredth of a percent. */
const MOST_NODES = 50;

/** The best choice among the requests that were not cancelled, and what no choice can beat. */
async function hindsightOf({ frame, requests }: World, options: PolicyOptions) {
  const problem = parseProblem({
    version: 1,
    resources: frame.resources,
    held: blocksOf(frame),
    agents: requests.map((request, i) => ({ id: `${i}`, uses: usesOf(request), values: [] })),
  });
  const arrivals = requests.flatMap(({ value, cancelled }, i) => (cancelled ? [] : [{ agent: `${i}`, value }]));
  const { accepted, bound } = await searchHindsight(
    problem,
    arrivals,
    { signal: options.signal, onProgress: options.onProgress },
    MOST_NODES,
  );
  const taken = new Uint8Array(requests.length);
  for (const id of accepted) taken[Number(id)] = 1;
  return { taken, bound };
}

function measure(taken: Uint8Array, { frame, requests }: World) {
  const { from, to } = frame.window;
  const capacity = Object.values(frame.resources).reduce((sum, count) => sum + count, 0);
  const sold = requests.filter((_, i) => taken[i]);
  const kept = sold.filter(({ cancelled }) => !cancelled);
  const time = kept.reduce((sum, { start, end, units = 1 }) => sum + units * (Math.min(end, to) - start), 0);
  return {
    value: kept.reduce((sum, { value }) => sum + value, 0),
    accepted: sold.length,
    occupancy: time / (capacity * (to - from)),
  };
}

/** Replays a window, and measures each policy against the best in hindsight and against first come, first served. */
export async function score(
  world: World,
  entries: readonly Entry[],
  stage: string,
  options: PolicyOptions,
  onOutlook?: (outlook: Outlook, now: number) => void,
) {
  const all: readonly Entry[] = entries.includes('first-come') ? entries : [...entries, 'first-come'];
  const replays = await replay(world, all, stage, options, onOutlook);
  const best = await hindsightOf(world, options);
  const { window } = world.frame;
  const firstCome = replays[all.indexOf('first-come')].taken;
  const most = measure(best.taken, world).value;
  const baseline = measure(firstCome, world).value;
  const byPart = (taken: Uint8Array) => earningsByPart(world.requests, taken, window);
  const varianceOf = (taken: Uint8Array) => varianceOfGain(byPart(taken), byPart(firstCome));
  function figuresOf(taken: Uint8Array): Required<Replay> {
    const found = measure(taken, world);
    const gain = baseline > 0 ? found.value / baseline - 1 : 0;
    const interval = intervalOf(gain, varianceOf(taken), window);
    return { ...found, share: most > 0 ? found.value / most : 1, gain, interval, taken };
  }
  const [policies, results] = [new Map<string, Policy>(), new Map<string, Required<Replay>>()];
  for (const { policy, taken } of replays.slice(0, entries.length)) {
    if (policies.has(policy.name))
      throw invalid('policies', `${show(policy.name)} is listed twice. Give each its own name.`);
    policies.set(policy.name, policy);
    results.set(policy.name, figuresOf(taken));
  }
  return {
    hindsight: figuresOf(best.taken),
    bound: best.bound,
    varianceOf,
    results: Object.fromEntries(results),
    policies: Object.fromEntries(policies),
  };
}
