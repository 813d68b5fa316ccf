// From a command's file and options to an engine with a plan.
import { invalid } from '@prophet/core/internal/input';
import type { LogOptions } from '@prophet/forecast';
import type { Engine } from '../engine';
import { applyMerge, type ImportReport } from '../imports/apply';
import { findMerge } from '../imports/merge';
import { type Reader, readAsBefore } from '../imports/reading';
import { describeImport } from '../imports/report';
import type { Logger } from '../logger';
import type { Planner } from '../planning/planner';
import type { Setup } from '../records';
import { Refusal } from '../refusal';
import type { State } from '../state';
import { Store } from '../store';
import { checkUnchanged, isSame, revised, type Settings } from './options';
import { type Opening, openingOfCapacity, openingOfLog, openingOfPolicy } from './sources';

/** `name` is a hash of the log, or the checksum of the policy. A file that is missing has only the reason. */
export type Source =
  | { readonly kind: 'log'; readonly name: string; readonly read: Reader }
  | { readonly kind: 'policy'; readonly name: string; read<Result>(open: (text: string) => Result): Result }
  | { readonly kind: 'missing'; readonly error: Error }
  | { readonly kind: 'none' };

/** How to make a new database, or else what to tell someone who has none. */
export function openingOf(source: Source, settings: Settings): (() => Promise<Opening>) | string {
  const { capacity } = settings;
  if (source.kind === 'policy') return async () => source.read((text) => openingOfPolicy(text, settings));
  if (source.kind === 'missing') return () => Promise.reject(source.error);
  if (capacity === undefined)
    return `Give --capacity to make one${source.kind === 'log' ? ' from this log, which is not a policy file' : ''}.`;
  if (source.kind === 'none') return async () => openingOfCapacity(capacity, settings);
  return async () => openingOfLog(source.name, await source.read(settings.reading), capacity, settings);
}

export function checkTakesImports({ setup }: State): void {
  if (!setup.planning) throw new Refusal(409, 'A fixed policy has no history to import into. Serve a log.');
}

/** Merges an export in this process, which suits a command that has nothing else to do meanwhile. */
export async function importHere(
  engine: Engine,
  db: string,
  read: Reader,
  { reading, forcing, asOf }: { reading: LogOptions; forcing?: string; asOf?: number },
): Promise<ImportReport> {
  const { setup, now } = engine.state;
  checkTakesImports(engine.state);
  const log = await readAsBefore(read, setup, reading);
  const store = await Store.at(db);
  const merge = await findMerge(log, store, setup, now as number, asOf).finally(() => store.close());
  return applyMerge(engine, merge, forcing);
}

function checkBelongs({ source: own, planning }: Setup, source: Source, db: string): void {
  const isForeign = source.kind === 'policy' ? planning || own !== source.name : source.kind === 'log' && !planning;
  if (isForeign)
    throw invalid(
      '--db',
      `${db} belongs to ${planning ? 'a log' : 'another policy'}. Serve that, or name a new database.`,
    );
}

function describeClock({ setup, times, now }: State): string {
  if (setup.clock === 'live')
    return `The clock is live: it keeps to the time on the wall${setup.zone ? `, in ${setup.zone}` : ''}.`;
  const time = now === undefined ? '' : `, and is now ${times.write(now)}`;
  const live = setup.times === 'date' ? ' For a live one, give --clock live and a new --db.' : '';
  return `The clock is a replay: it follows the "at" of requests${time}.${live}`;
}

/** Brings a database up to the file and the options that were given, and makes a plan if it needs one. */
export async function prepare(
  { engine, name, isNew }: { engine: Engine; name: string; isNew: boolean },
  planner: Planner,
  { source, settings, db, log }: { source: Source; settings: Settings; db: string; log: Logger },
): Promise<void> {
  const before = engine.state.setup;
  checkBelongs(before, source, name);
  const later = isNew ? undefined : checkUnchanged(engine.state, settings, name, log);
  const revise = (setup: Setup) => ({ ...revised(setup, settings), ...('name' in source && { source: source.name }) });
  const after = revise(before);
  if (source.kind === 'missing') log('warn', `${source.error.message} The service goes on from ${name}.`);

  let hasNews = false;
  const hasNewMerges = !isSame(before.reading.merge, after.reading.merge);
  if (source.kind === 'log' && (source.name !== before.source || hasNewMerges)) {
    const forcing = `Name a new --db, or if it is the same business, run prophet import --force.`;
    const asOf = before.clock === 'replay' && settings.now !== undefined ? (later ?? engine.state.now) : undefined;
    const report = await importHere(engine, db, source.read, { reading: settings.reading, forcing, asOf });
    const { summary, warnings } = describeImport(report);
    log('info', summary);
    for (const warning of warnings) log('warn', warning);
    hasNews = report.added + report.changed > 0;
  }

  const { plan, fault } = engine.state.prices;
  const hasNewOptions = !isSame([before.planning, before.resources], [after.planning, after.resources]);
  if (!isSame({ ...before, source: '' }, { ...after, source: '' }))
    log('info', 'The new options are stored in the database.');
  if (before.planning && (plan.made === 0 || fault || hasNews || hasNewOptions || later !== undefined))
    await planner.make(later, isSame(before, after) ? undefined : revise);
  else if (fault) throw new Error(fault);
  else if (!isSame(before, after))
    await engine.write([], (batch) => batch.change({ kind: 'setup', setup: revise(batch.state.setup) }));
  log('info', describeClock(engine.state));
}
