import type { Result } from '@prophet/core';

export interface Distribution {
  readonly name: string;
  readonly mean: number;
  /** Half the width of the mean's 95% interval. */
  readonly margin: number;
  readonly bins: readonly { from: number; to: number; share: number }[];
}

export interface Comparison {
  readonly runs: number;
  readonly policies: readonly Distribution[];
}

const BINS = 40;

/** Histograms of welfare on one scale, in place of every run's figure. */
export function summarise(results: Record<string, Result>): Comparison {
  const entries = Object.entries(results).map(([name, { mean, stdErr, samples = new Float64Array() }]) => ({
    name,
    mean,
    margin: 1.96 * stdErr,
    samples,
  }));
  const high = Math.max(...entries.map(({ samples }) => samples.reduce((a, b) => Math.max(a, b), 0)));
  const low = Math.min(...entries.map(({ samples }) => samples.reduce((a, b) => Math.min(a, b), high)));
  const width = (high - low || high || 1) / BINS;
  const policies = entries.map(({ samples, ...policy }) => {
    const bins = Array.from({ length: BINS }, (_, i) => ({
      from: low + i * width,
      to: low + (i + 1) * width,
      share: 0,
    }));
    for (const welfare of samples)
      bins[Math.min(BINS - 1, Math.floor((welfare - low) / width))].share += 1 / samples.length;
    return { ...policy, bins };
  });
  return { runs: entries[0].samples.length, policies };
}
