import type { ScoreHeader } from './table';

/** The header is looked for in this many lines at the top. */
export const TOP_LINES = 100;

/** How much a line looks like the header: by the roles that it names, and then by its cells that are words. */
export function headerMerit(cells: readonly string[], scoreHeader: ScoreHeader): number {
  const words = cells.filter((cell) => /^[^\p{N}\p{L}]*\p{L}/u.test(cell)).length;
  return words < 2 ? words : 100_000 * scoreHeader(cells) + words;
}

/** The first of those with the greatest merit. */
export const best = <Item>(items: readonly Item[], merit: (item: Item) => number): Item => {
  const merits = items.map(merit);
  return items[merits.indexOf(merits.reduce((a, b) => Math.max(a, b), -Infinity))];
};
