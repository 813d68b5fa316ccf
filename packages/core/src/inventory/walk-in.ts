// A walk-in is a request that is not in the forecast. It is placed among the slots by its time, and among the rows
// of the relaxation by its uses.
import type { Constraints, Rows } from '@prophet/lp/internal/model';
import { sharingGraph } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { bisect } from '../base/search';
import type { Hold } from '../problem/market';
import type { Model } from '../problem/problem';

export interface WalkIn {
  readonly id: string;
  readonly holds: readonly Hold[];
  /** The forecast agent whose place it takes in the matroid and the listed conflicts. */
  readonly element?: number;
  /** How many slots have surely passed when it comes. */
  readonly passed: number;
  /** The first slot that its price counts as still to come. It is later than `passed` when only the day is known. */
  readonly slot: number;
}

/** When each slot asks. An agent with no `at` asks as late as she can: before she, or anyone after her, starts. */
export const slotTimes = cached(({ at, supply, slotStart }: Model) => {
  const times = new Float64Array(at.length);
  for (let t = at.length - 1, latest = Infinity; t >= 0; t--) {
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      if (supply.useFrom[use] > -Infinity) latest = Math.min(latest, supply.useFrom[use]);
    }
    if (!Number.isNaN(at[t])) latest = at[t];
    times[t] = latest;
  }
  for (let t = 1; t < times.length; t++) times[t] = Math.max(times[t], times[t - 1]);
  return Float64Array.from(slotStart.subarray(1), (end) => times[end - 1]);
});

/** From the first start of the forecast's uses to their last end. */
export const horizonOf = cached(({ supply }: Model) => ({
  from: supply.useFrom.reduce((a, b) => Math.min(a, b), Infinity),
  to: supply.useTo.reduce((a, b) => Math.max(a, b), -Infinity),
}));

/** Each maximal overlap reaches from the first start of the uses that open in it to the last end of those that close. */
const reaches = cached(({ overlaps, supply }: Constraints) => {
  const [from, to] = [overlaps.from.slice(), overlaps.to.slice()];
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
export function runOf(constraints: Constraints, { resource, from, to }: Hold): [first: number, end: number] {
  const { overlaps } = constraints;
  const reach = reaches(constraints);
  const low = bisect(0, overlaps.count, (row) => overlaps.resource[row] < resource);
  const high = bisect(low, overlaps.count, (row) => overlaps.resource[row] === resource);
  const first = bisect(low, high, (row) => reach.to[row] <= from);
  const end = bisect(first, high, (row) => reach.from[row] < to);
  // Between two reaches, it can meet only uses that are in both overlaps.
  return [first, first === end && reach.bridges[first] > 0 ? end + 1 : end];
}

/** A walk-in's rows among `all`: the overlaps of its holds, and the other rows of the agent that it stands for. */
export function rowsOfWalkIn(constraints: Constraints, all: Rows, { holds, element }: WalkIn): number[] {
  const runs = holds.map((hold) => runOf(constraints, hold));
  if (element !== undefined) {
    for (let i = all.start[element]; i < all.start[element + 1]; i++)
      if (all.first[i] >= constraints.overlaps.count) runs.push([all.first[i], all.end[i]]);
  }
  return runs.flatMap(([first, end]) => Array.from({ length: end - first }, (_, i) => first + i));
}

/** The blocking weight of some holds, and of an element's listed conflicts, on each element from `slot` on that has one. */
export function blockedBy(
  constraints: Constraints,
  { holds, element, slot }: Pick<WalkIn, 'holds' | 'element' | 'slot'>,
  matters: (other: number) => boolean,
): Map<number, number> {
  const { supply, listed } = constraints;
  const ahead = (other: number) => supply.slotOf[other] >= slot && other !== element && matters(other);
  const outright = new Set(element === undefined ? [] : listed?.neighbours(element).filter(ahead));
  const weights = new Map<number, number>();
  for (const hold of holds) {
    const capacity = supply.capacity[hold.resource];
    for (const other of sharingGraph(constraints).holding(...runOf(constraints, hold))) {
      if (!ahead(other)) continue;
      for (let use = supply.useStart[other]; use < supply.useStart[other + 1]; use++) {
        if (
          supply.useResource[use] !== hold.resource ||
          supply.useFrom[use] >= hold.to ||
          hold.from >= supply.useTo[use]
        )
          continue;
        if (capacity === 1) outright.add(other);
        else weights.set(other, (weights.get(other) ?? 0) + 1 / capacity);
      }
    }
  }
  for (const other of outright) weights.set(other, (weights.get(other) ?? 0) + 1);
  return weights;
}
