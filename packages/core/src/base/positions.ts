/** The position of each name, found once for each list. */
const indexes = new WeakMap<readonly string[], Map<string, number>>();
export function indexOf(names: readonly string[]): Map<string, number> {
  const known = indexes.get(names);
  if (known) return known;
  const index = new Map<string, number>();
  for (let i = 0; i < names.length; i++) index.set(names[i], i);
  indexes.set(names, index);
  return index;
}
