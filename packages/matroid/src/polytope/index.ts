import type { Matroid, Violation, WeightedSet } from '../matroid';
import { seededRandom } from '../random';
import { checkPoint, checkVector, MatroidError, notAMatroid, range, TOLERANCE } from '../validate';
import { Packing } from './cunningham';

/** The options of {@link separate}, {@link violations} and {@link decompose}. */
export interface PolytopeOptions {
  /** How far outside the polytope a point may lie and still count as inside. 1e-9 by default. */
  tolerance?: number;
  /** Called with the share of the work that is done. It may throw, to stop. */
  onProgress?: (progress: { fraction: number }) => void;
}

const support = (x: Float64Array) => range(x.length).filter((e) => x[e] > 0);

/** Packs as much of `x` as fits, and calls `onShort` for each element that does not fit whole. */
function pack(
  matroid: Matroid,
  x: Float64Array,
  order: number[],
  options: PolytopeOptions,
  onShort: (element: number, by: number, packing: Packing) => void,
) {
  const packing = new Packing(matroid);
  order.forEach((element, done) => {
    options.onProgress?.({ fraction: done / order.length });
    const short = packing.add(element, x[element]);
    if (short > 0) onShort(element, short, packing);
  });
  return packing;
}

const excessOf = (matroid: Matroid, x: Float64Array, set: number[]): Violation => ({
  set,
  excess: set.reduce((sum, element) => sum + x[element], 0) - matroid.rank(set),
});

/** The most violated set, and the packing that proves it, if one was needed. */
function worst(matroid: Matroid, x: Float64Array, options: PolytopeOptions): Violation & { packing?: Packing } {
  if (matroid.violatedSets) return excessOf(matroid, x, matroid.violatedSets(x).at(-1) ?? []);
  let shortfall = 0;
  const packing = pack(matroid, x, support(x), options, (_, by) => {
    shortfall += by;
  });
  const found = excessOf(matroid, x, packing.stuckElements());
  // In a matroid the two are equal, by Edmonds's theorem.
  if (!(Math.abs(found.excess - shortfall) <= 1e-7 * (1 + shortfall))) throw notAMatroid(found.set);
  return { ...found, packing };
}

/**
 * A most violated rank constraint x(S) ≤ rank(S), or undefined when `x` is in the polytope. Takes polynomial time.
 * @throws {@link MatroidError} when the rank function turns out not to be a matroid's.
 */
export function separate(matroid: Matroid, x: ArrayLike<number>, options: PolytopeOptions = {}): Violation | undefined {
  const { set, excess } = worst(matroid, checkPoint(matroid.size, x), options);
  return excess > (options.tolerance ?? TOLERANCE) ? { set, excess } : undefined;
}

/**
 * Many violated rank constraints at once, for a cutting-plane method: small ones, and last a most violated one.
 * There are none when `x` is in the polytope.
 */
export function violations(matroid: Matroid, x: ArrayLike<number>, options: PolytopeOptions = {}): Violation[] {
  const point = checkPoint(matroid.size, x);
  const sets = matroid.violatedSets?.(point) ?? [];
  if (!matroid.violatedSets) {
    const packing = pack(matroid, point, support(point), options, (element, _, sofar) =>
      sets.push(sofar.tightSet(element)),
    );
    sets.push(packing.stuckElements());
  }
  return sets
    .filter((set, i) => i === sets.length - 1 || set.length < sets[sets.length - 1].length)
    .map((set) => {
      options.onProgress?.({ fraction: 1 });
      return excessOf(matroid, point, set);
    })
    .filter(({ excess }) => excess > (options.tolerance ?? TOLERANCE));
}

function inside(matroid: Matroid, x: Float64Array, options: PolytopeOptions): Packing | undefined {
  const { set, excess, packing } = worst(matroid, x, options);
  if (excess <= (options.tolerance ?? TOLERANCE)) return packing;
  throw new MatroidError(
    `x is outside the matroid polytope: it exceeds the rank of a set of ${set.length} by ${excess}`,
    set,
  );
}

/**
 * Writes `x` as a mixture of at most size + 1 independent sets, with marginals right to 1e-9. Takes polynomial time.
 * @throws {@link MatroidError} with a violated set as its `elements`, when `x` is outside the polytope.
 */
export function decompose(matroid: Matroid, x: ArrayLike<number>, options: PolytopeOptions = {}): WeightedSet[] {
  const point = checkPoint(matroid.size, x);
  const packing = inside(matroid, point, options);
  if (matroid.mixture) return matroid.mixture(point);
  const mixture = (packing ?? pack(matroid, point, support(point), options, () => {})).mixture();
  for (const { set } of mixture) if (matroid.rank(set) !== set.length) throw notAMatroid(set);
  return mixture;
}

/**
 * One independent set, in which each element e lies with probability `x[e]` over the seeds. It is a draw from a mixture
 * of few sets, so elements may be strongly correlated: `uniform(100, 50)` at ½ gives only two. `swapRound` has no such fault.
 */
export function round(matroid: Matroid, x: ArrayLike<number>, seed: number): number[] {
  let quantile = seededRandom(seed)();
  if (matroid.pick) {
    const point = checkPoint(matroid.size, x);
    inside(matroid, point, {});
    return matroid.pick(point, quantile);
  }
  const mixture = decompose(matroid, x);
  for (const { probability, set } of mixture) {
    if (quantile < probability) return set;
    quantile -= probability;
  }
  return mixture[0].set;
}

/** The point z of the polytope with z ≤ `limits` that has the largest `weights`·z: greedy, with fractions. */
export function heaviestPoint(matroid: Matroid, weights: ArrayLike<number>, limits: ArrayLike<number>): number[] {
  checkVector('weights', matroid.size, weights);
  const x = checkPoint(matroid.size, limits).map((limit, e) => (weights[e] > 0 ? Math.min(limit, 1) : 0));
  const z = [...x];
  pack(
    matroid,
    x,
    support(x).sort((a, b) => weights[b] - weights[a]),
    {},
    (element, by) => {
      z[element] -= by;
    },
  );
  return z;
}
