import { independenceTest } from './families/oracle';
import { independentSet } from './independent-set';
import type { Matroid } from './matroid';
import { seededRandom } from './random';
import { checkCount, range } from './validate';

/** Sets that show why a rank function or a test of independence is not that of a matroid. */
export interface Counterexample {
  /**
   * - `subset`: the first set is dependent, though it lies within the second, which is independent;
   * - `exchange`: both sets are independent and the second is larger, but none of its elements can join the first;
   * - `rank`: the rank of the second set is not the size of the first, a maximal independent part of it.
   */
  axiom: 'subset' | 'exchange' | 'rank';
  sets: [number[], number[]];
  message: string;
}

/** The options of {@link checkAxioms}. */
export interface AxiomOptions {
  /** How many random sets to try on a matroid of more than 12 elements. 200 by default. */
  trials?: number;
  /** The seed of those sets. 1 by default. */
  seed?: number;
}

/** Up to this many elements every set is tried. Each one more doubles the time. */
const EXHAUSTIVE = 12;
/** How many subsets of each kind a sampled set is tested on. More find rarer faults, at a test apiece. */
const SUBSETS = 4;

function counterexample(axiom: Counterexample['axiom'], ...given: [number[], number[]]): Counterexample {
  const [small, large] = given.map((set) => set.toSorted((a, b) => a - b));
  const message = {
    subset: `{${large}} is independent, but its subset {${small}} is not`,
    exchange: `{${small}} and the larger {${large}} are independent, but no element of the larger can join the smaller`,
    rank: `{${small}} is a maximal independent part of {${large}}, but its size is not that set's rank`,
  }[axiom];
  return { axiom, sets: [small, large], message };
}

function checkEverySet(matroid: Matroid): Counterexample | undefined {
  const all = range(matroid.size);
  const sets = range(2 ** matroid.size).map((mask) => all.filter((e) => mask & (1 << e)));
  const rank = sets.map((set) => matroid.rank(set));
  const answers = sets.map(independenceTest(matroid));
  const independent = (mask: number) => answers[mask];
  const largest: number[] = []; // a largest independent subset of each set
  for (let mask = 0; mask < sets.length; mask++) {
    const parts = sets[mask].map((e) => mask ^ (1 << e));
    const dependent = independent(mask) ? parts.find((part) => !independent(part)) : undefined;
    if (dependent !== undefined) return counterexample('subset', sets[dependent], sets[mask]);
    const candidates = parts.map((part) => largest[part]).sort((a, b) => sets[b].length - sets[a].length);
    largest[mask] = independent(mask) ? mask : (candidates[0] ?? 0);
  }
  for (const mask of range(sets.length).filter(independent)) {
    const span = all.reduce((bits, e) => (independent(mask | (1 << e)) ? bits : bits | (1 << e)), mask);
    if (sets[largest[span]].length > sets[mask].length)
      return counterexample('exchange', sets[mask], sets[largest[span]]);
  }
  const wrong = sets.findIndex((_, mask) => rank[mask] !== sets[largest[mask]].length);
  return wrong < 0 ? undefined : counterexample('rank', sets[largest[wrong]], sets[wrong]);
}

/** If `set` is independent, so are the sets just below it, and its first elements. */
function checkSubsets(matroid: Matroid, set: number[]): Counterexample | undefined {
  const independent = independenceTest(matroid);
  if (!independent(set)) return undefined;
  const parts = range(Math.min(set.length, SUBSETS)).flatMap((k) => [set.toSpliced(k, 1), set.slice(0, k + 1)]);
  const dependent = parts.find((part) => !independent(part));
  return dependent && counterexample('subset', dependent, set);
}

/** Takes each element of `order` that keeps the set independent. */
function grow(matroid: Matroid, order: number[]) {
  const chosen = independentSet(matroid);
  const taken = order.filter((e) => chosen.add(e));
  const isTaken = new Set(taken);
  /** The dependent set for which `element` was left out. */
  const refusal = (element: number) => [
    ...order.slice(0, order.indexOf(element)).filter((e) => isTaken.has(e)),
    element,
  ];
  return { taken, left: order.filter((e) => !isTaken.has(e)), refusal };
}

/** Grows an independent part of `set` from each end. In a matroid both are maximal, and have the set's rank. */
function checkOneSet(matroid: Matroid, set: number[]): Counterexample | undefined {
  const independent = independenceTest(matroid);
  const [small, large] = [set, set.toReversed()]
    .map((order) => grow(matroid, order))
    .sort((a, b) => a.taken.length - b.taken.length);
  for (const { taken, left, refusal } of [small, large]) {
    const found = checkSubsets(matroid, taken);
    if (found) return found;
    if (left.length === 0) continue;
    const larger = [1, 2, left.length].map((count) => [...taken, ...left.slice(0, count)]).find(independent);
    if (larger && !independent(refusal(left[0]))) return counterexample('subset', refusal(left[0]), larger);
  }
  if (small.taken.length < large.taken.length) {
    const joining = large.taken.find((e) => !small.taken.includes(e) && independent([...small.taken, e]));
    if (joining === undefined) return counterexample('exchange', small.taken, large.taken);
    const refused = small.refusal(joining);
    if (!independent(refused)) return counterexample('subset', refused, [...small.taken, joining]);
  }
  const rank = matroid.rank(set);
  const wrong = [small, large].find(({ taken }) => taken.length !== rank);
  return wrong && counterexample('rank', wrong.taken, set);
}

/**
 * Looks for a reason why this is not a matroid. Pairwise conflicts, for one, seldom are.
 * Of a matroid from `fromIndependence`, it asks the test itself.
 * Up to 12 elements it tries every set, so finding nothing is a proof. On more it tries random sets of every size.
 */
export function checkAxioms(matroid: Matroid, options: AxiomOptions = {}): Counterexample | undefined {
  const { trials = 200, seed = 1 } = options;
  checkCount('trials', trials);
  if (matroid.size <= EXHAUSTIVE) return checkEverySet(matroid);
  const random = seededRandom(seed);
  for (let trial = 0; trial < trials; trial++) {
    const keys = range(matroid.size).map(random);
    const shuffled = range(matroid.size).sort((a, b) => keys[a] - keys[b]);
    const found = checkOneSet(matroid, trial % 2 ? shuffled : shuffled.slice(0, 2 + matroid.size ** random()));
    if (found) return found;
  }
  return undefined;
}
