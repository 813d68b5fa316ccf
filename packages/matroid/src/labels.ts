import type { Matroid } from './matroid';
import { checkElement } from './validate';

/** A matroid whose elements have names. Element e is called `labels[e]`, and keeps that name in a minor or a dual. */
export interface LabelledMatroid<Label> extends Matroid {
  readonly labels: readonly Label[];
  /** The numbers of these labels, for giving to a function. */
  elementsOf(labels: Iterable<Label>): number[];
  /** The labels of these numbers, for reading its answer. */
  labelsOf(elements: Iterable<number>): Label[];
}

/** The same matroid with a name for each element. Labels are compared as the keys of a `Map`. */
export function labelled<Label>(matroid: Matroid, labels: Iterable<Label>): LabelledMatroid<Label> {
  const { size, forest } = matroid;
  const list = [...labels];
  const numbers = new Map(list.map((label, e) => [label, e]));
  if (list.length !== size || numbers.size !== size)
    throw new RangeError(`the ${size} elements need as many different labels`);
  return {
    ...matroid,
    ...{
      size,
      forest,
      labels: list,
      rank: matroid.rank.bind(matroid),
      independentSet: matroid.independentSet?.bind(matroid),
    },
    elementsOf: (given) =>
      Array.from(given, (label) => {
        if (!numbers.has(label)) throw new RangeError(`no element has the label ${String(label)}`);
        return numbers.get(label) as number;
      }),
    labelsOf: (elements) =>
      Array.from(elements, (e) => {
        checkElement(size, e);
        return list[e];
      }),
  };
}

/** A matroid's labels, if it has a different one for each element. */
export function labelsIn({
  size,
  labels,
  labelsOf,
}: Partial<LabelledMatroid<unknown>>): readonly unknown[] | undefined {
  if (typeof labelsOf !== 'function' || !Array.isArray(labels)) return undefined;
  return labels.length === size && new Set(labels).size === size ? labels : undefined;
}

/** A matroid that was made from another, with the labels of the elements that it `kept`, if that one has any. */
export function withLabelsOf(
  source: Partial<LabelledMatroid<unknown>>,
  made: Matroid,
  kept?: readonly number[],
): Matroid {
  if (typeof source.labelsOf !== 'function' || !source.labels) return made;
  return labelled(made, kept ? source.labelsOf(kept) : source.labels);
}
