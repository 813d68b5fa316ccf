// Chekuri, Vondrák and Zenklusen, "Dependent randomized rounding via exchange properties of combinatorial structures"
// (2010). The sets of a mixture are merged in pairs, by exchanges that keep every marginal and move at most two
// elements, in opposite directions.
import { independentSet } from '../independent-set';
import type { IndependentSet, Matroid, WeightedSet } from '../matroid';
import { seededRandom } from '../random';
import { notAMatroid } from '../validate';
import { decompose } from '.';

/** Makes the two sets agree on every member of `own`, which has its way when `wins` says so. */
function settle(own: IndependentSet, other: IndependentSet, wins: () => boolean): void {
  for (const e of own.elements().filter((member) => !other.has(member))) {
    const circuit = other.circuit(e);
    own.delete(e);
    const partner = circuit?.find((f) => f !== e && own.canAdd(f));
    if (circuit && partner === undefined) throw notAMatroid(circuit);
    if (wins()) {
      if (partner !== undefined) other.delete(partner);
      if (!(own.add(e) && other.add(e))) throw notAMatroid([e]);
    } else if (partner !== undefined) own.add(partner);
  }
}

function merge(matroid: Matroid, mixture: readonly WeightedSet[], random: () => number): WeightedSet {
  if (mixture.length === 1) return mixture[0];
  const half = mixture.length >> 1;
  const [first, second] = [mixture.slice(0, half), mixture.slice(half)].map((part) => merge(matroid, part, random));
  const probability = first.probability + second.probability;
  const [a, b] = [first, second].map(({ set }) => independentSet(matroid, set));
  settle(a, b, () => random() * probability < first.probability);
  settle(b, a, () => random() * probability < second.probability);
  return { probability, set: a.elements() };
}

/**
 * One independent set, in which each element e lies with probability `x[e]` over the seeds. Elements are negatively
 * correlated, so a weighted sum of them obeys Chernoff's bounds.
 */
export function swapRound(matroid: Matroid, x: ArrayLike<number>, seed: number): number[] {
  const random = seededRandom(seed);
  return merge(matroid, decompose(matroid, x), random).set.toSorted((a, b) => a - b);
}
