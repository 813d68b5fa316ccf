// What was sold of each resource, and how many of its guests had to be given a better one.
import { hasUpgrades } from '@prophet/core/internal/market';
import { groupByResource, type LoggedRequest } from '../requests';
import type { World } from './replay';
import type { Replay } from './score';

type ResourceReplay = NonNullable<Replay['byResource']>[string];

/** Each stay keeps a unit of its own resource if it finds one, and a block always does. */
function countUpgraded(stays: readonly LoggedRequest[], blocks: readonly LoggedRequest[], capacity: number): number {
  const isBlock = new Set(blocks);
  let inside: { end: number; units: number }[] = [];
  let upgraded = 0;
  for (const stay of blocks.concat(stays).sort((a, b) => a.start - b.start)) {
    const { start, end, units = 1 } = stay;
    inside = inside.filter((other) => other.end > start);
    const free = inside.reduce((left, other) => left - other.units, capacity);
    inside.push({ end, units: isBlock.has(stay) ? units : Math.max(Math.min(units, free), 0) });
    if (units > Math.max(free, 0) && !isBlock.has(stay)) upgraded++;
  }
  return upgraded;
}

/** Undefined when there is only one resource. */
export function byResourceOf({ frame, requests }: World, taken: Uint8Array, firstCome: Uint8Array) {
  const { resources, upgrades } = frame;
  if (upgrades.names.length < 2) return undefined;
  const [sold, baseline] = [taken, firstCome].map((chosen) =>
    groupByResource(requests.filter(({ cancelled }, i) => chosen[i] && !cancelled)),
  );
  const blocks = groupByResource(frame.blocks);
  const sumOf = (some: readonly LoggedRequest[] = []) => some.reduce((sum, { value }) => sum + value, 0);
  const counts = hasUpgrades(upgrades);
  function figuresOf(name: string): ResourceReplay {
    const value = sumOf(sold.get(name));
    const extraValue = value - sumOf(baseline.get(name));
    if (!counts) return { value, extraValue };
    return {
      value,
      extraValue,
      upgraded: countUpgraded(sold.get(name) ?? [], blocks.get(name) ?? [], resources[name]),
    };
  }
  return Object.fromEntries(upgrades.names.map((name) => [name, figuresOf(name)]));
}

/** The mean of several draws. */
export function meanByResource(draws: readonly Readonly<Record<string, ResourceReplay>>[]) {
  const meanOf = (name: string, key: keyof ResourceReplay) =>
    draws.reduce((sum, draw) => sum + (draw[name][key] ?? 0), 0) / draws.length;
  return Object.fromEntries(
    Object.entries(draws[0]).map(([name, { upgraded }]): [string, ResourceReplay] => [
      name,
      {
        value: meanOf(name, 'value'),
        extraValue: meanOf(name, 'extraValue'),
        ...(upgraded !== undefined && { upgraded: Math.round(meanOf(name, 'upgraded')) }),
      },
    ]),
  );
}
