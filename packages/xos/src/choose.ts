// The choice (20): the feasible bundle with the most value above its price τ(S|Y) + Σ π. An XOS valuation is the best
// of its clauses, so each clause is tried in turn. Within one, an item that meets no other of the bidder's is taken
// when it pays for itself. The rest go to branch and bound.
import { ProphetError } from '@prophet/core';
import { formatCount, show } from '@prophet/core/internal/input';
import { constraintsOf } from '@prophet/core/internal/market';
import { cached, type Pacer } from '@prophet/lp/internal/work';
import { d1 } from '@prophet/matroid';
import type { AuctionModel, Terms } from './auction';
import { BundleSearch, type Choice, type Menu, type Open } from './bundle-search';

export type { Choice, Menu };

/** The most branches that one choice may try: about a second's work. More would let one bid hold up a sale. */
const MAX_BRANCHES = 200_000;
const ALONE = -1;

/** For each item, a number shared by the bidder's items that can get in each other's way, or ALONE. */
const groupsOf = cached((model: AuctionModel): Int32Array => {
  const { overlaps, listed, matroid, size, supply } = constraintsOf(model);
  const root = Int32Array.from({ length: size }, (_, item) => item);
  const find = (item: number) => {
    for (; root[item] !== item; item = root[item]) root[item] = root[root[item]];
    return item;
  };
  const join = (a: number, b: number) => {
    root[find(a)] = find(b);
  };
  const free = d1(matroid) === 0;
  for (let t = 0; t < model.bidders.length; t++) {
    const [first, end] = [model.itemStart[t], model.itemStart[t + 1]];
    const runs: { item: number; first: number; end: number }[] = [];
    for (let item = first; item < end; item++) {
      if (!free) join(item, first);
      for (const other of listed?.neighbours(item) ?? []) if (first <= other && other < end) join(item, other);
      for (let use = supply.useStart[item]; use < supply.useStart[item + 1]; use++)
        runs.push({ item, first: overlaps.first[use], end: overlaps.end[use] });
    }
    let furthest: (typeof runs)[number] | undefined;
    for (const run of runs.sort((a, b) => a.first - b.first)) {
      if (furthest && run.first < furthest.end) join(run.item, furthest.item);
      if (!furthest || run.end > furthest.end) furthest = run;
    }
  }
  const sizes = new Int32Array(size);
  for (let item = 0; item < size; item++) sizes[find(item)]++;
  return root.map((_, item) => (sizes[find(item)] === 1 && free ? ALONE : find(item)));
});

const sameTerms = (a: Terms, b: Terms) =>
  a.items.length === b.items.length && a.items.every((item, i) => b.values[b.items.indexOf(item)] === a.values[i]);

/** Whether the clauses, in any order, are those of one of the bidder's forecast valuations. */
function isForecast(model: AuctionModel, bidder: number, clauses: readonly Terms[]): boolean {
  const known = model.clauses.slice(model.valuationStart[bidder], model.valuationStart[bidder + 1]);
  return known.some(
    (forecast) =>
      forecast.length === clauses.length &&
      clauses.every((terms, c) => sameTerms(terms, forecast[c]) || forecast.some((other) => sameTerms(terms, other))),
  );
}

/** Counts branches, and refuses past the limit. The floor rests on the forecast's bids, so in a run those have none. */
function branchCounter(model: AuctionModel, bidder: number, clauses: readonly Terms[], { planning }: Menu) {
  let left = MAX_BRANCHES + clauses.length;
  return (branches: number): void => {
    left -= branches;
    if (left >= 0) return;
    if (planning || !isForecast(model, bidder, clauses)) {
      const cause = `The best bundle of ${show(model.bidders[bidder])} needs more than ${formatCount(MAX_BRANCHES)} branches`;
      throw new ProphetError('too-large', `${cause}. Give the bidder fewer items that compete with each other.`);
    }
    left = Infinity;
  };
}

/** The bidder's best bundle, exactly. As in (7), she takes an item whose value just meets its price. */
export function chooseBundle(model: AuctionModel, bidder: number, clauses: readonly Terms[], menu: Menu): Choice {
  const groupOf = groupsOf(model);
  const { itemPrices, inventory } = menu;
  const count = branchCounter(model, bidder, clauses, menu);

  let best: Choice = { items: [], surplus: 0 };
  for (const { items, values } of clauses) {
    let most = 0;
    for (let i = 0; i < items.length; i++) most += Math.max(values[i] - itemPrices[items[i]], 0);
    if (most <= best.surplus && best.items.length > 0) continue;

    const bundle: number[] = [];
    const groups = new Map<number, Open[]>();
    let surplus = 0;
    items.forEach((item, i) => {
      const margin = values[i] - itemPrices[item];
      if (margin < 0 || inventory.obstacle(item)) return;
      if (groupOf[item] === ALONE) {
        bundle.push(item);
        surplus += margin;
        return;
      }
      const group = groups.get(groupOf[item]) ?? [];
      group.push({ item, margin });
      groups.set(groupOf[item], group);
    });
    for (const group of groups.values()) {
      const floor = groups.size === 1 && best.items.length > 0 ? best.surplus - surplus : -1;
      const found = new BundleSearch(menu, floor, count).run(group);
      bundle.push(...(found?.items ?? []));
      surplus += found?.surplus ?? 0;
    }
    if (surplus > best.surplus || best.items.length === 0) best = { items: bundle, surplus };
  }
  return best;
}

/**
 * Makes each forecast bid that could be hard at the `opening` prices, when every item is still for sale. An auction
 * whose own bids are past the limit is thus refused before it has a certificate.
 */
export async function rehearse(model: AuctionModel, opening: () => Menu, pacer: Pacer): Promise<void> {
  for (const [valuation, clauses] of model.clauses.entries()) {
    const bundles = clauses.reduce((sum, { items }) => sum + 2 ** items.length, 0);
    if (bundles > MAX_BRANCHES)
      chooseBundle(model, model.bidderOf[valuation], clauses, { ...opening(), planning: true });
    if (pacer.due) await pacer.pause('Trying the bids', valuation / model.clauses.length);
  }
}
