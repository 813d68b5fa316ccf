const positions = (names: readonly string[]) => new Map(names.map((name, i) => [name, i]));

/** The position of each id. The reader leaves its own index here, so that it is built only once. */
const indexes = new WeakMap<readonly string[], Map<string, number>>();
export function indexOf(names: readonly string[]): Map<string, number> {
  const index = indexes.get(names) ?? positions(names);
  indexes.set(names, index);
  return index;
}
