import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { type Log, type LoggedRequest, peakOf } from '../requests';

/** The units of each resource, by name, or one number for all. */
export type Capacity = number | Readonly<Record<string, number>>;

export function capacitiesOf(
  log: Log,
  requests: readonly LoggedRequest[],
  capacity: Capacity,
  flag = option('capacity'),
): Record<string, number> {
  const names = [...new Set(requests.map(({ resource }) => resource))].sort();
  const entries =
    typeof capacity === 'object' && capacity
      ? Object.entries(capacity)
      : names.map((name) => [name, capacity] as const);
  const bad = entries.find(([, units]) => !(Number.isInteger(units) && units >= 1 && units < 2 ** 31));
  if (bad) throw invalid(flag, `expected a whole number of at least 1, but found ${show(bad[1])}.`);
  const capacities = Object.fromEntries(entries.map(([name, units]) => [name.normalize('NFC'), units]));
  const stray = requests.find(({ resource }) => !Object.hasOwn(capacities, resource));
  if (!stray) return capacities;
  if (!log.columns.resource)
    throw invalid(
      flag,
      `it names resources, but no column does. Add ${option('columns.resource')}, or give one number.`,
    );
  throw invalid(
    `line ${stray.line}`,
    `the resource ${show(stray.resource)} has no capacity. Give ${flag} a NAME=N for each of ${choices(names)}.`,
  );
}

/**
 * A name that the log lacks may be mistyped. One number is the capacity of each resource, and may be meant for all
 * together if it nearly holds the whole log.
 */
export function warnOfCapacity(requests: readonly LoggedRequest[], capacity: Capacity): string[] {
  const names = new Set(requests.map(({ resource }) => resource));
  const { size } = names;
  if (typeof capacity !== 'number') {
    const unknown = Object.keys(capacity).filter((name) => !names.has(name.normalize('NFC')));
    if (unknown.length === 0) return [];
    return [
      `No request is for ${choices(unknown)}, so no demand is expected for it. If that is a mistake, correct ${option('capacity')}.`,
    ];
  }
  if (capacity === 1 || size === 1) return [];
  const peak = peakOf(requests);
  if (capacity < 0.75 * peak) return [];
  return [
    `Each of the ${formatCount(size)} resources is given ${formatCount(capacity)} units, which makes ${formatCount(size * capacity)} in all, but the log never held more than ${formatCount(peak)} at once. If that is the size of the whole house, give ${option('capacity')} a NAME=N for each resource.`,
  ];
}
