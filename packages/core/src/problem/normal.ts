// The standard normal distribution, with a small relative error far into its upper tail.

export const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Below this the series is used, and above it Laplace's continued fraction. Each then needs under 60 terms. */
const SERIES_UNTIL = 3;
const TERMS = 60;

/** P(Z > z). */
export function tail(z: number): number {
  if (z < 0) return 1 - tail(-z);
  let sum = z;
  if (z > SERIES_UNTIL) {
    for (let k = TERMS; k > 0; k--) sum = z + k / sum;
    return density(z) / sum;
  }
  for (let k = 3, term = z; term > 1e-17 * sum; k += 2) {
    term *= (z * z) / k;
    sum += term;
  }
  return 0.5 - density(z) * sum;
}

/** The z with this tail, by Newton's method on its logarithm, which is concave. */
export function scoreOf(chance: number): number {
  if (chance > 0.5) return -scoreOf(1 - chance);
  if (chance <= 0) return Infinity;
  let z = Math.sqrt(-2 * Math.log(2 * chance));
  for (let step = 1; Math.abs(step) > 1e-7; z += step) step = (Math.log(tail(z) / chance) * tail(z)) / density(z);
  return z;
}
