// What two lists of numbers say of each other. Each has a number for every sampled row, or NaN.
import { share } from './profile';

type Numbers = readonly number[];

/** Fewer rows than this show nothing that chance could not. */
export const LEAST_ROWS = 8;

/** The rows in which both lists have a number. */
export const paired = (a: Numbers, b: Numbers): [number, number][] =>
  a.flatMap((first, i): [number, number][] => (Number.isFinite(first + b[i]) ? [[first, b[i]]] : []));

export function quantile(numbers: Numbers, level: number): number {
  const sorted = Float64Array.from(numbers.filter(Number.isFinite)).sort();
  return sorted[Math.floor(level * (sorted.length - 1))] ?? Number.NaN;
}

export const median = (numbers: Numbers): number => quantile(numbers, 0.5);

export const ratios = (a: Numbers, b: Numbers): number[] =>
  a.map((first, i) => (first > 0 && b[i] > 0 ? first / b[i] : Number.NaN));

/** The ratio of one list to another, if it is the same on nearly every row. Rounding to cents moves it a little. */
export function fixedRatio(a: Numbers, b: Numbers): number | undefined {
  const all = ratios(a, b).filter(Number.isFinite);
  const usual = median(all);
  return share(all, (ratio) => Math.abs(ratio / usual - 1) <= 0.02) >= 0.8 ? usual : undefined;
}

/** An amount is about its size to the power `slope`: 1 for a total, and 0 for a rate. */
export interface Growth {
  readonly slope: number;
  readonly error: number;
}

/** Logarithms, with the outermost few pulled in, so that one absurd row decides nothing. */
function logsOf(numbers: Numbers): number[] {
  const low = quantile(numbers, 0.02);
  const high = -quantile(
    numbers.map((number) => -number),
    0.02,
  );
  const logs = numbers.map((number) => Math.log(Math.min(Math.max(number, low), high)));
  const mean = logs.reduce((sum, log) => sum + log, 0) / logs.length;
  return logs.map((log) => log - mean);
}

/** By least squares on the logarithms. Undefined with too few rows, or sizes that do not vary. */
export function growthOf(amounts: Numbers, sizes: Numbers): Growth | undefined {
  const rows = paired(amounts, sizes).filter(([amount, size]) => amount > 0 && size > 0);
  if (rows.length < LEAST_ROWS) return undefined;
  const y = logsOf(rows.map(([amount]) => amount));
  const x = logsOf(rows.map(([, size]) => size));
  const spread = x.reduce((sum, one) => sum + one * one, 0);
  if (spread < 1e-9 * rows.length) return undefined;
  const slope = x.reduce((sum, one, i) => sum + one * y[i], 0) / spread;
  const unexplained = y.reduce((sum, one, i) => sum + (one - slope * x[i]) ** 2, 0);
  return { slope, error: Math.sqrt(unexplained / (rows.length - 2) / spread) };
}

/** Long stays get discounts, and a car stays plugged in after it is full, so a total's slope may be well below 1. */
export const grows = (growth: Growth | undefined): boolean =>
  growth !== undefined && growth.slope > 0.3 && growth.slope > 4 * growth.error;

/** Whether the rows rule out a total. */
export const isFlat = (growth: Growth | undefined): boolean =>
  growth !== undefined && growth.slope < Math.max(0.1, 2 * growth.error) && growth.slope + 2.5 * growth.error < 0.65;

/** Whether twice the size costs about twice as much. */
export const isProportional = (growth: Growth | undefined): boolean =>
  grows(growth) && Math.abs((growth as Growth).slope - 1) < 0.25 + (growth as Growth).error;

/** How many standard errors the slope is above 0. */
export const strengthOf = (growth: Growth | undefined): number =>
  growth && grows(growth) ? growth.slope / Math.max(growth.error, 1e-6) : 0;
