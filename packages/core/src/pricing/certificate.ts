import type { Constraints } from '@prophet/lp/internal/model';
import { searchD2 } from '@prophet/lp/internal/model';
import { d1 } from '@prophet/matroid';
import type { Departures } from './graph-prices';
import { planLoad } from './graph-prices';
import type { ResidualName } from './residual/residual';

/** What is proven about a pricing. Each floor is on expected welfare, and holds when arrivals follow the forecast. */
export interface Certificate {
  /** No prophet expects more. */
  readonly upperBound: number;
  /** Σ x·y of the plan that was priced, less what is cancelled. */
  readonly planValue: number;
  /** R(∅): what the plan is worth once every value is lowered by its π. */
  readonly restrictedProphet: number;
  /** Definition 1: 0 for a free matroid, and 1 otherwise. */
  readonly d1: 0 | 1;
  /** Definition 2, as bounds that are equal when it is exact. Null when there are pools, or agents who may cancel. */
  readonly d2: { readonly lower: number; readonly upper: number } | null;
  /** The most planned demand that can block any one request. It is at most d2, and stands for it in the guarantee. */
  readonly load: number;
  /** restrictedProphet / (d1 + 1): the `threshold` policy expects at least this. */
  readonly floor: number;
  /** planValue / ((d1 + 1)(load + 1)): Theorem 1's share, which a guarded policy keeps. */
  readonly guardedFloor: number;
  /** How τ is computed, or null for a free matroid, where it is 0. */
  readonly residual: ResidualName | null;
  /** Present when every figure is about payments. `upperBound` then bounds any truthful mechanism. */
  readonly objective?: 'revenue';
  /** Present under `model: 'best'`. */
  readonly division?: Division;
}

/**
 * Where the limits that can be moved were put. A resource keeps its name, the sets of the problem's own matroid are
 * `set 1` and so on, and groups that all conflict are `clique 1` and so on.
 */
export interface Division {
  readonly matroid: readonly string[];
  readonly graph: readonly string[];
  /** The other divisions that were priced. */
  readonly others: readonly { readonly matroid: readonly string[]; readonly floor: number }[];
}

/** Earlier elements that can all be accepted together and each block `blocked`: the proof of `d2.lower`. */
export interface Witness {
  readonly blocked: string;
  readonly blockers: readonly string[];
}

interface PricedPlan {
  x: Float64Array;
  /** Each element's share of R(∅). */
  surplus: Float64Array;
  value: number;
  upperBound: number;
  residual: ResidualName | null;
  departures?: Departures;
}

export function certify(constraints: Constraints, ids: readonly string[], plan: PricedPlan) {
  const restrictedProphet = plan.surplus.reduce((sum, part) => sum + part, 0);
  const one = d1(constraints.matroid);
  const two = constraints.hasPools || plan.departures?.turn.length ? undefined : searchD2(constraints);
  const load = planLoad(constraints, plan.x, plan.departures);
  const certificate: Certificate = {
    upperBound: plan.upperBound,
    planValue: plan.value,
    restrictedProphet,
    d1: one,
    d2: two ? { lower: two.lower, upper: two.upper } : null,
    load,
    floor: restrictedProphet / (one + 1), // Propositions 1 and 7
    guardedFloor: plan.value / ((one + 1) * (load + 1)), // with Propositions 2 and 8
    residual: plan.residual,
  };
  const witness: Witness | undefined =
    two?.vertex === undefined ? undefined : { blocked: ids[two.vertex], blockers: two.blockers.map((e) => ids[e]) };
  return { certificate, witness };
}
