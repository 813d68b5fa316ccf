import { ProphetError } from '@prophet/core';
import { type FitOptions, type LogReading, loadLog, loadPreview, summariseLog } from '@prophet/forecast';
import { type Draft, pinned, type Read, splitLog, suggestHouse } from '@prophet/forecast/internal/house';
import { nested, overruledBy, parseMerges, type Settings } from '@prophet/forecast/internal/settings';

const SHOWN = { requests: 5, skipped: 50 };

interface LogInput {
  readonly bytes: Uint8Array;
  readonly settings: Settings;
}

/** What a backtest or the floors are made from. */
export interface Order extends LogInput {
  readonly settings: Settings & Pick<FitOptions, 'capacity'>;
  readonly times?: Pick<FitOptions, 'from' | 'to' | 'now'>;
}

function readingOf(log: LogReading) {
  const { roles, warnings, notes, skipped } = log;
  const first = log.requests
    .slice(0, SHOWN.requests)
    .map((request) => ({ ...request, ...summariseLog({ ...log, requests: [request] }).first }));
  return {
    roles,
    warnings,
    notes,
    first,
    summary: summariseLog(log),
    skipped: { count: skipped.length, rows: skipped.slice(0, SHOWN.skipped) },
  };
}

export type Reading = ReturnType<typeof readingOf>;

/** Upgrades in terms of the merged types. A merged type takes the place of its lowest part. */
function throughMerges({ upgrades, merge, ...rest }: Settings): Settings {
  const mergedInto = parseMerges(merge);
  const chains = upgrades?.flatMap((chain) => {
    const names = chain.split('<').map((name) => name.trim());
    if (!names.some((name) => mergedInto.has(name))) return chain;
    const merged = new Set(names.map((name) => mergedInto.get(name) ?? name));
    return merged.size > 1 ? [...merged].join('<') : [];
  });
  return { ...rest, merge, upgrades: chains };
}

/** The settings, completed as `prophet init --yes` would complete them, and the facts behind that. */
async function houseOf(read: Read, given: Draft) {
  const { capacity } = given.settings;
  const split = capacity === undefined ? await splitLog(read, given) : undefined;
  const { log, settings } = split ?? given;
  const house = split?.house ?? suggestHouse(log, settings);
  const all = capacity === undefined ? overruledBy(settings, house.settings) : settings;
  const merged = all.merge === settings.merge ? log : await read(all);
  const facts = {
    ...house,
    perDay: log.times === 'date',
    column: log.columns.resource,
    settings: await pinned(read, { settings: all, log: merged }),
  };
  return { log: merged, house: facts };
}

export type House = Awaited<ReturnType<typeof houseOf>>['house'];

function messageOf(error: unknown): string {
  if (error instanceof ProphetError) return error.message;
  throw error;
}

/** How a log is read. When it cannot be, its header is still given, so that the form can settle what is in doubt. */
export async function inspect({ bytes, settings }: LogInput): Promise<{
  header: readonly string[];
  /** Each is a text when it has failed. */
  reading: Reading | string;
  house?: House | string;
}> {
  const read: Read = (some) => loadLog(bytes, nested(some));
  const log = await read(settings).catch(messageOf);
  if (typeof log === 'string') return { header: (await loadPreview(bytes)).header, reading: log };
  const found = await houseOf(read, { settings: throughMerges(settings), log }).catch((error) => ({
    log,
    house: messageOf(error),
  }));
  return { header: log.header, reading: readingOf(found.log), house: found.house };
}
