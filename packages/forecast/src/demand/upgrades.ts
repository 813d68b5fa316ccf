// The upgrades among a log's resources, from chains such as "standard<deluxe<suite".
import type { ResourceSpec } from '@prophet/core';
import { choices, invalid, show } from '@prophet/core/internal/input';
import { readUpgrades, type Upgrades, upgradesToOf } from '@prophet/core/internal/market';
import { option } from '../base/options';

export type { Upgrades };

/** `place` names the option in an error. */
export function upgradesOf(names: readonly string[], chains: unknown = [], place = option('upgrades')): Upgrades {
  if (!Array.isArray(chains) || chains.some((chain) => typeof chain !== 'string'))
    throw invalid(place, `expected a list of texts such as "standard<suite", but found ${show(chains)}.`);
  const listed = new Map<string, Set<string>>();
  for (const chain of chains.filter(Boolean) as string[]) {
    const links = chain.split('<').map((name) => name.trim().normalize('NFC'));
    if (links.length < 2 || links.includes(''))
      throw invalid(place, `expected names from the cheapest up, as in "standard<suite", but found ${show(chain)}.`);
    if (names.length === 1 && names[0] === 'default')
      throw invalid(place, `it names resources, but there is only one pool. Add ${option('columns.resource')}.`);
    // The last is listed too, with nothing above it, so that its name is checked.
    links.forEach((name, i) => {
      listed.set(name, new Set([...(listed.get(name) ?? []), ...links.slice(i + 1, i + 2)]));
    });
  }
  const unknown = [...listed.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw invalid(place, `there is no resource ${show(unknown)}. Use one of ${choices(names)}.`);
  return readUpgrades(
    names,
    (name) => [...(listed.get(name) ?? [])],
    () => place,
  );
}

type Units = Readonly<Record<string, number>>;

/** Each set of resources whose requests must fit its units together. The first are the resources, each with those above it. */
export function poolsOf({ names, members }: Upgrades, capacities: Units) {
  return members.map((own) => ({
    resources: own.map((r) => names[r]),
    /** Not a number if one of them has none. */
    capacity: own.reduce(
      (sum, r) => sum + (Object.hasOwn(capacities, names[r]) ? capacities[names[r]] : Number.NaN),
      0,
    ),
  }));
}

/** The resources of a problem file. */
export function specsOf({
  resources,
  upgrades,
}: {
  resources: Readonly<Record<string, number | ResourceSpec>>;
  upgrades: Upgrades;
}): Record<string, number | ResourceSpec> {
  return Object.fromEntries(
    upgrades.names.map((name, r) => {
      const spec = resources[name];
      const upgradesTo = upgradesToOf(upgrades, r);
      if (!upgradesTo) return [name, spec];
      return [name, { ...(typeof spec === 'number' ? { capacity: spec } : spec), upgradesTo }];
    }),
  );
}
