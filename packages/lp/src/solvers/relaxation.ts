// The ex-ante relaxation (Definition 5). The solver's answer is only advice: the plan is shrunk until it fits, and
// the bound is computed from the row prices by weak duality, so both are true even when the solve was approximate.

import { Pacer } from '../base/work';
import { type Constraints, findLoops, knownRows } from '../model/constraints';
import { arrivalMass, type Demand, withoutLoops } from '../model/demand';
import { checkGap, DEFAULT_GAP, type RelaxOptions } from '../model/input';
import { type Merged, merge, unmerged } from '../model/merge';
import { boundAbove, dualBound, type Plan, valuePlan } from '../model/plan';
import {
  type Cut,
  countNonzeros,
  elementPrices,
  fillableRows,
  type Rows,
  shrinkFactors,
  withCuts,
} from '../model/rows';
import { type Broken, Separator } from '../model/separator';
import type { Engine, Iterate } from './engine';
import { gradientEngine } from './gradient';
import { simplexEngine } from './simplex';

export interface Relaxation extends Plan {
  /** The rows that were added to the constraints' own. */
  readonly cuts: readonly Cut[];
  /** The price of each of the constraints' rows, then of each cut. */
  readonly duals: Float64Array;
}

/**
 * The primal-dual method hands over to the simplex method when it is this close, or has had this many rounds.
 * Handing over later leaves HiGHS a smaller model, but the last digits come slowly.
 */
const HANDOVER = { gap: 3e-5, rounds: 40 };
/** Up to this many columns the optimum takes about a second, which is worth more than stopping at a gap. */
const SMALL_COLUMNS = 15_000;
/** The same, in elements, under a matroid that is not laminar, whose rows take far longer to find. */
const SMALL_MATROID = 50;
/** Up to this size, HiGHS alone is quicker than HiGHS after the primal-dual method. */
const DIRECT = { columns: 3000, nonzeros: 300_000 };
/** How often a plan is shrunk into the rank rows that it breaks. Each pass keeps more value, and costs a separation. */
const REPAIR_PASSES = 6;
const STAGE = 'Solving the relaxation';

/** Whether the problem is small enough to solve exactly in any case, and whether HiGHS is quick on it unaided. */
function sizeUp(rows: Rows, demand: Demand): { small: boolean; direct: boolean } {
  const columns = demand.value.length;
  let nonzeros = 0;
  for (let e = 0; e + 1 < demand.start.length; e++)
    nonzeros += countNonzeros(rows, e) * (demand.start[e + 1] - demand.start[e]);
  return { small: columns <= SMALL_COLUMNS, direct: columns <= DIRECT.columns && nonzeros <= DIRECT.nonzeros };
}

/** The product, in the place of `factors`. */
function shrink(x: Float64Array, factors: Float64Array): Float64Array {
  for (let e = 0; e < factors.length; e++) factors[e] *= x[e];
  return factors;
}

/** One solve: the rows so far, and the two methods that work on them. */
class Solver {
  readonly demand: Demand;
  readonly merged: Merged;
  private readonly fillable: ReturnType<typeof fillableRows>;
  private readonly separator: Separator;
  private readonly cuts: Cut[] = [];
  /** The merged rows, and then the cuts. */
  private rows: Rows;

  constructor(
    private readonly constraints: Constraints,
    demand: Demand,
    private readonly pacer: Pacer,
  ) {
    this.demand = withoutLoops(demand, findLoops(constraints));
    this.fillable = fillableRows(knownRows(constraints), arrivalMass(this.demand));
    // A row that is found later may tell identical requests apart.
    this.merged = (Separator.isNeeded(constraints) ? unmerged : merge)(this.fillable.rows, this.demand);
    this.separator = new Separator(constraints, pacer);
    this.rows = this.merged.rows;
  }

  /** Rounds of the primal-dual method. They end with a plan within the gap, or with a start for the simplex method. */
  async approach(gap: number, start?: Iterate): Promise<{ plan?: Relaxation; near?: Iterate }> {
    const { merged, separator, pacer } = this;
    const engine = gradientEngine(this.rows, merged.demand, start && this.narrow(start));
    const goal = Math.max(gap, HANDOVER.gap);
    for (let round = 0; ; round++) {
      const { x: masses, duals } = await engine.solve();
      const fitted = shrink(masses, shrinkFactors(this.rows, masses));
      const bound = dualBound(this.rows, merged.demand, duals);
      const reached = bound > 0 ? 1 - valuePlan(merged.demand, fitted).value / bound : 0;
      if (pacer.due) await pacer.pause(STAGE, Math.log(Math.max(reached, goal)) / Math.log(goal));

      const withinGap = gap > 0 && reached <= gap;
      if (round >= HANDOVER.rounds || (!withinGap && reached <= HANDOVER.gap)) return { near: { x: fitted, duals } };
      if (!withinGap) continue;

      const x = merged.split(fitted);
      const broken = separator.broken(x);
      const plan = this.planOf(broken.length > 0 ? this.repair(x, broken) : x, bound, duals);
      if (broken.length === 0 || plan.value >= (1 - gap) * bound) return { plan };
      this.addCuts(engine, separator.fresh(broken));
    }
  }

  /** The simplex method, with cuts added until none is broken or the plan is within the gap. */
  async finish(gap: number, near?: Iterate): Promise<Relaxation> {
    const { merged, separator, pacer } = this;
    const engine = await simplexEngine(this.rows, merged.demand, pacer, near);
    try {
      for (let round = 0; ; round++) {
        const { x: masses, duals } = await engine.solve();
        const bound = dualBound(this.rows, merged.demand, duals);
        const x = merged.split(masses);
        const broken = separator.broken(x);
        const fresh = separator.fresh(broken);
        if (fresh.length === 0) return this.planOf(this.repair(x, broken), bound, duals);
        const early = gap > 0 ? this.repairToWorth(x, broken, (1 - gap) * bound) : undefined;
        if (early) return this.planOf(early, bound, duals);

        const likely = separator.likelyRows(this.demand, elementPrices(this.fillable.rows, duals), round);
        this.addCuts(engine, [...fresh, ...separator.fresh(likely)]);
        if (pacer.due) await pacer.pause(STAGE);
      }
    } finally {
      engine.dispose();
    }
  }

  /** Masses and prices for the constraints' own elements and rows, as they apply to those of this solve. */
  private narrow({ x, duals }: Iterate): Iterate {
    const { merged, fillable, demand } = this;
    const most = arrivalMass(demand);
    return {
      x: merged.join(x.map((mass, e) => Math.min(mass, most[e]))),
      duals: Float64Array.from(fillable.kept, (row) => duals[row]),
    };
  }

  private addCuts(engine: Engine, cuts: readonly Cut[]): void {
    for (const cut of cuts) this.cuts.push(cut);
    engine.addCuts(cuts);
    this.rows = withCuts(this.rows, cuts);
  }

  private repair(x: Float64Array, broken: readonly Broken[]): Float64Array {
    return shrink(x, this.separator.repair(x, broken));
  }

  /** A feasible plan below `start` that is worth at least `target`, if shrinking it into its broken rows finds one. */
  private repairToWorth(start: Float64Array, brokenAtStart: readonly Broken[], target: number) {
    const isEnough = (x: Float64Array) => valuePlan(this.demand, x).value >= target;
    let x = start;
    let broken = brokenAtStart;
    for (let pass = 0; ; pass++) {
      const feasible = this.repair(x, broken);
      if (isEnough(feasible)) return feasible;
      x = shrink(x, shrinkFactors(withCuts(knownRows(this.constraints), broken), x));
      if (pass === REPAIR_PASSES || !isEnough(x)) return undefined;
      broken = this.separator.broken(x);
    }
  }

  /** Values a feasible `x`, puts the prices back on the constraints' own rows, and keeps the cuts that have a price. */
  private planOf(x: Float64Array, bound: number, solved: Float64Array): Relaxation {
    const { kept } = this.fillable;
    const known = knownRows(this.constraints).capacity.length;
    const cutPrices = solved.subarray(kept.length);
    const positive = cutPrices.filter((price) => price > 0);
    const duals = new Float64Array(known + positive.length);
    for (let i = 0; i < kept.length; i++) duals[kept[i]] = solved[i];
    duals.set(positive, known);
    const { y, value } = valuePlan(this.demand, x);
    const cuts = this.cuts.filter((_, i) => cutPrices[i] > 0);
    return { x, y, value, upperBound: boundAbove(value, bound), cuts, duals };
  }
}

/** `options.start` is the solution of a like problem, with the same elements and overlaps. */
export async function relax(
  constraints: Constraints,
  demand: Demand,
  options: RelaxOptions & { start?: Iterate } = {},
  size = sizeUp,
): Promise<Relaxation> {
  const asked = checkGap(options.gap);
  const solver = new Solver(constraints, demand, new Pacer(options));
  const { small, direct } = options.rough
    ? { small: false, direct: false }
    : size(solver.merged.rows, solver.merged.demand);
  const gap = small ? 0 : (asked ?? DEFAULT_GAP);
  if (!constraints.matroid.forest) return solver.finish(constraints.size > SMALL_MATROID ? (asked ?? gap) : 0);
  if (direct) return solver.finish(gap);
  const { plan, near } = await solver.approach(gap, options.start);
  return plan ?? solver.finish(gap, near);
}
