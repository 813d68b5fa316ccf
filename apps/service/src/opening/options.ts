// The options of a start. A new database stores them. Later, each that differs is applied or refused, and never ignored.
import { isDeepStrictEqual } from 'node:util';
import type { Time } from '@prophet/core';
import { choices, invalid, show } from '@prophet/core/internal/input';
import { upgradesToOf } from '@prophet/core/internal/market';
import type { Cycle, LogOptions } from '@prophet/forecast';
import { checkZone, upgradesOf } from '@prophet/forecast/internal/planning';
import { parseMerges } from '@prophet/forecast/internal/settings';
import { BELIEVED_DAYS } from '../clock';
import { readingOf } from '../imports/reading';
import type { Logger } from '../logger';
import type { Planning, Setup } from '../records';
import type { State } from '../state';
import { DAY, Times, UNITS_A_DAY } from '../times';

export type ByResource = number | Readonly<Record<string, number>>;

/** An option that is left out keeps what the database has. */
export interface Settings {
  readonly capacity?: ByResource;
  readonly loggedCapacity?: ByResource | 'none';
  /** Chains such as `standard<suite`, which replace all the stored ones. */
  readonly upgrades?: readonly string[];
  readonly cycle?: Cycle;
  readonly smoothing?: number;
  /** `none` lets plans look as far ahead as the history suggests. */
  readonly to?: Time;
  readonly now?: Time;
  readonly clock?: Setup['clock'];
  readonly lowestRates?: Setup['lowestRates'];
  /** Only those that were given. */
  readonly reading: LogOptions;
}

/** As it will be stored, so that it compares equal when it is given again. */
const stored = <Data>(data: Data): Data => JSON.parse(JSON.stringify(data));

export const isAboutNow = (time: number): boolean => Math.abs(Date.now() - time) <= BELIEVED_DAYS * DAY;

function checkNames({ resources }: Setup, flag: string, names: readonly (string | undefined)[]): void {
  const known = resources.map(({ name }) => name);
  const unknown = names.find((name) => name !== undefined && !known.includes(name));
  if (unknown !== undefined)
    throw invalid(
      flag,
      `there is no resource ${show(unknown)}. Use one of ${choices(known)}, or add it with POST /v1/resources.`,
    );
}

function planningOf(setup: Setup, planning: Planning, settings: Settings): Planning {
  const { cycle = planning.cycle, smoothing = planning.smoothing, loggedCapacity = planning.loggedCapacity } = settings;
  if (typeof loggedCapacity === 'object') checkNames(setup, '--logged-capacity', Object.keys(loggedCapacity));
  const to = settings.to === 'none' ? undefined : (new Times(setup).readText(settings.to, '--to') ?? planning.to);
  return { ...planning, cycle, smoothing, loggedCapacity, to };
}

/** A rate replaces the stored one of its resource, and an empty list removes them all. The general one comes last. */
function lowestRatesOf({ lowestRates: kept = [] }: Setup, { lowestRates: given }: Settings) {
  if (!given?.length) return given ?? kept;
  const rates = new Map([...kept, ...given].map((rate) => [rate.resource, rate]));
  return [...rates.values()].sort((a, b) => Number(a.resource === undefined) - Number(b.resource === undefined));
}

function resourcesOf({ resources }: Setup, { upgrades }: Settings): Setup['resources'] {
  if (!upgrades) return resources;
  const names = resources.map(({ name }) => name);
  const read = upgradesOf(names, upgrades);
  return resources.map((resource, r) => ({ ...resource, upgradesTo: upgradesToOf(read, r) }));
}

/** A setup with the options that can be changed. */
export function revised(setup: Setup, settings: Settings): Setup {
  const lowestRates = lowestRatesOf(setup, settings);
  checkNames(
    setup,
    '--lowest-rate',
    lowestRates.map(({ resource }) => resource),
  );
  return stored({
    ...setup,
    resources: resourcesOf(setup, settings),
    lowestRates: lowestRates.length > 0 ? lowestRates : undefined,
    reading: readingOf(setup, settings.reading),
    planning: setup.planning && planningOf(setup, setup.planning, settings),
  });
}

/** A fixed policy has no log, no forecast to make, and its own capacity. */
export function checkSuitsPolicy(settings: Settings, isAuction: boolean): void {
  const { capacity, upgrades, loggedCapacity, cycle, smoothing, to, now, reading } = settings;
  if (capacity !== undefined) throw invalid('', 'A policy has its own capacity. Leave out --capacity.');
  if (upgrades) throw invalid('', 'A policy has its own upgrades. Leave out --upgrades.');
  const flags = {
    '--logged-capacity': loggedCapacity,
    '--cycle': cycle,
    '--smoothing': smoothing,
    '--to': to,
    '--now': now,
  };
  const { columns = {}, ...rest } = stored(reading);
  const unused =
    Object.entries(flags).find(([, value]) => value !== undefined)?.[0] ??
    (Object.keys({ ...columns, ...rest }).length > 0 ? 'the options that read a log' : undefined);
  if (unused) throw invalid('', `A fixed policy makes no forecast. Leave out ${unused}.`);
  if (isAuction && settings.lowestRates?.length)
    throw invalid('--lowest-rate', 'an auction prices bundles, and takes no lowest rate.');
}

/** The capacity may be the one that a resource opened with, since the same command is often run again, or the present one. */
function checkCapacity({ setup, ledger, now = 0 }: State, given: ByResource, log: Logger): void {
  if (typeof given === 'object') checkNames(setup, '--capacity', Object.keys(given));
  // One number is for the resources that the database opened with.
  const first = setup.resources.filter(({ added }) => !added).map(({ name }) => [name, given as number] as const);
  const asked = typeof given === 'number' ? first : Object.entries(given);
  for (const [resource, units] of asked) {
    const coming = ledger.capacityOf({ resource, from: now }).map(({ capacity }) => capacity);
    if (units === coming[0] || units === coming.at(-1)) continue;
    const has = `${show(resource)} has ${coming[0]} units in the database`;
    if (units !== setup.resources.find(({ name }) => name === resource)?.capacity)
      throw invalid('--capacity', `${has}. Give that or leave it out, and change it with PUT /v1/capacity.`);
    log('warn', `${has}, as PUT /v1/capacity has set it. That holds, and not the ${units} that it opened with.`);
  }
}

/** A merge would move a resource's bookings to another, and leave its own units to be sold again. */
function checkMerges({ setup, ledger, now = 0 }: State, merges: LogOptions['merge']): void {
  const known = parseMerges(setup.reading.merge);
  for (const [resource, into] of parseMerges(merges)) {
    if (into === (known.get(resource) ?? resource) || !setup.resources.some(({ name }) => name === resource)) continue;
    if (ledger.capacityOf({ resource, from: now }).some(({ capacity }) => capacity > 0))
      throw invalid(
        '--merge',
        `${show(resource)} has units of its own in the database. Move them to ${show(into)} with PUT /v1/capacity, and then give the whole log with this merge. Or name a new database.`,
      );
  }
}

/** Refuses the options that cannot change. Returns the time that a replay is to move on to, if `--now` names a later one. */
export function checkUnchanged(state: State, settings: Settings, db: string, log: Logger): number | undefined {
  const { setup, times } = state;
  const { capacity, clock, reading } = settings;
  const refuse = (flag: string, has: string) => invalid(flag, `${db} ${has}. Leave this out, or name a new database.`);
  if (!setup.planning) checkSuitsPolicy(settings, state.prices.market?.noun === 'item');
  if (capacity !== undefined) checkCapacity(state, capacity, log);
  checkMerges(state, reading.merge);
  if (clock !== undefined && clock !== setup.clock) throw refuse('--clock', `has the clock "${setup.clock}"`);
  if (reading.timeZone && checkZone(reading.timeZone) !== setup.zone)
    throw refuse('--time-zone', `holds times that were read ${setup.zone ? `in ${setup.zone}` : 'with no zone'}`);
  if (reading.timeUnit && setup.times === 'number' && UNITS_A_DAY[reading.timeUnit] !== setup.day)
    throw refuse('--time-unit', `takes a day to be ${setup.day} of its numbers`);

  const now = times.readText(settings.now, '--now');
  if (now === undefined || now === setup.planning?.start) return undefined;
  if (setup.clock === 'live') {
    if (!isAboutNow(now)) throw refuse('--now', 'keeps to the clock on the wall');
    log('warn', `--now changes nothing, since ${db} keeps to the clock on the wall.`);
    return undefined;
  }
  if (now >= (state.now as number)) return now;
  throw refuse('--now', `has reached ${times.write(state.now)}, and time cannot be turned back`);
}

export const isSame = (a: unknown, b: unknown): boolean => isDeepStrictEqual(stored([a]), stored([b]));
