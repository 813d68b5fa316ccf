/** An expected value. `stdErr` is the standard error of a simulated mean, and 0 for an exact one. */
export interface Estimate {
  readonly mean: number;
  readonly stdErr: number;
  /** The figure of each simulated run, in the same order for every policy. */
  readonly samples?: Float64Array;
}

export function estimate(samples: Float64Array): Estimate {
  if (samples.every((sample) => sample === samples[0])) return { mean: samples[0], stdErr: 0, samples };
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const squares = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0);
  return { mean, stdErr: Math.sqrt(squares / (samples.length - 1) / samples.length), samples };
}
