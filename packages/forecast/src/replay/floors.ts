// A seller who sets a floor for each night now and then, and accepts a stay that pays the sum of its nights' floors.
import type { LiveRun } from '@prophet/core';
import { floorOf } from '../calendar/floor';
import { type Cell, nightsIn, type Pattern, type Place, steadyTime, useAt } from '../calendar/grid';
import { type CancelModel, chancesOf } from '../demand/cancelling';
import type { LoggedRequest } from '../requests';

/** How often floors are set, and what a night is. It is plain data. */
export interface Refresh {
  readonly every: number;
  readonly pattern: Pattern;
  readonly place: Omit<Place, 'resources'>;
}

/**
 * What each of some requests must pay under the floors that a run gives at a time. Only the nights that they ask for
 * are quoted. One that is sold out then has no floor, and goes to the first comer if it is freed before the next are set.
 */
export function pricesUnderFloors(
  { pattern, place }: Refresh,
  run: LiveRun,
  cancelling: CancelModel | undefined,
  requests: readonly LoggedRequest[],
  at: number,
): number[] {
  const floors = new Map<string, number>();
  function priceOf(use: Cell['use']): number | null {
    const { cancels } = chancesOf(cancelling, { start: use.from }, at);
    const { price, reason } = run.quote({ at, uses: [use], cancels });
    return price ?? (reason === 'sold-out' ? null : Infinity);
  }
  function floorAt(resource: string, night: number): number {
    const key = `${night} ${resource}`;
    const use = useAt(place, pattern, resource, night * pattern.step - place.offset, 1);
    const floor = floors.get(key) ?? floorOf(pattern, use, at, priceOf) ?? 0;
    floors.set(key, floor);
    return floor;
  }
  const onClock = (time: number) => steadyTime(place, pattern, time) + place.offset;
  return requests.map(({ resource, start, end, units = 1 }) => {
    const { from, to } = nightsIn(pattern, onClock(start), onClock(end));
    let price = 0;
    for (let night = Math.floor(from); night < to && units > 0; night++)
      price += units * (Math.min(night + 1, to) - Math.max(night, from)) * floorAt(resource, night);
    return price;
  });
}
