// Branch and bound over the items of one clause that can get in each other's way. τ is supermodular, so an item's gain
// only falls as the bundle grows, and the gains of the items still open bound what a branch can add. That bound is
// cheap, but blind to how τ rises. A search that it does not end soon begins again with a `ScenarioBound` as well,
// and with dominance: once an item has been tried, those that it can stand in for at no loss are dropped.
import { type Inventory, type MixtureResidual, matroidPrice } from '@prophet/core/internal/market';
import { ScenarioBound } from './scenario-bound';

/** The branches that the cheap bound gets. Most bids need a handful, and the other bound costs tens for each use. */
const CHEAP_BRANCHES = 500;

/** What a bidder faces. The inventory and the residual are changed during a search, and left as they were. */
export interface Menu {
  readonly inventory: Inventory;
  readonly itemPrices: ArrayLike<number>;
  readonly residual?: MixtureResidual;
  /** Whether there is no certificate yet, so that even a forecast bid may be refused as too hard. */
  readonly planning?: boolean;
}

export interface Choice {
  readonly items: readonly number[];
  readonly surplus: number;
}

export interface Open {
  readonly item: number;
  /** Its value less its own price, before τ. */
  readonly margin: number;
}

interface Priced extends Open {
  /** Its margin less what it would add to τ now. */
  readonly gain: number;
}

export class BundleSearch {
  private readonly chosen: number[] = [];
  private best?: Choice;
  private branchesLeft = Infinity;
  private scenarios?: ScenarioBound;

  constructor(
    private readonly menu: Menu,
    /** The surplus that a bundle must beat. */
    private floor: number,
    private readonly count: (branches: number) => void,
  ) {}

  /** The best bundle of some items, if its surplus is above the floor. */
  run(candidates: readonly Open[]): Choice | undefined {
    const { inventory, residual } = this.menu;
    if (residual) this.branchesLeft = CHEAP_BRANCHES;
    this.branch(candidates, 0);
    if (this.branchesLeft > 0 || !residual) return this.best;
    this.branchesLeft = Infinity;
    this.scenarios =
      inventory.independent && new ScenarioBound(inventory.independent, residual, candidates, this.count);
    this.branch(candidates, 0);
    return this.best;
  }

  /** The items that fit and pay for themselves, the best first. */
  private price(items: readonly Open[]): Priced[] {
    const { inventory, residual } = this.menu;
    return items
      .filter(({ item }) => !inventory.obstacle(item))
      .map(({ item, margin }) => ({ item, margin, gain: margin - (residual ? matroidPrice(residual.loss(item)) : 0) }))
      .filter(({ gain }) => gain >= 0)
      .sort((a, b) => b.gain - a.gain);
  }

  /** The most that these items can add: all their gains, or as many as the matroid allows. */
  private sumOfGains(open: readonly Priced[]): number {
    const { independent } = this.menu.inventory;
    const fitting: number[] = [];
    let sum = 0;
    for (const { item, gain } of open) {
      if (independent && !independent.canAdd(item)) continue;
      independent?.add(item);
      fitting.push(item);
      sum += gain;
    }
    for (const item of fitting) independent?.delete(item);
    return sum;
  }

  /** The position of the item to branch on, or −1 if no bundle with any of them can beat the floor. */
  private pick(open: readonly Priced[], surplus: number): number {
    if (open.length === 0 || this.branchesLeft <= 0 || surplus + this.sumOfGains(open) <= this.floor) return -1;
    let next = this.scenarios?.pick(open, this.floor - surplus) ?? 0;
    for (let i = 0; next >= 0 && i < open.length; i++) if (this.dominates(open[i], open[next])) next = i;
    return next;
  }

  /** Whether a bundle stays feasible, and gains no less, with `a` in place of `b`. */
  private dominates(a: Open, b: Open): boolean {
    const { matroid, supply, listed } = this.menu.inventory.constraints;
    const { forest } = matroid;
    if (!this.scenarios || !forest || a.margin < b.margin || forest.setOf[a.item] !== forest.setOf[b.item])
      return false;
    const meetsNothing = supply.useStart[a.item] === supply.useStart[a.item + 1] && !listed?.neighbours(a.item).length;
    return meetsNothing && this.scenarios.displacesLess(a.item, b.item);
  }

  private branch(left: readonly Open[], surplus: number): void {
    const { inventory, residual } = this.menu;
    this.count(1);
    this.branchesLeft--;
    let open = this.price(left);
    if (open.length === 0 && surplus > this.floor) {
      this.best = { items: [...this.chosen], surplus };
      this.floor = surplus;
    }
    for (let next = this.pick(open, surplus); next >= 0; next = this.pick(open, surplus)) {
      const [tried] = open.splice(next, 1);
      const { item, gain } = tried;
      inventory.take(item);
      this.chosen.push(item);
      const retract = open.length > 0 ? residual?.add(item) : undefined;
      try {
        this.branch(open, surplus + gain);
      } finally {
        retract?.();
        this.chosen.pop();
        inventory.putBack();
      }
      if (this.scenarios) open = open.filter((other) => !this.dominates(tried, other));
    }
  }
}
