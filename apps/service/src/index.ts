// The service behind `prophet serve`. It is part of that command, and not a library.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { invalid } from '@prophet/core/internal/input';
import { serverOf } from './http';
import { isLoopback } from './http/guard';
import { openEngine, type Source } from './open';
import { Planner } from './planner';
import { messageOf } from './refusal';

export { awaitOrder } from './plan';
export { type LogSettings, openingOfLog, openingOfPolicy } from './sources';

export interface ServiceOptions {
  readonly db: string;
  readonly host: string;
  readonly port: number;
  readonly token?: string;
  /** The time between plans. Without it, they are made only on request. */
  readonly everyMs?: number;
  /** A script that calls `awaitOrder`. */
  readonly program: URL;
  tell(message: string): void;
}

/** How long a stopping service waits for requests that are still being sent. */
const GRACE_MS = 10_000;

export async function startService(
  source: Source,
  options: ServiceOptions,
): Promise<{ url: string; stop(): Promise<void> }> {
  const { db, host, port, token, program, tell } = options;
  if (!token && !isLoopback(host))
    throw invalid(
      '--host',
      'an address other than the loopback needs a token. Set PROPHET_TOKEN to a long random text.',
    );
  const engine = await openEngine(db, source, program, tell);
  const planner = new Planner(engine, options);
  const server = serverOf(engine, planner, token, tell);

  async function stop(): Promise<void> {
    planner.stop();
    const timer = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await new Promise((resolve) => server.close(resolve));
    clearTimeout(timer);
    await engine.close();
  }

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await stop();
    throw invalid('--port', `cannot listen there (${messageOf(error)}). Choose another, or 0 for any that is free.`);
  }
  const { address, port: taken } = server.address() as AddressInfo;
  return { url: `http://${address.includes(':') ? `[${address}]` : address}:${taken}`, stop };
}
