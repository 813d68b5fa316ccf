// Between what a request holds of the user's resources, and what it holds of the pools that upgrades make.
import type { Upgrades } from './upgrades';

/** A use in numbers. */
export interface Hold {
  readonly resource: number;
  readonly from: number;
  readonly to: number;
  readonly units: number;
}

/** The sum of some holds, as the longest stretches of each resource over which it is the same, and not 0. */
export function addUp(holds: readonly Hold[]): Hold[] {
  const changes = new Map<number, Map<number, number>>();
  for (const { resource, from, to, units } of holds) {
    const own = changes.get(resource) ?? new Map<number, number>();
    own.set(from, (own.get(from) ?? 0) + units).set(to, (own.get(to) ?? 0) - units);
    changes.set(resource, own);
  }
  return [...changes].flatMap(([resource, own]) => {
    const steps = [...own].filter(([, change]) => change !== 0).sort(([a], [b]) => (a < b ? -1 : 1));
    let units = 0;
    return steps.flatMap(([from, change], i) => {
      units += change;
      return units === 0 ? [] : [{ resource, from, to: steps[i + 1][0], units }];
    });
  });
}

/** A hold of one of the user's resources, in each pool that has it. */
export const inEachPool = ({ poolsOf }: Upgrades, hold: Hold): Hold[] =>
  poolsOf[hold.resource].map((resource) => ({ ...hold, resource }));

const isAlone = ({ members, poolsOf }: Upgrades, { resource }: Hold) =>
  members[resource].length === 1 && poolsOf[resource].length === 1;

/** What a request holds of the pools. Two of its uses may meet in one, and are then added. */
export function toPools(upgrades: Upgrades, holds: Hold[]): Hold[] {
  if (holds.every((hold) => isAlone(upgrades, hold))) return holds;
  const all = holds.flatMap((hold) => inEachPool(upgrades, hold));
  return holds.length > 1 ? addUp(all) : all;
}

/** The reverse of `toPools`. What is held of the smallest pool can only be a use of that pool's own resource. */
export function fromPools(upgrades: Upgrades, holds: readonly Hold[]): readonly Hold[] {
  if (holds.every((hold) => isAlone(upgrades, hold))) return holds;
  const size = ({ resource }: Hold) => upgrades.members[resource].length;
  const own: Hold[] = [];
  for (let rest = holds; rest.length > 0; ) {
    const least = rest.reduce((a, b) => (size(b) < size(a) ? b : a));
    own.push(least);
    rest = addUp([...rest, ...inEachPool(upgrades, { ...least, units: -least.units })]);
  }
  return own;
}
