// How far a gain could be from that of another year like it, by the jackknife over whole weeks.

import type { Window } from '../demand/window';
import type { LoggedRequest } from '../requests';

/** A window of fewer steps is cut into this many parts, and one of very many into at most so many. */
const PARTS = { least: 4, most: 104 };

const partsOf = ({ from, to, step }: Window) =>
  Math.min(Math.max(Math.round((to - from) / step), PARTS.least), PARTS.most);

/** What the accepted requests earned, by the part of the window in which they start. */
export function earningsByPart(requests: readonly LoggedRequest[], taken: Uint8Array, window: Window): Float64Array {
  const earned = new Float64Array(partsOf(window));
  requests.forEach(({ start, value, cancelled }, i) => {
    const part = Math.floor((earned.length * (start - window.from)) / (window.to - window.from));
    if (taken[i] && !cancelled) earned[Math.min(Math.max(part, 0), earned.length - 1)] += value;
  });
  return earned;
}

const sumOf = (numbers: ArrayLike<number>) => Array.from(numbers).reduce((sum, number) => sum + number, 0);

/** The sum of the squared distances from the mean. */
export function squaresOf(numbers: ArrayLike<number>): number {
  const mean = sumOf(numbers) / numbers.length;
  return sumOf(Array.from(numbers, (number) => (number - mean) ** 2));
}

/** The variance of the ratio of two totals, from that ratio with each part left out in turn. */
export function varianceOfGain(earned: Float64Array, baseline: Float64Array): number {
  const total = sumOf(earned);
  const base = sumOf(baseline);
  // Where one part holds all of the baseline, the others say nothing, and the gain might as well be none.
  const without = earned.map((own, i) => (base > baseline[i] ? (total - own) / (base - baseline[i]) : 1));
  return (squaresOf(without) * (without.length - 1)) / without.length;
}

const NORMAL_95 = 1.645;

/** The 95th percentile of Student's t, to within 1% from 3 degrees of freedom on (Abramowitz and Stegun, 26.7.5). */
function student95(freedom: number): number {
  const z = NORMAL_95;
  return z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);
}

/** With a `lean`, the interval is moved up by that share of its half width. */
export function intervalOf(gain: number, variance: number, window: Window, lean = 0) {
  const half = student95(partsOf(window) - 1) * Math.sqrt(variance);
  return { low: Math.max(gain - (1 - lean) * half, -1), high: gain + (1 + lean) * half };
}
