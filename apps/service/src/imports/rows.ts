// An export's rows as entries, and an account of those that cannot be held.
import { choices, show } from '@prophet/core/internal/input';
import type { Cycle, LoggedRequest, LogReading } from '@prophet/forecast';
import { exportedAt, knownWhen } from '@prophet/forecast/internal/planning';
import type { Entry, RowState, Setup } from '../records';

export interface Skipped {
  readonly line: number;
  readonly reason: string;
}

/** An entry as a row describes it. It has no id until it is matched. */
export type Imported = Omit<Entry, 'id' | 'position'> & {
  readonly imported: { readonly code?: string; readonly row: RowState };
};

/** When an export's bookings end, which cannot be later than the time on the wall. */
export const endOfBookings = (log: LogReading, cycle?: Cycle): number =>
  Math.min(exportedAt(log, { cycle }), log.times === 'date' ? Date.now() : Infinity);

export function importedOf(request: LoggedRequest): Imported {
  const {
    id: code,
    at,
    start,
    end,
    value,
    resource,
    offset,
    units,
    cancelled,
    cancelledAt,
    refused,
    segment,
  } = request;
  const status = refused ? 'refused' : cancelled ? 'cancelled' : 'booked';
  const row = { status, uses: [{ resource, from: start, to: end, units }], value } as const;
  return { ...row, at, cancelledAt, offset, segment, imported: { code, row } };
}

/**
 * The rows to keep, in the file's order. One with dates and no value holds its units all the same. A replay that starts
 * from some time, `asOf`, knows only what had happened by then.
 */
export function usableRows(log: LogReading, { resources }: Setup, asOf?: number) {
  const { blocks = [] } = log;
  const unvalued = new Set(blocks.map(({ line }) => line));
  const skipped: Skipped[] = log.skipped.filter(({ line }) => !unvalued.has(line));
  const names = resources.map(({ name }) => name);
  const isKnown = new Set(names);
  const rows = [...log.requests, ...blocks.map((block) => ({ ...block, value: 0 }))]
    .sort((a, b) => a.line - b.line)
    .filter(({ line, resource, at }) => {
      if (!isKnown.has(resource))
        skipped.push({ line, reason: `the resource ${show(resource)} is not one of ${choices(names)}` });
      else if (asOf !== undefined && at > asOf)
        skipped.push({ line, reason: 'booked after --now, where the replay starts' });
      else return true;
      return false;
    });
  return {
    rows: asOf === undefined ? rows : knownWhen(rows, (time) => time <= asOf),
    skipped: skipped.sort((a, b) => a.line - b.line),
    unvalued: [...unvalued].sort((a, b) => a - b),
  };
}
