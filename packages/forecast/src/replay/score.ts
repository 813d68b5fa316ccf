import type { Policy, PolicyOptions } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import type { Outlook } from '../demand/outlook';
import { byResourceOf } from './by-resource';
import { earningsByPart, intervalOf, varianceOfGain } from './interval';
import type { Entry, World } from './replay';
import { replay } from './replay';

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
  readonly interval?: { readonly low: number; readonly high: number };
  /** The share of all units' time within the window that was sold. */
  readonly occupancy: number;
  /** What the requests for each resource earned, whichever resource served them. Absent when there is only one. */
  readonly byResource?: Readonly<
    Record<
      string,
      {
        readonly value: number;
        /** `value` less that of first come, first served. */
        readonly extraValue: number;
        /** How many of them began when all of its own units were taken. Absent when no upgrades were given. */
        readonly upgraded?: number;
      }
    >
  >;
  /** 1 for each of the backtest's `requests` that it accepted. */
  readonly taken: Uint8Array;
}

export function measure(taken: Uint8Array, { frame, requests }: World) {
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

/** Replays a window. The figures of each policy also need the `most` that hindsight earns. */
export async function score(
  world: World,
  entries: readonly Entry[],
  stage: string,
  options: PolicyOptions,
  onOutlook?: (outlook: Outlook, now: number) => void,
) {
  const all: readonly Entry[] = entries.includes('first-come') ? entries : [...entries, 'first-come'];
  const replays = await replay(world, all, stage, options, onOutlook);
  const { window } = world.frame;
  const firstCome = replays[all.indexOf('first-come')].taken;
  const baseline = measure(firstCome, world).value;
  const byPart = (taken: Uint8Array) => earningsByPart(world.requests, taken, window);
  const varianceOf = (taken: Uint8Array) => varianceOfGain(byPart(taken), byPart(firstCome));
  function figuresOf(taken: Uint8Array, most: number): Replay {
    const found = measure(taken, world);
    const gain = baseline > 0 ? found.value / baseline - 1 : 0;
    const interval = intervalOf(gain, varianceOf(taken), window);
    const byResource = byResourceOf(world, taken, firstCome);
    const share = most > 0 ? found.value / most : 1;
    return { ...found, share, gain, interval, ...(byResource && { byResource }), taken };
  }
  const asked = replays.slice(0, entries.length);
  const policies = new Map<string, Policy>();
  for (const { policy } of asked) {
    if (policies.has(policy.name))
      throw invalid('policies', `${show(policy.name)} is listed twice. Give each its own name.`);
    policies.set(policy.name, policy);
  }
  return {
    firstCome,
    varianceOf,
    figuresOf,
    policies: Object.fromEntries(policies),
    resultsOf: (most: number) =>
      Object.fromEntries(asked.map(({ policy, taken }) => [policy.name, figuresOf(taken, most)])),
  };
}
