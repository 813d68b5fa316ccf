// The steps from a first reading of a log to settings that are worth saving.
import { capacitiesOf } from '../demand/capacities';
import { suggestHouse } from '../demand/house';
import { upgradesOf } from '../demand/upgrades';
import type { LoggedRequest, LogReading } from '../requests';
import { added } from './answers';
import { flat, type Settings } from './file';

/** Reads one log under any settings. */
export type Read = (settings: Settings) => Promise<LogReading>;

export interface Draft {
  readonly settings: Settings;
  readonly log: LogReading;
}

/** A longer log is not read a second time, which would double the time and the memory. */
const MOST_REQUESTS = 200_000;

/** The log as it reads with the column that it suggests for the resource, unless those are better sold as one pool. */
export async function splitLog(read: Read, { log, settings: given }: Draft) {
  const resourceColumn = log.suggestedResource;
  if (resourceColumn === undefined || log.requests.length > MOST_REQUESTS) return undefined;
  const settings = { ...given, resourceColumn };
  const split = await read(settings);
  const house = { ...suggestHouse(split, settings), untyped: Math.max(split.skipped.length - log.skipped.length, 0) };
  return house.kind === 'alike' || house.resources.length < 2 ? undefined : { settings, log: split, house };
}

/** Throws what a forecast with these settings would, if their capacities or their upgrades do not suit the log. */
export function checkHouse({ log, settings: { capacity = 1, upgrades } }: Draft): void {
  upgradesOf(Object.keys(capacitiesOf(log, log.requests.concat(log.blocks ?? []), capacity)), upgrades);
}

const areSame = (a: readonly LoggedRequest[] = [], b: readonly LoggedRequest[] = []) =>
  a.length === b.length && a.every((request, i) => JSON.stringify(request) === JSON.stringify(b[i]));

/** The settings with every choice named, if the log then reads the same. */
export async function pinned(read: Read, { settings, log }: Draft): Promise<Settings> {
  const all = added(flat(log.settings), settings);
  const again = await read(all).catch(() => undefined);
  return again && areSame(again.requests, log.requests) && areSame(again.blocks, log.blocks) ? all : settings;
}
