// The entries as a log, for plans and for the history that is handed out.
import type { Log, LoggedRequest } from '@prophet/forecast';
import type { Entry, Setup } from './records';
import { UNITS_A_DAY } from './times';

export type Row = LoggedRequest & Pick<Entry, 'id' | 'position'>;

/** A row for each use. They share the value by their sizes. A hold is no request, so it has none. */
export function rowsOf({ id, position, status, at, cancelledAt, offset = 0, uses, value, segment }: Entry): Row[] {
  if (status === 'held' || status === 'expired') return [];
  const timed = uses.flatMap(({ resource, from, to, units = 1 }) =>
    from === undefined || to === undefined ? [] : { resource, start: from, end: to, units },
  );
  const size = timed.reduce((sum, { start, end, units }) => sum + units * (end - start), 0);
  return timed.map(({ resource, start, end, units }) => ({
    id,
    position,
    line: 0,
    at: at ?? start,
    start,
    end,
    value: Math.max(timed.length > 1 ? (value * units * (end - start)) / size : value, 0),
    resource,
    offset,
    units,
    segment,
    cancelled: status === 'cancelled' || undefined,
    cancelledAt,
    refused: status === 'refused' || undefined,
  }));
}

export function logOf({ times, zone, day }: Setup, requests: readonly LoggedRequest[]): Log {
  const timeUnit = Object.entries(UNITS_A_DAY).find(([, count]) => count === day)?.[0] as Log['timeUnit'];
  const columns = { at: 'booked', start: 'start', end: 'end', value: 'value', resource: 'resource' };
  return { requests, times, columns, skipped: [], notes: [], timeZone: zone, timeUnit };
}
