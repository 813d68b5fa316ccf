// How much of each resource is free over time, given its calendar and the bookings that are held before the run.
import type { Stretches } from '@prophet/lp/internal/model';
import { checkLimit, choices, invalid } from '../base/faults';
import { bisect } from '../base/search';
import type { Clock } from '../base/time';
import type { Held, Hold } from './bookings';
import { readStretch, stayOf } from './bookings';
import type { ResourceSpec } from './file';
import { addUp } from './pooling';
import type { Upgrades } from './upgrades';

/** A resource's usual capacity, and the stretches that differ. A later one overrides an earlier one. */
export interface Calendar {
  readonly capacity: number;
  readonly entries: readonly { readonly from: number; readonly to: number; readonly capacity: number }[];
}

/** `free` and `most` count every held booking in full, as a plan must. */
export interface CapacityStretches extends Stretches {
  readonly capacity: Float64Array;
  /** The units that the bookings which are not cancelled leave, on average and at best. */
  readonly expected: Float64Array;
  readonly atBest: Float64Array;
}

/** Painting the entries over each other takes their square, at worst. */
const MAX_ENTRIES = 100_000;
/** The most steps for the distribution of an overbooked stretch. Past it, the bound is true but looser. */
const MAX_STEPS = 1e6;

export function readCalendar(spec: number | ResourceSpec, clock: Clock, place: () => string): Calendar {
  const { capacity, calendar = [] } = typeof spec === 'number' ? { capacity: spec } : spec;
  checkLimit('entries in one calendar', calendar.length, MAX_ENTRIES, 'Join those that follow each other.');
  const entries = calendar.map((entry, i) => ({
    ...readStretch(entry, clock, () => `${place()}.calendar[${i}]`),
    capacity: entry.capacity,
  }));
  return { capacity, entries };
}

/** The most units that a resource ever has, and at least 1. */
export const peakOf = ({ capacity, entries }: Calendar): number =>
  entries.reduce((most, entry) => Math.max(most, entry.capacity), Math.max(capacity, 1));

type Stayer = Hold & { readonly stay: number };

/** At least E[max(K − excess, 0)], where K counts the units that are cancelled: what an overbooked stretch gets back. */
function expectedReturn(holds: readonly Stayer[], excess: number): number {
  const doubtful = holds.filter(({ stay }) => stay < 1);
  const mean = doubtful.reduce((sum, { units, stay }) => sum + units * (1 - stay), 0);
  const most = doubtful.reduce((sum, { units }) => sum + units, 0);
  if (most <= excess) return 0;
  if (excess * doubtful.length > MAX_STEPS) return mean * (1 - excess / most); // The chord of a convex function.
  const chance = new Float64Array(excess).fill(1, 0, 1);
  for (const { units, stay } of doubtful)
    for (let k = excess - 1; k >= 0; k--)
      chance[k] = stay * chance[k] + (k >= units ? (1 - stay) * chance[k - units] : 0);
  return Math.max(
    0,
    chance.reduce((sum, p, k) => sum + p * (excess - k), mean - excess),
  );
}

/** Cuts all time at the ends of the entries and the holds, and gives the capacity of each piece. */
function paint({ capacity: usual, entries }: Calendar, holds: readonly Hold[]) {
  const ends = [...entries, ...holds].flatMap(({ from, to }) => [from, to]);
  const times = Float64Array.from(new Set([-Infinity, Infinity, ...ends])).sort();
  const at = (time: number) => bisect(0, times.length, (i) => times[i] < time);
  const capacities = new Float64Array(times.length - 1).fill(usual);
  for (const { from, to, capacity } of entries) capacities.fill(capacity, at(from), at(to));
  return { times, at, capacities };
}

/** The capacity at all times, in stretches that follow each other. */
export function capacityOver(calendar: Calendar): Calendar['entries'] {
  const { times, capacities } = paint(calendar, []);
  return Array.from(capacities, (capacity, i) => ({ from: times[i], to: times[i + 1], capacity }));
}

function stretchesOfResource(calendar: Calendar, holds: readonly Stayer[], resource: number) {
  const { times, at, capacities } = paint(calendar, holds);
  const [all, sure, staying] = [() => 1, Math.floor, (stay: number) => stay].map((share) => {
    const sums = new Float64Array(times.length);
    for (const { from, to, units, stay } of holds) {
      sums[at(from)] += units * share(stay);
      sums[at(to)] -= units * share(stay);
    }
    for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
    return sums;
  });
  return Array.from(capacities, (capacity, i) => {
    const from = times[i];
    const to = times[i + 1];
    const free = Math.max(capacity - all[i], 0);
    const atBest = Math.max(capacity - sure[i], 0);
    const covering = () => holds.filter((hold) => hold.from <= from && from < hold.to);
    const expected =
      all[i] > capacity && atBest > 0 ? expectedReturn(covering(), all[i] - capacity) : capacity - staying[i];
    return { resource, from, to, capacity, free, atBest, expected: Math.min(Math.max(expected, free), atBest) };
  });
}

/** Undefined when every resource is wholly free at all times. */
export function stretchesOf(calendars: readonly Calendar[], held: readonly Held[]): CapacityStretches | undefined {
  const holdsOf = calendars.map((): Stayer[] => []);
  for (const { holds, cancels } of held)
    for (const hold of holds) holdsOf[hold.resource].push({ ...hold, stay: stayOf(cancels) });
  const all = calendars.flatMap((calendar, resource) => {
    const isPlain = calendar.capacity > 0 && calendar.entries.length + holdsOf[resource].length === 0;
    return isPlain ? [] : stretchesOfResource(calendar, holdsOf[resource], resource);
  });
  if (all.length === 0) return undefined;
  const column = (key: keyof (typeof all)[number]) => Float64Array.from(all, (stretch) => stretch[key]);
  return {
    resource: Int32Array.from(column('resource')),
    from: column('from'),
    to: column('to'),
    capacity: column('capacity'),
    free: column('free'),
    most: column('free'),
    expected: column('expected'),
    atBest: column('atBest'),
  };
}

/** The capacity of each pool, from those of the user's resources. */
export function poolCalendars({ names, members }: Upgrades, calendars: readonly Calendar[]): Calendar[] {
  return members.map((resources) => {
    if (resources.length === 1) return calendars[resources[0]];
    const capacity = resources.reduce((sum, resource) => sum + calendars[resource].capacity, 0);
    const differences = resources.flatMap((resource) =>
      capacityOver(calendars[resource]).map(({ from, to, capacity: own }) => ({
        resource: 0,
        from,
        to,
        units: own - calendars[resource].capacity,
      })),
    );
    const entries = addUp(differences).map(({ from, to, units }) => ({ from, to, capacity: capacity + units }));
    if (capacity < 2 ** 31 && entries.every((entry) => entry.capacity < 2 ** 31)) return { capacity, entries };
    throw invalid(
      'resources',
      `${choices(resources.map((r) => names[r]))} together have more than ${2 ** 31 - 1} units. Lower their capacities.`,
    );
  });
}
