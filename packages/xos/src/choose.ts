// The choice (20): the feasible bundle with the most value above its price τ(S|Y) + Σ π. An XOS valuation is the best
// of its clauses, so each clause is tried in turn. Within one, an item that meets no other of the bidder's is taken
// when it pays for itself. The rest go to branch and bound. τ is supermodular, so an item's margin only falls as the
// bundle grows, and the margins of the items still open bound what a branch can add.
import { ProphetError } from '@prophet/core';
import { formatCount, show } from '@prophet/core/internal/input';
import { constraintsOf, type Inventory, type MixtureResidual, matroidPrice } from '@prophet/core/internal/market';
import { cached } from '@prophet/lp/internal/work';
import { d1 } from '@prophet/matroid';
import type { AuctionModel, Terms } from './auction';

/** The most branches that one choice may try. */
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

/** What a bidder faces. The inventory and the residual are changed during a search, and left as they were. */
export interface Menu {
  readonly inventory: Inventory;
  readonly itemPrices: ArrayLike<number>;
  readonly residual?: MixtureResidual;
}

export interface Choice {
  readonly items: readonly number[];
  readonly surplus: number;
}

interface Open {
  readonly item: number;
  /** Its value less its own price, before τ. */
  readonly margin: number;
}

/** The best bundle of some items, if its surplus is above `floor`. */
function search(
  { inventory, residual }: Menu,
  candidates: readonly Open[],
  floor: number,
  onBranch: () => void,
): Choice | undefined {
  const chosen: number[] = [];
  let best: Choice | undefined;

  /** The most that these items can add: all of them, or as many as the matroid allows. */
  function bound(open: readonly (Open & { gain: number })[]): number {
    const { independent } = inventory;
    const fitting = independent ? open.filter(({ item }) => independent.add(item)) : open;
    if (independent) for (const { item } of fitting) independent.delete(item);
    return fitting.reduce((sum, { gain }) => sum + gain, 0);
  }

  function branch(left: readonly Open[], surplus: number): void {
    onBranch();
    const open = left
      .filter(({ item }) => !inventory.obstacle(item))
      .map(({ item, margin }) => ({ item, margin, gain: margin - (residual ? matroidPrice(residual.loss(item)) : 0) }))
      .filter(({ gain }) => gain >= 0)
      .sort((a, b) => b.gain - a.gain);
    if (open.length === 0 && surplus > (best?.surplus ?? floor)) best = { items: [...chosen], surplus };
    for (let i = 0; i < open.length && surplus + bound(open.slice(i)) > (best?.surplus ?? floor); i++) {
      const { item, gain } = open[i];
      inventory.take(item);
      chosen.push(item);
      const retract = i + 1 < open.length ? residual?.add(item) : undefined;
      try {
        branch(open.slice(i + 1), surplus + gain);
      } finally {
        retract?.();
        chosen.pop();
        inventory.putBack();
      }
    }
  }

  branch(candidates, 0);
  return best;
}

/** The bidder's best bundle, exactly. As in (7), she takes an item whose value just meets its price. */
export function chooseBundle(model: AuctionModel, bidder: number, clauses: readonly Terms[], menu: Menu): Choice {
  const groupOf = groupsOf(model);
  const { itemPrices, inventory } = menu;
  let branches = 0;
  const onBranch = () => {
    if (++branches <= MAX_BRANCHES + clauses.length) return;
    const cause = `The best bundle of ${show(model.bidders[bidder])} needs more than ${formatCount(MAX_BRANCHES)} branches`;
    throw new ProphetError('too-large', `${cause}. Give the bidder fewer items that compete with each other.`);
  };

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
      } else if (!groups.get(groupOf[item])?.push({ item, margin })) {
        groups.set(groupOf[item], [{ item, margin }]);
      }
    });
    for (const group of groups.values()) {
      const found = search(
        menu,
        group,
        groups.size === 1 && best.items.length > 0 ? best.surplus - surplus : -1,
        onBranch,
      );
      bundle.push(...(found?.items ?? []));
      surplus += found?.surplus ?? 0;
    }
    if (surplus > best.surplus || best.items.length === 0) best = { items: bundle, surplus };
  }
  return best;
}
