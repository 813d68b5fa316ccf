import { checkLimit, invalid, show } from '@prophet/core/internal/input';

/** An additive function: a value for each item, where a missing item is worth 0. */
export type Clause = Readonly<Record<string, number>>;

/** An XOS (fractionally subadditive) valuation: a bundle is worth its best clause's sum. */
export interface Valuation {
  readonly clauses: readonly Clause[];
}

export const MAX_CLAUSES = 100_000;

const entry = (table: Clause, item: string) => (Object.hasOwn(table, item) ? table[item] : 0);
const sumOver = (clause: Clause, items: readonly string[]) => items.reduce((sum, item) => sum + entry(clause, item), 0);

/** The valuation with these clauses. */
export function xos(clauses: readonly Clause[]): Valuation {
  if (!Array.isArray(clauses))
    throw invalid('clauses', `expected a list of clauses, but found ${show(clauses)}. For one clause, use additive.`);
  checkLimit('clauses', clauses.length, MAX_CLAUSES, 'Describe the valuation with fewer.');
  clauses.forEach((clause: Clause, c) => {
    for (const [item, value] of Object.entries(clause)) {
      if (Number.isFinite(value) && value >= 0) continue;
      throw invalid(`clauses[${c}]`, `the value of ${show(item)} must be a number of at least 0, not ${show(value)}.`);
    }
  });
  return { clauses: clauses.map((clause) => ({ ...clause })) };
}

/** A bundle is worth the sum of its items. */
export const additive = (values: Clause): Valuation => xos([values]);

/** A bundle is worth its best item. */
export const unitDemand = (values: Clause): Valuation => bestItems(values, 1);

/** A bundle is worth its best `count` items. This takes a clause for each set of that many items. */
export function bestItems(values: Clause, count: number): Valuation {
  if (!Number.isInteger(count) || count < 0)
    throw invalid('count', `expected a whole number of at least 0, but found ${show(count)}.`);
  const items = Object.entries(additive(values).clauses[0]).filter(([, value]) => value > 0);
  const size = Math.min(count, items.length);
  const total = items.slice(0, size).reduce((ways, _, i) => (ways * (items.length - i)) / (i + 1), 1);
  checkLimit(`sets of ${size} of these items`, total, MAX_CLAUSES, 'Offer fewer items.');
  const choose = (from: number, left: number): (typeof items)[] =>
    left === 0
      ? [[]]
      : items
          .slice(from, items.length - left + 1)
          .flatMap((item, i) => choose(from + i + 1, left - 1).map((rest) => [item, ...rest]));
  return { clauses: choose(0, size).map((set) => Object.fromEntries(set)) };
}

/** The first clause that gives a bundle its value. By (18), no part of the bundle is worth less than its sum there. */
export function supportingClause(valuation: Valuation, bundle: Iterable<string>): Clause {
  const { clauses } = valuation;
  const items = [...new Set(bundle)];
  return clauses.reduce(
    (best, clause) => (sumOver(clause, items) > sumOver(best, items) ? clause : best),
    clauses[0] ?? {},
  );
}

/** What a bundle is worth. */
export function bundleValue(valuation: Valuation, bundle: Iterable<string>): number {
  const items = [...new Set(bundle)];
  return sumOver(supportingClause(valuation, items), items);
}

/** The bundle with the most value above its items' prices, and that surplus. An item with no price is free. */
export function demand(
  valuation: Valuation,
  prices: Readonly<Record<string, number>>,
): { bundle: string[]; surplus: number } {
  for (const [item, price] of Object.entries(prices)) {
    if (!(price >= 0))
      throw invalid('prices', `the price of ${show(item)} must be a number of at least 0, not ${show(price)}.`);
  }
  let best = { bundle: [] as string[], surplus: 0 };
  for (const clause of valuation.clauses) {
    const bundle = Object.keys(clause).filter((item) => clause[item] > entry(prices, item));
    const surplus = sumOver(clause, bundle) - sumOver(prices, bundle);
    if (surplus > best.surplus) best = { bundle, surplus };
  }
  return best;
}
