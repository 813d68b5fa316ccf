import { formatCount } from '@prophet/core/internal/input';
import { groupByResource, peakOf } from '../requests';
import type { Estimated } from './estimate';
import type { World } from './replay';
import type { Replay } from './score';

/** A resource that never held this share of its units was never nearly full. */
const NEARLY_FULL = 0.9;

const signed = (gain: number) => `${gain < 0 ? '−' : '+'}${Math.abs(100 * gain).toFixed(1)}%`;
const compared = (gain: number) =>
  `${Math.abs(100 * gain).toFixed(1)}% ${gain < 0 ? 'less' : 'more'} than first come, first served`;

/** What a backtest found, in a few honest sentences. It speaks of the first policy that sets prices. */
export function headlineOf({ frame, requests }: World, results: Record<string, Replay>, estimated?: Estimated): string {
  const name = Object.keys(results).find((each) => each !== 'first-come');
  if (estimated) {
    const lost = `an estimated ${formatCount(estimated.requests - requests.length)} that were turned away`;
    const why =
      'The logged requests alone can only show a loss: they all fitted, so first come, first served takes every one, and those that a price waits for are missing.';
    if (!name) return `The log looks like served requests only, and lacks ${lost}.`;
    const { gain, spread } = estimated.results[name];
    return `An estimate: the ${name} prices would have earned about ${compared(gain)} (${signed(spread.low)} to ${signed(spread.high)} over ${estimated.draws} draws). The log looks like served requests only, so this adds ${lost}. ${why}`;
  }
  const peaks = Array.from(groupByResource(requests), ([resource, own]) => ({
    peak: peakOf(own, true),
    units: frame.resources[resource],
  }));
  const [fullest] = peaks.sort((a, b) => b.peak / b.units - a.peak / a.units);
  if (fullest.peak < NEARLY_FULL * fullest.units)
    return `There is little to gain from pricing. The window was never nearly full: at most ${formatCount(fullest.peak)} of ${formatCount(fullest.units)} units were wanted at once, so there was room for everyone.`;
  if (!name) return 'No policy that sets prices was replayed.';
  return `The ${name} prices would have earned ${compared(results[name].gain)}, and ${(100 * results[name].share).toFixed(1)}% of the best in hindsight.`;
}
