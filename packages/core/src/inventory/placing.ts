// Places uses that are not in the forecast among the rows of the relaxation.

import type { Constraints, Rows } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { bisect } from '../base/search';
import type { Hold } from '../problem/bookings';
import type { Market } from '../problem/market';
import type { WalkIn } from './booking';

/** From the first start of the forecast's uses to their last end. */
export const horizonOf = cached(({ supply }: Market) => ({
  from: supply.useFrom.reduce((a, b) => Math.min(a, b), Infinity),
  to: supply.useTo.reduce((a, b) => Math.max(a, b), -Infinity),
}));

/** Each maximal overlap reaches from the first start of the uses that open in it to the last end of those that close. */
const reaches = cached(({ overlaps, supply }: Constraints) => {
  const from = overlaps.from.slice();
  const to = overlaps.to.slice();
  const bridges = new Int32Array(overlaps.count + 1);
  overlaps.first.forEach((first, use) => {
    const end = overlaps.end[use];
    from[first] = Math.min(from[first], supply.useFrom[use]);
    to[end - 1] = Math.max(to[end - 1], supply.useTo[use]);
    bridges[first + 1]++;
    bridges[end]--;
  });
  for (let row = 1; row < bridges.length; row++) bridges[row] += bridges[row - 1];
  return { from, to, bridges };
});

/** The run of overlaps in which a hold meets every forecast use that it meets in time. A forecast use gets its own. */
export function runOf(
  constraints: Constraints,
  { resource, from, to }: Omit<Hold, 'units'>,
): [first: number, end: number] {
  const { overlaps } = constraints;
  const reach = reaches(constraints);
  const low = bisect(0, overlaps.count, (row) => overlaps.resource[row] < resource);
  const high = bisect(low, overlaps.count, (row) => overlaps.resource[row] === resource);
  const first = bisect(low, high, (row) => reach.to[row] <= from);
  const end = bisect(first, high, (row) => reach.from[row] < to);
  // Between two reaches, it can meet only uses that are in both overlaps.
  return [first, first === end && reach.bridges[first] > 0 ? end + 1 : end];
}

/** The rows `first` to `end − 1`, with the units taken in each. */
export interface RowRun {
  readonly first: number;
  readonly end: number;
  readonly units: number;
}

/** The overlaps of some holds, and the other rows, among `all`, of the agent that they stand for. */
export function runsOfHolds(
  constraints: Constraints,
  all: Rows,
  { holds, element }: Pick<WalkIn, 'holds' | 'element'>,
): RowRun[] {
  const runs = holds.map((hold) => {
    const [first, end] = runOf(constraints, hold);
    return { first, end, units: hold.units };
  });
  if (element !== undefined) {
    for (let i = all.start[element]; i < all.start[element + 1]; i++)
      if (all.first[i] >= constraints.overlaps.count) runs.push({ first: all.first[i], end: all.end[i], units: 1 });
  }
  return runs;
}
