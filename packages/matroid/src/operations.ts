import { laminarMinor, laminarSum } from './families/laminar/operations';
import { fromIndependentSets, independentSet } from './independent-set';
import { type LabelledMatroid, labelled, labelsIn, withLabelsOf } from './labels';
import type { IndependentSet, Matroid } from './matroid';
import { checkCount, checkSet, range } from './validate';

/** Where an element lives: in which of several matroids, and under what number. */
interface Home {
  readonly part: number;
  readonly element: number;
}

/** Independent sets of several matroids, seen as one under new numbers. Members that have no number are hidden. */
class Relabelled implements IndependentSet {
  constructor(
    private readonly parts: readonly IndependentSet[],
    private readonly homes: readonly Home[],
    private readonly numbers: readonly Int32Array[],
  ) {}

  static factory(
    parts: readonly { matroid: Matroid; start?: IndependentSet }[],
    homes: readonly Home[],
  ): () => IndependentSet {
    const numbers = parts.map(({ matroid }) => new Int32Array(matroid.size).fill(-1));
    homes.forEach(({ part, element }, e) => {
      numbers[part][element] = e;
    });
    return () =>
      new Relabelled(
        parts.map(({ matroid, start }) => start?.clone() ?? independentSet(matroid)),
        homes,
        numbers,
      );
  }

  private renumber(part: number, elements: readonly number[]): number[] {
    return elements.map((element) => this.numbers[part][element]).filter((e) => e >= 0);
  }

  has(e: number): boolean {
    return this.parts[this.homes[e].part].has(this.homes[e].element);
  }

  canAdd(e: number): boolean {
    return this.parts[this.homes[e].part].canAdd(this.homes[e].element);
  }

  add(e: number): boolean {
    return this.parts[this.homes[e].part].add(this.homes[e].element);
  }

  delete(e: number): void {
    this.parts[this.homes[e].part].delete(this.homes[e].element);
  }

  circuit(e: number): number[] | undefined {
    const { part, element } = this.homes[e];
    const circuit = this.parts[part].circuit(element);
    return circuit && this.renumber(part, circuit);
  }

  elements(): number[] {
    return this.parts.flatMap((set, part) => this.renumber(part, set.elements()));
  }

  clone(): IndependentSet {
    return new Relabelled(
      this.parts.map((set) => set.clone()),
      this.homes,
      this.numbers,
    );
  }
}

function minor(matroid: Matroid, kept: readonly number[], contracted: readonly number[]): Matroid {
  const start = independentSet(matroid);
  const basis = contracted.filter((element) => start.add(element));
  if (matroid.forest) return laminarMinor(matroid.forest, kept, basis);
  return {
    size: kept.length,
    rank: (set) => matroid.rank([...basis, ...checkSet(kept.length, set).map((e) => kept[e])]) - basis.length,
    independentSet: Relabelled.factory(
      [{ matroid, start }],
      kept.map((element) => ({ part: 0, element })),
    ),
  };
}

/** The matroid whose element i is `order[i]`. No element is lost, so the family's own routines still apply. */
function renumbered(matroid: Matroid, order: readonly number[]): Matroid {
  const made = minor(matroid, order, []);
  if (made.forest) return made;
  const placeOf = new Int32Array(order.length);
  for (const [place, element] of order.entries()) placeOf[element] = place;
  const oldPoint = (x: ArrayLike<number>) => Float64Array.from(placeOf, (place) => x[place]);
  const newSet = (set: readonly number[]) => set.map((element) => placeOf[element]).sort((a, b) => a - b);
  const { violatedSets, mixture, pick } = matroid;
  if (violatedSets) made.violatedSets = (x) => violatedSets.call(matroid, oldPoint(x)).map(newSet);
  if (mixture)
    made.mixture = (x) => mixture.call(matroid, oldPoint(x)).map((part) => ({ ...part, set: newSet(part.set) }));
  if (pick) made.pick = (x, quantile) => newSet(pick.call(matroid, oldPoint(x), quantile));
  return made;
}

function complement(size: number, set: readonly number[]): number[] {
  const inSet = new Set(set);
  return range(size).filter((e) => !inSet.has(e));
}

/** The matroid on just these elements. Its element i is `elements[i]`, so this can also renumber a matroid. */
export function restriction<Label>(
  matroid: LabelledMatroid<Label>,
  elements: readonly number[],
): LabelledMatroid<Label>;
/** The matroid on just these elements. Its element i is `elements[i]`, so this can also renumber a matroid. */
export function restriction(matroid: Matroid, elements: readonly number[]): Matroid;
export function restriction(matroid: Matroid, elements: readonly number[]): Matroid {
  const kept = checkSet(matroid.size, elements);
  if (kept.length < elements.length) throw new RangeError('the elements of a restriction must be distinct');
  const made = kept.length === matroid.size ? renumbered(matroid, kept) : minor(matroid, kept, []);
  return withLabelsOf(matroid, made, kept);
}

/** M/Y: what can still be added once `contracted` is taken. The other elements keep their order, numbered from 0. */
export function contraction<Label>(
  matroid: LabelledMatroid<Label>,
  contracted: Iterable<number>,
): LabelledMatroid<Label>;
/** M/Y: what can still be added once `contracted` is taken. The other elements keep their order, numbered from 0. */
export function contraction(matroid: Matroid, contracted: Iterable<number>): Matroid;
export function contraction(matroid: Matroid, contracted: Iterable<number>): Matroid {
  const taken = checkSet(matroid.size, contracted);
  const kept = complement(matroid.size, taken);
  return withLabelsOf(matroid, minor(matroid, kept, taken), kept);
}

/** The matroid whose bases are the complements of this one's. */
export function dual<Label>(matroid: LabelledMatroid<Label>): LabelledMatroid<Label>;
/** The matroid whose bases are the complements of this one's. */
export function dual(matroid: Matroid): Matroid;
export function dual(matroid: Matroid): Matroid {
  const { size } = matroid;
  const full = matroid.rank(range(size));
  return withLabelsOf(matroid, {
    size,
    rank(set) {
      const elements = checkSet(size, set);
      return elements.length + matroid.rank(complement(size, elements)) - full;
    },
  });
}

/** The independent sets of at most `rank` elements. */
export function truncation<Label>(matroid: LabelledMatroid<Label>, rank: number): LabelledMatroid<Label>;
/** The independent sets of at most `rank` elements. */
export function truncation(matroid: Matroid, rank: number): Matroid;
export function truncation(matroid: Matroid, rank: number): Matroid {
  checkCount('rank', rank);
  const { size, forest } = matroid;
  return withLabelsOf(
    matroid,
    forest ? laminarSum([forest], rank) : { size, rank: (set) => Math.min(rank, matroid.rank(set)) },
  );
}

function sideBySide(matroids: readonly Matroid[]): Matroid {
  const forests = matroids.flatMap(({ forest }) => forest ?? []);
  if (forests.length === matroids.length) return laminarSum(forests);
  const homes = matroids.flatMap((matroid, part) => range(matroid.size).map((element) => ({ part, element })));
  return fromIndependentSets(
    homes.length,
    Relabelled.factory(
      matroids.map((matroid) => ({ matroid })),
      homes,
    ),
  );
}

/**
 * Several matroids side by side. The elements of each are numbered after those of the ones before it. The labels are
 * kept when every element has one, and no two are the same.
 */
export function directSum(...matroids: readonly Matroid[]): Matroid {
  for (const matroid of matroids) checkCount("each matroid's size", matroid.size);
  const sum = sideBySide(matroids);
  const labels = new Set(matroids.flatMap((matroid) => labelsIn(matroid) ?? []));
  return labels.size > 0 && labels.size === sum.size ? labelled(sum, labels) : sum;
}
