// What a new database starts with: a log, a policy, or only a capacity.
import { invalid } from '@prophet/core/internal/input';
import type { LogReading } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import {
  capacitiesOf,
  checkZone,
  dayLength,
  onlyDays,
  patternOf,
  readBound,
  warnOfCapacity,
} from '@prophet/forecast/internal/planning';
import { freeId } from '../imports/merge';
import { learntFrom } from '../imports/reading';
import { describeRows } from '../imports/report';
import { endOfBookings, importedOf, usableRows } from '../imports/rows';
import { capacitiesOfMarket, type OpenPolicy, openPolicy, resourcesOfMarket, spansOf } from '../policy';
import type { Capacity, Entry, Plan, Setup } from '../records';
import { DAY, Times, UNITS_A_DAY } from '../times';
import { type ByResource, checkSuitsPolicy, isAboutNow, revised, type Settings } from './options';

export interface Opening {
  readonly setup: Setup;
  readonly entries: readonly Entry[];
  /** Beyond those that the resources open with. A later one overrides an earlier one. */
  readonly capacities?: readonly Capacity[];
  readonly plan?: Plan;
  readonly warnings?: readonly string[];
}

const listed = (capacities: Readonly<Record<string, number>>) =>
  Object.entries(capacities).map(([name, capacity]) => ({ name: name.normalize('NFC'), capacity }));

function clockOf(asked: Settings['clock'], times: Setup['times'], isRecent: boolean): Setup['clock'] {
  if (asked === 'live' && times === 'number')
    throw invalid('--clock', 'times that are plain numbers cannot keep to the clock. Use dates, or "replay".');
  return asked ?? (times === 'date' && isRecent ? 'live' : 'replay');
}

export function openingOfLog(source: string, log: LogReading, capacity: ByResource, settings: Settings): Opening {
  const all = [...log.requests, ...(log.blocks ?? [])];
  const given = readBound(log, 'now', settings.now);
  const start = given ?? endOfBookings(log, settings.cycle);
  const clock = clockOf(settings.clock, log.times, isAboutNow(start));
  const day = dayLength(log, log.requests, settings);
  const begun = log.requests.filter((request) => request.start < start);
  const { offset } = (begun.length > 0 ? begun : all).reduce((a, b) => (b.start > a.start ? b : a));
  const setup = revised(
    {
      source,
      clock,
      times: log.times,
      day,
      onlyDays: onlyDays(log.requests, day),
      offset,
      zone: log.times === 'date' ? log.timeZone : undefined,
      resources: listed(capacitiesOf(log, all, capacity)),
      reading: {},
      learnt: learntFrom(log),
      planning: { start },
    },
    settings,
  );
  const { rows, ...account } = usableRows(log, setup, clock === 'replay' ? given : undefined);
  const taken = new Set<string>();
  const entries = rows.map((row, i) => ({ id: freeId(row, taken), position: i - rows.length, ...importedOf(row) }));
  return {
    setup,
    entries,
    warnings: [...[...log.warnings, ...warnOfCapacity(all, capacity)].map(withFlags), ...describeRows(account)],
  };
}

export function openingOfCapacity(capacity: ByResource, settings: Settings): Opening {
  const { now, reading } = settings;
  const times = now === undefined || Number.isNaN(Number(now)) ? 'date' : 'number';
  const zone = reading.timeZone ? checkZone(reading.timeZone) : undefined;
  const day = times === 'date' ? DAY : UNITS_A_DAY[reading.timeUnit ?? 'days'];
  const start = new Times({ times, zone, offset: 0, day }).readText(now, '--now') ?? Date.now();
  const setup: Setup = {
    clock: clockOf(settings.clock, times, isAboutNow(start)),
    times,
    day,
    onlyDays: false,
    offset: 0,
    zone,
    resources: listed(typeof capacity === 'number' ? { default: capacity } : capacity),
    reading: {},
    planning: { start },
  };
  return { setup: revised(setup, settings), entries: [] };
}

/** Under a matroid, and in an auction, only the forecast's own agents have a price, so there is no calendar. */
function patternOfPolicy({ policy }: OpenPolicy, { times, day, offset }: Setup): Plan['pattern'] {
  const { noun, matroid, supply } = policy.pricing.problem.model;
  const uses = Array.from(supply.useFrom, (start, use) => ({ start, end: supply.useTo[use], offset }));
  const timed = uses.filter(({ start, end }) => Number.isFinite(end - start));
  return noun === 'agent' && matroid.type === 'free' && timed.length > 0 ? patternOf(timed, times, day) : undefined;
}

export function openingOfPolicy(policy: string, settings: Settings): Opening {
  const opened = openPolicy(policy);
  const { model } = opened.policy.pricing.problem;
  const { timeKind: times = 'number', offset = 0, held } = model;
  checkSuitsPolicy(settings, model.noun === 'item');
  const setup: Setup = {
    source: opened.checksum,
    clock: clockOf(settings.clock, times, false),
    times,
    day: times === 'date' ? DAY : 1,
    onlyDays: false,
    offset,
    resources: resourcesOfMarket(model),
    reading: {},
  };
  const entries = held.map(
    ({ id, holds }, i): Entry => ({
      id,
      position: i - held.length,
      status: 'booked',
      offset,
      value: 0,
      uses: spansOf(model, holds),
    }),
  );
  const positions = entries.map(({ position }) => position);
  const plan = {
    seq: 0,
    basis: 0,
    made: Date.now(),
    pattern: patternOfPolicy(opened, setup),
    notes: [],
    held: positions,
    policy,
  };
  return { setup: revised(setup, settings), entries, capacities: capacitiesOfMarket(model), plan };
}
