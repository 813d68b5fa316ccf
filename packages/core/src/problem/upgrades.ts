// Resources that may stand in for others. At each moment the uses must have a matching to the units. By Hall's theorem
// they do when, for each set of resources that no upgrade leaves, the uses of that set fit its total capacity. A set
// that falls apart adds nothing to its parts. So each connected one is an ordinary pool, and a use holds every pool that
// has its resource. Plans, policies and proofs know only pools.
import { ProphetError } from '@prophet/lp';
import { choices, invalid, show } from '../base/faults';
import { indexOf } from '../base/positions';

/** The order of the pools is part of the policy format. */
export interface Upgrades {
  /** The user's resources. */
  readonly names: readonly string[];
  /** For each of them, those that it lists. */
  readonly direct: readonly (readonly number[])[];
  /** The resources of each pool. Pool r is resource r with all that may serve it, and the unions of such pools follow. */
  readonly members: readonly (readonly number[])[];
  /** For each resource, the pools that have it. */
  readonly poolsOf: readonly (readonly number[])[];
}

/** For the resources that upgrades connect. A chain of k needs k, and k that all upgrade to one more need 2^k. */
const MAX_POOLS = 256;

const ascending = (numbers: Iterable<number>) => [...new Set(numbers)].sort((a, b) => a - b);

function tooManyPools(names: readonly string[], some: readonly number[]): ProphetError {
  return new ProphetError(
    'too-large',
    `The upgrades among ${choices(some.map((r) => names[r]))} need more than ${MAX_POOLS} pools, which is the limit. Put the resources in one chain, or merge those that are alike.`,
  );
}

/** Each resource with all that may serve it. */
function closuresOf(names: readonly string[], direct: Upgrades['direct'], place: (name: string) => string): number[][] {
  const closures: number[][] = [];
  function close(path: readonly number[]): number[] {
    const resource = path[path.length - 1];
    if (path.length > MAX_POOLS) throw tooManyPools(names, path);
    const back = direct[resource].find((next) => path.includes(next));
    if (back !== undefined) {
      const circle = [...path.slice(path.indexOf(back)), back].map((r) => show(names[r])).join(' to ');
      throw invalid(
        place(names[resource]),
        `the upgrades go in a circle, from ${circle}. Remove one, or merge resources that may serve each other.`,
      );
    }
    closures[resource] ??= ascending([
      resource,
      ...direct[resource].flatMap((next) => closures[next] ?? close([...path, next])),
    ]);
    if (closures[resource].length > MAX_POOLS) throw tooManyPools(names, closures[resource]);
    return closures[resource];
  }
  return names.map((_, resource) => close([resource]));
}

/** The closures, and then every union of some that overlap. */
function poolsFrom(names: readonly string[], direct: Upgrades['direct'], closures: readonly number[][]): number[][] {
  const groups = names.map((_, resource) => ({ resources: [resource], pools: 1 }));
  direct.forEach((listed, resource) => {
    for (const other of listed) {
      const [a, b] = [groups[resource], groups[other]];
      if (a === b) continue;
      const resources = ascending([...a.resources, ...b.resources]);
      if (resources.length > MAX_POOLS) throw tooManyPools(names, resources);
      const joined = { resources, pools: resources.length };
      for (const member of resources) groups[member] = joined;
    }
  });
  const pools = [...closures];
  const known = new Set(pools.map(String));
  for (let p = 0; p < pools.length; p++) {
    const own = new Set(pools[p]);
    const group = groups[pools[p][0]];
    for (const resource of group.resources) {
      if (own.has(resource) || !closures[resource].some((other) => own.has(other))) continue;
      const union = ascending([...own, ...closures[resource]]);
      if (known.has(String(union))) continue;
      if (++group.pools > MAX_POOLS) throw tooManyPools(names, group.resources);
      known.add(String(union));
      pools.push(union);
    }
  }
  return pools;
}

/** `listed` gives the names that a resource upgrades to, and `place` says where they are written. */
export function readUpgrades(
  names: readonly string[],
  listed: (name: string) => readonly string[] | undefined,
  place: (name: string) => string,
): Upgrades {
  const direct = names.map((name) =>
    (listed(name) ?? []).map((other) => {
      const resource = indexOf(names).get(other);
      if (resource !== undefined) return resource;
      throw invalid(place(name), `there is no resource ${show(other)}. Use one of ${choices(names)}.`);
    }),
  );
  const members = poolsFrom(names, direct, closuresOf(names, direct, place));
  const poolsOf = names.map((): number[] => []);
  members.forEach((resources, pool) => {
    for (const resource of resources) poolsOf[resource].push(pool);
  });
  return { names, direct, members, poolsOf };
}

/** The names that a resource lists, as a file has them. */
export const upgradesToOf = ({ names, direct }: Upgrades, resource: number): string[] | undefined =>
  direct[resource].length > 0 ? direct[resource].map((other) => names[other]) : undefined;

export const hasUpgrades = ({ direct }: Upgrades): boolean => direct.some((listed) => listed.length > 0);

/** A name for each pool, which no other has. */
export function poolNames({ names, members }: Upgrades): readonly string[] {
  const taken = new Set(names);
  for (const resources of members.slice(names.length)) {
    let name = resources
      .map((resource) => names[resource])
      .sort()
      .join(' + ');
    while (taken.has(name)) name += '+';
    taken.add(name);
  }
  return [...taken];
}
