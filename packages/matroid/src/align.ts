// Where several matroids meet, elements with the same label are the same element, whatever their numbers.
import { labelsIn } from './labels';
import type { Matroid } from './matroid';
import { restriction } from './operations';
import { checkSameSize } from './validate';

/** The matroid, renumbered to the labels of the first earlier one with which it shares any. */
function follow(matroid: Matroid, earlier: readonly Matroid[]): Matroid {
  const labels = labelsIn(matroid);
  if (!labels) return matroid;
  const numbers = new Map(labels.map((label, e) => [label, e]));
  for (const other of earlier) {
    const wanted = labelsIn(other) ?? [];
    const order = wanted.map((label) => numbers.get(label) ?? -1);
    const missing = order.indexOf(-1);
    const shared = order.findIndex((e, place) => e >= 0 && (missing < 0 || e !== place));
    // Where the shared labels stand in the same places, the others go by position too.
    if (shared < 0) continue;
    if (missing >= 0) {
      throw new RangeError(
        `the label ${String(wanted[shared])} is shared, but ${String(wanted[missing])} is not: give the matroids the same labels, or none in common`,
      );
    }
    return order.every((e, place) => e === place) ? matroid : restriction(matroid, order);
  }
  return matroid;
}

/** Matroids of one size, under common numbers. One that shares no label with an earlier one keeps its own numbers. */
export function align(matroids: readonly Matroid[]): Matroid[] {
  const aligned: Matroid[] = [];
  for (const matroid of matroids) {
    checkSameSize(matroids[0], matroid);
    aligned.push(follow(matroid, aligned));
  }
  return aligned;
}
