// A limit of the form "at most so many of these agents" can be a set of a laminar matroid, or a resource that each of
// them holds throughout. This finds such limits, however they are written.
import type { QuotaSpec } from './file';
import type { Model } from './model';

export interface Limit extends QuotaSpec {
  readonly name: string;
  readonly written: 'matroid' | 'resource' | 'conflicts';
}

/** Undefined for a matroid of any other family, which another limit would seldom leave a matroid. */
function quotasOf({ matroid, ids }: Model): readonly QuotaSpec[] | undefined {
  switch (matroid.type) {
    case 'free':
      return [];
    case 'uniform':
      return [{ members: ids, capacity: matroid.rank }];
    case 'partition':
      return matroid.parts;
    case 'laminar':
      return matroid.sets;
    default:
      return undefined;
  }
}

/** The resources that have no calendar and no held booking, and whose users each hold one unit at a common moment. */
function resourceLimits({ resources, calendars, held, supply, ids }: Model): Limit[] {
  const found = resources.map(() => ({ members: [] as string[], from: -Infinity, to: Infinity, plain: true }));
  for (const { holds } of held) for (const { resource } of holds) found[resource].plain = false;
  ids.forEach((id, t) => {
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      const own = found[supply.useResource[use]];
      own.plain &&= own.members.at(-1) !== id && (supply.useUnits?.[use] ?? 1) === 1;
      own.from = Math.max(own.from, supply.useFrom[use]);
      own.to = Math.min(own.to, supply.useTo[use]);
      own.members.push(id);
    }
  });
  return found.flatMap(({ members, from, to, plain }, r): Limit[] => {
    const { capacity, entries } = calendars[r];
    return plain && from < to && entries.length === 0 && members.length > 0
      ? [{ name: resources[r], written: 'resource', members, capacity }]
      : [];
  });
}

/** The groups of agents who all conflict with each other, and with no one else. */
function cliquesOf({ supply: { conflicts }, ids }: Model): string[][] {
  const around = new Map<number, Set<number>>();
  conflicts.forEach((agent, i) => {
    around.set(agent, (around.get(agent) ?? new Set([agent])).add(conflicts[i ^ 1]));
  });
  const groups = new Map<string, number[]>();
  for (const [agent, others] of around) {
    const key = Int32Array.from(others).sort().join();
    const group = groups.get(key) ?? [];
    group.push(agent);
    groups.set(key, group);
  }
  return [...groups.values()]
    .filter((group) => group.length === around.get(group[0])?.size)
    .map((group) => group.map((agent) => ids[agent]));
}

/** The limits that can be moved. Each has a name that no other has, nor any resource but its own. */
export function findLimits(model: Model): Limit[] {
  const quotas = quotasOf(model);
  if (!quotas) return [];
  let prefix = '';
  while (model.resources.some((name) => name.startsWith(`${prefix}set `) || name.startsWith(`${prefix}clique `)))
    prefix += '_';
  const sets = quotas.map(
    ({ members, capacity }, i): Limit => ({
      name: `${prefix}set ${i + 1}`,
      written: 'matroid',
      members: [...new Set(members)],
      capacity,
    }),
  );
  const cliques = cliquesOf(model).map(
    (members, i): Limit => ({ name: `${prefix}clique ${i + 1}`, written: 'conflicts', members, capacity: 1 }),
  );
  return [...sets, ...resourceLimits(model), ...cliques];
}
