// Takes several resources of a log as one, by texts such as "standard=Double|Twin".
import { choices, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Draft } from './requests';

/** The new name of each resource that is merged. */
export function parseMerges(merges: readonly string[] = []): Map<string, string> {
  const names = new Map<string, string>();
  for (const merge of merges.filter(Boolean)) {
    const at = merge.indexOf('=');
    const [name, ...parts] = [merge.slice(0, Math.max(at, 0)), ...merge.slice(at + 1).split('|')].map((text) =>
      text.trim().normalize('NFC'),
    );
    if (name === '' || parts.includes(''))
      throw invalid(
        option('merge'),
        `expected a name and the resources that get it, as in "standard=Double|Twin", but found ${show(merge)}.`,
      );
    for (const part of parts) {
      if ((names.get(part) ?? name) !== name)
        throw invalid(option('merge'), `${show(part)} is merged into both ${show(names.get(part))} and ${show(name)}.`);
      names.set(part, name);
    }
  }
  const chained = [...names].find(([, name]) => (names.get(name) ?? name) !== name);
  if (chained)
    throw invalid(
      option('merge'),
      `${show(chained[0])} is merged into ${show(chained[1])}, which is merged itself. List both under the last name.`,
    );
  return names;
}

/** Renames the rows' resources. Returns a note of any name that no row has, since it may be mistyped. */
export function mergeResources(lists: readonly Draft[][], merges: readonly string[] | undefined): string[] {
  const names = parseMerges(merges);
  if (names.size === 0) return [];
  const found = new Set<string>();
  for (const rows of lists)
    for (const row of rows) {
      found.add(row.resource);
      row.resource = names.get(row.resource) ?? row.resource;
    }
  const missing = [...names.keys()].filter((name) => !found.has(name));
  if (missing.length === 0) return [];
  return [
    `No usable row has the resource ${choices(missing)}, which ${option('merge')} names. The log has ${choices([...found].sort())}. Put "|" between the names.`,
  ];
}
