// The service behind `prophet serve` and `prophet import`. It is part of those commands, and not a library.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { invalid } from '@prophet/core/internal/input';
import type { LogOptions } from '@prophet/forecast';
import { Children } from './child';
import { serverOf } from './http';
import { checkToken } from './http/guard';
import { pageIn } from './http/page';
import type { ImportReport } from './imports/apply';
import type { Reader } from './imports/reading';
import type { Logger } from './logger';
import { openEngine } from './opening/open';
import { checkUnchanged, type Settings } from './opening/options';
import { importHere, openingOf, prepare, type Source } from './opening/start';
import { Planner } from './planning/planner';
import { messageOf, Refusal } from './refusal';

export { describeImport } from './imports/report';
export { awaitOrder } from './jobs';
export type { Logger, Settings, Source };

export interface ServiceOptions {
  readonly db: string;
  readonly host: string;
  readonly port: number;
  readonly token?: string;
  /** The time between plans. Without it, they are made only on request. */
  readonly everyMs?: number;
  /** A script that calls `awaitOrder`. */
  readonly program: URL;
  /** The folder of the page's bundle. */
  readonly page: URL;
  readonly log: Logger;
}

/** How long a stopping service waits for requests that are still being sent. */
const GRACE_MS = 10_000;

/** What a route would refuse is, for a command, a fault in its input. */
const forCommand = (error: unknown) =>
  error instanceof Refusal && error.status < 500 ? invalid('', error.message) : error;

export async function startService(
  source: Source,
  settings: Settings,
  options: ServiceOptions,
): Promise<{ url: string; stop(): Promise<void> }> {
  const { db, host, port, log } = options;
  const token = checkToken(options.token, host);
  const page = pageIn(options.page);
  const opened = await openEngine(db, openingOf(source, settings), log);
  const { engine } = opened;
  const children = new Children(options.program);
  const planner = new Planner(engine, children, options);
  const server = serverOf({ engine, planner, children, page, db, log }, token);

  async function stop(): Promise<void> {
    planner.stop();
    children.stop();
    const timer = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(timer);
    await engine.close();
  }

  try {
    await prepare(opened, planner, { source, settings, db, log });
    await once(server.listen(port, host), 'listening').catch((error) => {
      throw invalid('--port', `cannot listen there (${messageOf(error)}). Choose another, or 0 for any that is free.`);
    });
  } catch (error) {
    await stop();
    throw forCommand(error);
  }
  planner.start();
  const { address, port: taken } = server.address() as AddressInfo;
  return { url: `http://${address.includes(':') ? `[${address}]` : address}:${taken}`, stop };
}

/** Merges an export into a database, whether or not a service is running on it. */
export async function importExport(
  read: Reader,
  { db, reading, force, log }: { db: string; reading: LogOptions; force?: boolean; log: Logger },
): Promise<ImportReport> {
  const { engine, name } = await openEngine(db, 'Make one with prophet serve.', log);
  try {
    if (engine.state.setup.planning) checkUnchanged(engine.state, { reading }, name, log);
    const forcing = force ? undefined : 'If it is the same business, give --force.';
    return await importHere(engine, db, read, { reading, forcing });
  } catch (error) {
    throw forCommand(error);
  } finally {
    await engine.close();
  }
}
