import { independenceNumber } from '@prophet/graph';
import { closure, MatroidError, separate, violations } from '@prophet/matroid';
import { ProphetError } from '../base/errors';
import type { Pacer } from '../base/work';
import { type Constraints, knownRows } from './constraints';
import { type Demand, massAbove, outcomesOf } from './demand';
import { conflictGraph, searchD2 } from './graphs';
import { OutrightSums } from './outright';
import { type Cut, shrinkFactors, withCuts } from './rows';

/** A row broken by less than this is not added to the model: the repair covers it. */
const CUT_TOLERANCE = 1e-8;
/** A mass this little above α is rounding, and not worth listing the neighbours for. */
const ROUNDING = 1e-12;
/** How many levels `likelyRows` tries in a round. More save rounds of the LP, and each costs a separation. */
const LEVELS = 12;
/** The multiples of the golden ratio spread evenly between whole numbers, so no round repeats another's levels. */
const GOLDEN = 0.618;
/** The budget of one search for α. More makes more rows (9) tight, and takes longer on a hard neighbourhood. */
const STEPS_PER_NEIGHBOURHOOD = 2e6;
/** How many pairs of neighbours may be looked at in all, before d2 stands in for the remaining α. */
const MAX_PAIRS = 2e8;
/** How many neighbours one pass may list, before it looks only for rows that would let the load pass d2. */
const MAX_LISTED = 2e7;

export interface Broken extends Cut {
  readonly excess: number;
}

/** Finds the rows that are too many to list: the rank constraints (14) of any matroid, and the rows (9). */
export class Separator {
  private readonly alpha = new Map<number, number>();
  private readonly added = new Set<string>();
  private pairs = 0;

  constructor(
    private readonly constraints: Constraints,
    private readonly pacer: Pacer,
  ) {}

  /** Whether there can be any. A laminar matroid's rows are listed, and an interval graph's imply (9). */
  static isNeeded({ matroid, intervalGraph }: Constraints): boolean {
    return !matroid.forest || !intervalGraph;
  }

  /** (14): x(S) ≤ rank(S), each over the closure of S, which has the same rank. */
  rankRows(x: Float64Array): Broken[] {
    const { matroid } = this.constraints;
    if (matroid.forest) return [];
    const onProgress = () => this.pacer.tick('Checking the matroid');
    return inMatroid(() => violations(matroid, x, { tolerance: 0, onProgress })).map(({ set, excess }) => {
      onProgress();
      return { members: closure(matroid, set), capacity: matroid.rank(set), excess };
    });
  }

  /** An upper bound on the independence number of an element's earlier neighbours, exact where that is cheap. */
  private blockers(element: number, earlier: readonly number[]): number {
    const { constraints } = this;
    let alpha = this.alpha.get(element);
    if (alpha === undefined) {
      this.pairs += earlier.length ** 2;
      const budget = this.pairs < MAX_PAIRS ? STEPS_PER_NEIGHBOURHOOD : 0;
      const { lower, upper } = independenceNumber(conflictGraph(constraints), { vertices: earlier, budget });
      alpha = lower === upper ? upper : Math.min(upper, searchD2(constraints).upper);
      this.alpha.set(element, alpha);
    }
    return alpha;
  }

  /** (9): the mass on an element's earlier neighbours is at most their independence number. */
  blockerRows(x: Float64Array): Broken[] {
    if (this.constraints.intervalGraph) return [];
    const graph = conflictGraph(this.constraints);
    const { slotOf } = this.constraints.supply;
    const earlier = new OutrightSums(this.constraints);
    const broken: Broken[] = [];
    let listed = 0;
    for (let u = 0, t = 0; u < x.length; u++) {
      for (; slotOf[t] < slotOf[u]; t++) if (x[t] > 0) earlier.add(t, x[t]);
      const mass = earlier.sum(u);
      if (mass <= (this.alpha.get(u) ?? (listed < MAX_LISTED ? 1 : searchD2(this.constraints).upper)) + ROUNDING)
        continue;
      this.pacer.tick('Checking the conflicts', u / x.length);
      const members = graph.neighbours(u).filter((v) => slotOf[v] < slotOf[u]);
      listed += members.length;
      const apart: number[] = [];
      for (const t of members)
        if (apart.length < mass && apart.every((other) => !graph.adjacent(t, other))) apart.push(t);
      if (apart.length >= mass) continue;
      const capacity = this.blockers(u, members);
      if (mass > capacity) broken.push({ members, capacity, excess: mass - capacity });
    }
    return broken;
  }

  /**
   * Rank rows that the optimum is likely to need. Were the other rows' `prices` final, the matroid would charge more
   * than θ exactly on the set that is most violated when everyone comes whose value is θ above her price. Separating
   * the LP's own point finds these sets about one a round; this finds several, at other levels θ each round.
   */
  likelyRows(demand: Demand, prices: Float64Array, round: number): Broken[] {
    const { matroid } = this.constraints;
    if (matroid.forest || !matroid.violatedSets) return [];
    const margins = Array.from(prices).flatMap((price, e) => outcomesOf(demand, e).map(({ value }) => value - price));
    const levels = Float64Array.from(margins.filter((margin) => margin > 0)).sort();
    return Array.from({ length: LEVELS }).flatMap((_, i) => {
      const level = levels[Math.floor((levels.length * (i + ((round * GOLDEN) % 1))) / LEVELS)] ?? 0;
      const found = separate(
        matroid,
        prices.map((price, e) => massAbove(demand, e, price + level)),
      );
      return found
        ? [{ members: closure(matroid, found.set), capacity: matroid.rank(found.set), excess: found.excess }]
        : [];
    });
  }

  broken(x: Float64Array): Broken[] {
    return [...this.rankRows(x), ...this.blockerRows(x)];
  }

  /** Those of the broken rows that are worth adding, and that were not returned before. */
  fresh(broken: readonly Broken[]): Cut[] {
    const cuts: Cut[] = [];
    for (const { members, capacity, excess } of broken) {
      const key = members.toSorted((a, b) => a - b).join();
      if (excess <= CUT_TOLERANCE || this.added.has(key)) continue;
      this.added.add(key);
      cuts.push({ members, capacity });
    }
    return cuts;
  }

  /**
   * For each element, the factor ≤ 1 that makes `x` fit every row. A matroid's broken rows are not all known, but
   * no set of rank r ≥ 1 holds more than r + the largest excess, so dividing by 1 + that excess fits them all.
   */
  repair(x: Float64Array, broken: readonly Broken[] = this.broken(x)): Float64Array {
    const factors = shrinkFactors(withCuts(knownRows(this.constraints), broken), x);
    if (this.constraints.matroid.forest) return factors;
    const excess = broken.reduce((most, row) => Math.max(most, row.excess), 0);
    return factors.map((factor) => Math.min(factor, 1 / (1 + excess)));
  }
}

/** Runs an algorithm on the caller's matroid, and reports a wrong oracle as bad input. */
export function inMatroid<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof MatroidError ? new ProphetError('invalid', `matroid: ${cause.message}.`, { cause }) : cause;
  }
}
