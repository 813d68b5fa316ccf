import { ProphetError } from '@prophet/core';
import { type LogOptions, loadLog, loadPreview, summariseLog } from '@prophet/forecast';

const SHOWN = { requests: 5, skipped: 50 };

async function readingOf(bytes: Uint8Array, options: LogOptions) {
  const log = await loadLog(bytes, options);
  const { header, roles, warnings, notes, skipped } = log;
  const first = log.requests
    .slice(0, SHOWN.requests)
    .map((request) => ({ ...request, ...summariseLog({ ...log, requests: [request] }).first }));
  return {
    header,
    roles,
    warnings,
    notes,
    first,
    summary: summariseLog(log),
    skipped: { count: skipped.length, rows: skipped.slice(0, SHOWN.skipped) },
  };
}

export type Reading = Awaited<ReturnType<typeof readingOf>>;

/** How a log is read. When it cannot be, its header is still given, so that the form can settle what is in doubt. */
export async function inspect({
  bytes,
  options,
}: {
  bytes: Uint8Array;
  options: LogOptions;
}): Promise<{ header: readonly string[]; reading?: Reading; fault?: string }> {
  try {
    const reading = await readingOf(bytes, options);
    return { header: reading.header, reading };
  } catch (error) {
    if (!(error instanceof ProphetError)) throw error;
    return { header: (await loadPreview(bytes)).header, fault: error.message };
  }
}
