import { formatCount } from '@prophet/core/internal/input';
import { poolsOf } from '../demand/upgrades';
import { groupByResource, peakOf } from '../requests';
import type { Estimated } from './estimate';
import type { World } from './replay';
import type { Replay } from './score';

/** A resource that never held this share of its units was never nearly full. */
const NEARLY_FULL = 0.9;

const signed = (gain: number) => `${gain < 0 ? '−' : '+'}${Math.abs(100 * gain).toFixed(1)}%`;
const compared = (gain: number) =>
  `${Math.abs(100 * gain).toFixed(1)}% ${gain < 0 ? 'less' : 'more'} than first come, first served`;

/** A gain with its interval, which is too close to call when that holds 0. */
function verdict(name: string, { gain, interval = { low: gain, high: gain } }: Omit<Replay, 'taken'>, about: string) {
  const range = `90% interval: ${signed(interval.low)} to ${signed(interval.high)}`;
  const isClose = interval.low <= 0 && interval.high >= 0;
  return { isClose, text: `${name} prices would have earned ${about}${compared(gain)} (${range})` };
}

/** What a backtest found, in a few honest sentences. It speaks of the first policy that sets prices. */
export function headlineOf({ frame, requests }: World, results: Record<string, Replay>, estimated?: Estimated): string {
  const name = Object.keys(results).find((each) => each !== 'first-come');
  if (estimated) {
    const lost = `an estimated ${formatCount(estimated.requests - requests.length)} requests that were turned away`;
    if (!name) return `The log seems to hold only the requests that were served, and to lack ${lost}.`;
    const { isClose, text } = verdict(name, estimated.results[name], 'about ');
    return [
      `An estimate${isClose ? ', too close to call' : ''}: the ${text}.`,
      `The log seems to hold only the requests that were served, so the replay adds ${lost}.`,
      `If nobody was really turned away, these prices would have earned ${compared(results[name].gain)}, since they keep units for requests that would not have come.`,
    ].join(' ');
  }
  const groups = groupByResource(requests);
  const peaks = poolsOf(frame.upgrades, frame.resources).map(({ resources, capacity }) => ({
    peak: peakOf(
      resources.flatMap((resource) => groups.get(resource) ?? []),
      true,
    ),
    units: capacity,
  }));
  const [fullest] = peaks.sort((a, b) => b.peak / b.units - a.peak / a.units);
  if (fullest.peak < NEARLY_FULL * fullest.units)
    return `There is little to gain from pricing. The window was never nearly full: at most ${formatCount(fullest.peak)} of ${formatCount(fullest.units)} units were wanted at once, so there was room for everyone.`;
  if (!name) return 'No policy that sets prices was replayed.';
  const { gain, interval } = results[name];
  if (gain === 0 && interval?.high === 0)
    return `There is little to gain from pricing: the ${name} prices would have earned just what first come, first served did.`;
  const { isClose, text } = verdict(name, results[name], '');
  const share = `${(100 * results[name].share).toFixed(1)}% of the best in hindsight`;
  return `${isClose ? 'It is too close to call: the' : 'The'} ${text}, and ${share}.`;
}
