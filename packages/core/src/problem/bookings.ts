// What a request or a booking holds, and when it may cancel.
import type { Supply } from '@prophet/lp/internal/model';
import { choices, invalid, show } from '../base/faults';
import { indexOf } from '../base/positions';
import type { Clock, Time } from '../base/time';
import type { CancelSpec, Use } from './file';
import { type Hold, toPools } from './pooling';
import { PROBABILITY_SLACK } from './slots';
import type { Upgrades } from './upgrades';

export type { Hold };

export function usesOf({ useStart, useResource, useFrom, useTo, useUnits }: Supply, element: number): Hold[] {
  const holds: Hold[] = [];
  for (let i = useStart[element]; i < useStart[element + 1]; i++)
    holds.push({ resource: useResource[i], from: useFrom[i], to: useTo[i], units: useUnits?.[i] ?? 1 });
  return holds;
}

/** The chance that a booking is cancelled at a time. */
export interface Cancel {
  readonly at: number;
  readonly probability: number;
}

/** A booking made before the run. */
export interface Held {
  readonly id: string;
  readonly holds: readonly Hold[];
  readonly cancels: readonly Cancel[];
}

/** What rounding leaves of a sure cancellation counts as nothing. */
export const roundStay = (stay: number): number => (stay > 1e-15 ? stay : 0);

/** The probability that a booking is never cancelled. */
export const stayOf = (cancels: readonly { readonly probability: number }[]): number =>
  roundStay(cancels.reduce((left, { probability }) => left - probability, 1));

export function findResource(resources: readonly string[], name: string, place: () => string): number {
  const resource = indexOf(resources).get(name);
  if (resource !== undefined) return resource;
  const known = resources.length > 0 ? `, or use one of ${choices(resources)}` : '';
  throw invalid(place(), `there is no resource ${show(name)}. Add it to the problem's "resources"${known}.`);
}

export function readStretch(given: { from?: Time; to?: Time }, clock: Clock, place: () => string) {
  const from = given.from === undefined ? -Infinity : clock.read(given.from, place);
  const to = given.to === undefined ? Infinity : clock.read(given.to, place);
  if (from >= to)
    throw invalid(place(), `it runs from ${show(given.from)} to ${show(given.to)}. Make "to" later than "from".`);
  return { from, to };
}

/** What some uses hold of the pools. */
export function readUses(uses: readonly Use[], upgrades: Upgrades, clock: Clock, place: () => string): Hold[] {
  const resources = upgrades.names;
  const holds = uses.map((use, i) => {
    const here = () => `${place()}${place() && '.'}uses[${i}]`;
    const resource = findResource(resources, use.resource, here);
    const { from, to } = readStretch(use, clock, here);
    return { resource, from, to, units: use.units ?? 1 };
  });
  if (holds.length > 1) {
    const sorted = holds.toSorted((a, b) => a.resource - b.resource || (a.from < b.from ? -1 : 1));
    const twice = sorted.find(
      (hold, i) => i > 0 && hold.resource === sorted[i - 1].resource && hold.from < sorted[i - 1].to,
    );
    if (twice) {
      throw invalid(
        place(),
        `it uses ${show(resources[twice.resource])} twice at once. Join the two uses, and give "units" for more than one.`,
      );
    }
  }
  return toPools(upgrades, holds);
}

/** The chances that are above 0, in order of time. The booking was `made` then, and a hold with no start sets no limit. */
export function readCancels(
  given: readonly CancelSpec[],
  made: number,
  holds: readonly Hold[],
  clock: Clock,
  place: () => string,
): Cancel[] {
  const start = holds.reduce((first, { from }) => (from > -Infinity ? Math.min(first, from) : first), Infinity);
  const within = (key: string) => `${place()}${place() && '.'}${key}`;
  const cancels: Cancel[] = [];
  let total = 0;
  given.forEach(({ at: written, probability }, i) => {
    const here = () => within(`cancels[${i}]`);
    const at = clock.read(written, here);
    if (Number.isNaN(made)) throw invalid(place(), 'a request that may cancel needs its own "at". Add it.');
    if (at <= made) throw invalid(here(), `${show(written)} is not after the request's own "at". Make it later.`);
    if (at > start)
      throw invalid(
        here(),
        `${show(written)} is after the booking starts. Make it no later than that: a no-show cancels at her start.`,
      );
    if (probability > 0) cancels.push({ at, probability });
    total += probability;
  });
  if (total > 1 + PROBABILITY_SLACK)
    throw invalid(
      within('cancels'),
      `its probabilities sum to ${Number(total.toPrecision(12))}. Lower them to a sum of at most 1.`,
    );
  const inOrder = cancels.every((cancel, c) => c === 0 || cancels[c - 1].at <= cancel.at);
  return inOrder ? cancels : cancels.sort((a, b) => a.at - b.at);
}
