// What selection problems and auctions share: named elements, with their resources, conflicts and matroid.

import type { Constraints } from '@prophet/lp/internal/model';
import { buildConstraints, type Supply } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Matroid } from '@prophet/matroid';
import { invalid, show } from '../base/faults';
import { indexOf } from '../base/positions';
import type { TimeKind } from '../base/time';
import type { Held } from './bookings';
import type { Calendar, CapacityStretches } from './capacity';
import { stretchesOf } from './capacity';
import { buildMatroid, checkOwnMatroid, type Names } from './matroids';
import type { MatroidData } from './schema';
import type { Upgrades } from './upgrades';

export interface Market {
  readonly noun: 'agent' | 'item';
  readonly ids: readonly string[];
  /** The pools, by which `supply`, `calendars` and `held` go. Without upgrades they are the user's resources. */
  readonly resources: readonly string[];
  /** The resources as the user wrote them. */
  readonly written: Upgrades & { readonly calendars: readonly Calendar[] };
  readonly timeKind?: TimeKind;
  /** A zone other than UTC that its times are written in, as milliseconds ahead of UTC. */
  readonly offset?: number;
  readonly supply: Supply & { readonly stretches?: CapacityStretches };
  /**
   * Set by a policy file of version 2 whose limits were moved. It holds the divided problem in place of the user's, so
   * only its own agents meet all the limits.
   */
  readonly divided?: true;
  readonly calendars: readonly Calendar[];
  readonly held: readonly Held[];
  readonly matroid: MatroidData | { type: 'custom'; matroid: Matroid };
}

export function namesOf({ ids, noun }: Pick<Market, 'ids' | 'noun'>): Names {
  return {
    ids,
    find(id, place) {
      const element = indexOf(ids).get(id);
      if (element === undefined)
        throw invalid(place(), `no ${noun} has the id ${show(id)}. Correct it, or add that ${noun}.`);
      return element;
    },
  };
}

export const matroidOf = cached((market: Market) =>
  market.matroid.type === 'custom'
    ? checkOwnMatroid(market.matroid.matroid, market.ids)
    : buildMatroid(market.matroid, namesOf(market)),
);

/** The limits that a plan must keep, in which every held booking counts in full. */
export const constraintsOf = cached((market: Market) => buildConstraints(market.supply, matroidOf(market)));

export const heldMayCancel = ({ held }: Market): boolean => held.some(({ cancels }) => cancels.length > 0);

/** The limits that a prophet keeps on average, in which a held booking counts by its chance of staying. */
export const expectedConstraintsOf = cached((market: Market): Constraints => {
  const constraints = constraintsOf(market);
  const { stretches } = market.supply;
  if (!stretches || !heldMayCancel(market)) return constraints;
  const expected = { ...stretches, free: stretches.expected, most: stretches.atBest };
  return { ...constraints, supply: { ...market.supply, stretches: expected } };
});

/** The limits in hindsight, when the held bookings with these ids were cancelled. */
export function constraintsWithout(market: Market, cancelled: ReadonlySet<string>): Constraints {
  const staying = market.held.filter(({ id }) => !cancelled.has(id));
  if (staying.length === market.held.length) return constraintsOf(market);
  return buildConstraints({ ...market.supply, stretches: stretchesOf(market.calendars, staying) }, matroidOf(market));
}
