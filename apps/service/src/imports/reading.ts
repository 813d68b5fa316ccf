// How an export is read: with the options that were given, and as the first one was. A night's few rows could not show
// which column counts rooms, or whether the day comes first.
import { ProphetError } from '@prophet/core';
import type { LogOptions, LogReading } from '@prophet/forecast';
import { mergeOptions, overruled } from '@prophet/forecast/internal/flags';
import type { Setup } from '../records';

export type Reader = (options: LogOptions) => Promise<LogReading>;

/** Fewer rows than this settle too little to be a model for later exports. */
const LEAST_ROWS = 8;

export const learntFrom = ({ requests, settings }: LogReading): Setup['learnt'] =>
  requests.length >= LEAST_ROWS ? JSON.parse(JSON.stringify(settings)) : undefined;

/** Each option that is given replaces the stored one. The zone stays. */
export const readingOf = ({ reading, zone }: Setup, given: LogOptions): LogOptions => ({
  ...overruled(reading, given),
  timeZone: zone,
});

/** An export that cannot be read as the first was may come from another system, so it is read by itself. */
export async function readAsBefore(read: Reader, setup: Setup, given: LogOptions = {}): Promise<LogReading> {
  const options = { ...readingOf(setup, given), isUpdate: true };
  if (!setup.learnt) return read(options);
  try {
    return await read(mergeOptions(setup.learnt, options));
  } catch (error) {
    if (!(error instanceof ProphetError)) throw error;
    const log = await read(options);
    const why = `This export is not written as the first one was, so its columns were chosen afresh. As before, it gave: ${error.message}`;
    return { ...log, warnings: [why, ...log.warnings] };
  }
}
