// A Lagrangian bound on what some items can add to a bidder's surplus, margin(S) − τ(S|Y).
//
// τ(S|Y) is the sum over scenarios s of q(s)·(R_s(Y) − R_s(Y + S)), with q(s) half the scenario's probability. Split
// each item's margin as Σ q(s)·μ(s, item), and let each scenario choose a bundle of its own. The bundle and what is
// left to the prophet are disjoint, and independent together, so the best choice is greedy, with each item worth the
// larger of μ and the prophet's weight. Every split gives a true bound. Subgradient steps move margin away from the
// scenarios that take an item, until they agree or the bound is low enough. The split is kept for the next branch.
import { type MixtureResidual, matroidPrice } from '@prophet/core/internal/market';
import type { IndependentSet } from '@prophet/matroid';

/** The steps end after this many without progress. More prune higher in the tree, and cost more where nothing can. */
const PATIENCE = 8;
/** A step is progress if it leaves under this share of the excess over the target. Nearer to 1, more steps are tried. */
const PROGRESS = 0.95;
/** A step's length, as a multiple of Polyak's. Above 1 it crosses narrow valleys sooner; at 2 it need not converge. */
const STEP = 1.5;
/** Surpluses within this share of the sums that make them are equal. At 0, rounding would have every tie searched. */
const TIE = 1e-12;

interface Realisation {
  readonly probability: number;
  readonly set: readonly number[];
  readonly weights: ArrayLike<number>;
}

interface Scenario extends Realisation {
  /** q(s). */
  readonly share: number;
  /** By candidate: μ, and whether the scenario's latest bundle has her. */
  readonly split: Float64Array;
  readonly takes: Uint8Array;
}

type Items = readonly { readonly item: number; readonly margin: number }[];

export class ScenarioBound {
  private readonly scenarios: Scenario[];
  private readonly totalShare: number;
  private readonly position: Map<number, number>;

  /** `independent` and `residual` follow the search: they hold Y and the items chosen so far. */
  constructor(
    private readonly independent: IndependentSet,
    private readonly residual: MixtureResidual,
    private readonly candidates: Items,
    private readonly count: (branches: number) => void,
  ) {
    const { realisations } = residual;
    this.totalShare = realisations.reduce((sum, { probability }) => sum + matroidPrice(probability), 0);
    this.position = new Map(candidates.map(({ item }, i) => [item, i]));
    this.scenarios = realisations.map(({ probability, set, weights }) => ({
      probability,
      set: set.filter((item) => weights[item] > 0).sort((a, b) => weights[b] - weights[a]),
      weights,
      share: matroidPrice(probability),
      split: Float64Array.from(candidates, ({ margin }) => margin / this.totalShare),
      takes: new Uint8Array(candidates.length),
    }));
  }

  /** The greedy choice of one scenario among the prophet's items and the `open` candidates, and its worth. */
  private choose({ set, weights, split, takes }: Scenario, open: readonly number[]): number {
    const { independent, candidates } = this;
    const wanted = open.filter((i) => split[i] > weights[candidates[i].item]).sort((a, b) => split[b] - split[a]);
    const held: number[] = [];
    let worth = 0;
    takes.fill(0);
    for (let b = 0, p = 0; b < wanted.length || p < set.length; ) {
      const toBidder = p === set.length || (b < wanted.length && split[wanted[b]] > weights[set[p]]);
      const item = toBidder ? candidates[wanted[b]].item : set[p];
      if (independent.canAdd(item)) {
        independent.add(item);
        held.push(item);
        worth += toBidder ? split[wanted[b]] : weights[item];
        if (toBidder) takes[wanted[b]] = 1;
      }
      if (toBidder) b++;
      else p++;
    }
    for (const item of held) independent.delete(item);
    return worth;
  }

  /** For each open candidate, the share of the scenarios that take her. */
  private votes(open: readonly number[]): number[] {
    return open.map(
      (i) => this.scenarios.reduce((sum, { share, takes }) => sum + share * takes[i], 0) / this.totalShare,
    );
  }

  /** Moves the split so as to lower the bound by `excess`. Each item's parts still sum to her margin. */
  private step(open: readonly number[], votes: readonly number[], excess: number): void {
    let norm = 0;
    for (const { share, takes } of this.scenarios)
      for (let k = 0; k < open.length; k++) norm += share * (takes[open[k]] - votes[k]) ** 2;
    if (norm === 0) return;
    // Where only a rare scenario disagrees, the step would be so long that the margins were lost to rounding.
    const longest = this.candidates.reduce((most, { margin }) => Math.max(most, margin), 0) / this.totalShare;
    const length = Math.min((STEP * excess) / norm, longest);
    for (const { split, takes } of this.scenarios)
      for (let k = 0; k < open.length; k++) split[open[k]] -= length * (takes[open[k]] - votes[k]);
  }

  /** Whether the prophet values `a` no more than `b` in every scenario. */
  displacesLess(a: number, b: number): boolean {
    return this.scenarios.every(({ weights }) => weights[a] <= weights[b]);
  }

  /** −1 if these items cannot add more than `target`. Otherwise the position of the one that most scenarios want. */
  pick(items: Items, target: number): number {
    if (this.totalShare === 0) return 0;
    const open = items.map(({ item }) => this.position.get(item) as number);
    const untouched = matroidPrice(this.residual.value());
    const demand = open.map(() => 0);
    let least = Infinity;
    for (let stalled = 0; stalled < PATIENCE; ) {
      this.count(1);
      let total = 0;
      for (const scenario of this.scenarios) total += scenario.share * this.choose(scenario, open);
      const excess = total - untouched - target;
      if (excess <= TIE * total) return -1;
      stalled = excess < PROGRESS * least ? 0 : stalled + 1;
      least = Math.min(least, excess);
      const votes = this.votes(open);
      for (let k = 0; k < open.length; k++) demand[k] += votes[k];
      this.step(open, votes, excess);
    }
    return demand.reduce((best, votes, k) => (votes > demand[best] ? k : best), 0);
  }
}
