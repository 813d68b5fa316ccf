// An outlook as a problem: for a file, or for a plan.

import type { HeldSpec, PolicyName, PolicyOptions, Pricing, ResourceSpec, Time, Use } from '@prophet/core';
import { createPolicy, parseProblem, price } from '@prophet/core';
import type { LoggedRequest } from '../requests';
import type { Chances } from './cancelling';
import { rounded } from './numbers';
import type { Outlook } from './outlook';

/** How a problem writes a moment, given the offset of the request that it belongs to. */
export type TimeWriter = (moment: number, offset: number) => Time;

export const usesOf = (
  { resource, start, end, units = 1, offset }: Pick<LoggedRequest, 'resource' | 'start' | 'end' | 'units' | 'offset'>,
  time: TimeWriter = (moment) => moment,
): Use[] => {
  const use = { resource, from: time(start, offset), to: time(end, offset) };
  return units === 0 ? [] : [units === 1 ? use : { ...use, units }];
};

const cancelsOf = ({ cancels }: Chances, offset: number, time?: TimeWriter) =>
  time ? cancels.map(({ at, probability }) => ({ at: time(at, offset), probability })) : cancels;

/** Bookings that stand, with their chances of cancelling. By default their times are plain numbers. */
export const heldOf = (
  bookings: readonly (LoggedRequest & { readonly id: string })[],
  outlook: Outlook,
  time?: TimeWriter,
): HeldSpec[] =>
  bookings.map((booking) => {
    const cancels = cancelsOf(outlook.chancesOfHeld(booking), booking.offset, time);
    return { id: booking.id, uses: usesOf(booking, time), ...(cancels.length > 0 && { cancels }) };
  });

type Resources = Readonly<Record<string, number | ResourceSpec>>;

/** With `time` it is for a file. Without, it is for a plan, which counts only on the demand that it trusts. */
export function problemOf<Some extends Resources>(
  resources: Some,
  outlook: Outlook,
  held: HeldSpec[],
  time?: TimeWriter,
) {
  // A held booking may have any id, so the agents' begin with something that none of those does.
  let prefix = 'f';
  while (held.some(({ id }) => id.startsWith(prefix) && /^\d+$/.test(id.slice(prefix.length)))) prefix += 'f';
  const agents = outlook.agents.map((agent, t) => {
    const { twin, asks } = agent;
    const id = `${prefix}${t + 1}`;
    const at = time ? time(asks, twin.offset) : asks;
    const share = agent.probability / twin.values.length;
    const probability = time ? rounded(share) : share * twin.trust;
    const values = twin.values.map((value) => ({ value: time ? rounded(value) : value, probability }));
    const uses = usesOf(twin, time);
    const cancels = cancelsOf(agent, twin.offset, time);
    return cancels.length > 0 ? { id, at, values, uses, cancels } : { id, at, values, uses };
  });
  return { version: 1 as const, kind: 'selection' as const, resources, ...(held.length > 0 && { held }), agents };
}

/** The relaxation of a plan is solved to within this share, which is far below the error of its forecast. */
const GAP = 0.01;

export const pricePlan = (resources: Resources, outlook: Outlook, held: HeldSpec[], options: PolicyOptions = {}) =>
  price(parseProblem(problemOf(resources, outlook, held)), {
    signal: options.signal,
    onProgress: options.onProgress,
    gap: GAP,
    rough: true,
  });

export const planPolicy = (
  pricing: Pricing,
  name: PolicyName | undefined,
  outlook: Outlook | undefined,
  { signal, onProgress, onNotice }: PolicyOptions,
) => createPolicy(pricing, name, { signal, onProgress, onNotice, rough: true, hourly: outlook?.isHourly });
