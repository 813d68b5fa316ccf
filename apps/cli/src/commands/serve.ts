import { createHash } from 'node:crypto';
import { parse } from 'node:path';
import { ProphetError } from '@prophet/core';
import type { LogSettings } from '@prophet/service';
import { type Command, InvalidArgumentError } from 'commander';
import { readFile } from '../files/read';
import { openLog, replanLength, withForecast, withLog } from '../log-options';
import { wholeNumber } from '../options';
import { notice, oneLine, write } from '../terminal';

type Flags = Partial<LogSettings> & { db?: string; host: string; port: number; replan?: number | 'never' };

const DAY_MS = 86_400_000;
const HOURLY = 1 / 24;

function port(text: string): number {
  if (wholeNumber(0)(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

async function serve(path: string, flags: Flags, command: Command): Promise<void> {
  if (path === '-') throw new ProphetError('invalid', 'serve needs a file, since a restart reads it again.');
  const { openingOfLog, openingOfPolicy, startService } = await import('@prophet/service');
  const { PROPHET_TOKEN: token, PROPHET_DB: usualDb = `${parse(path).name}.prophet.db` } = process.env;
  const { db = usualDb, host, replan = HOURLY, capacity } = flags;
  const bytes = Buffer.from(readFile(path, (content) => content));
  const isPolicy = bytes.includes('"prophet-policy"');
  if (isPolicy === (capacity !== undefined))
    throw new ProphetError(
      'invalid',
      isPolicy
        ? 'A policy has its own capacity. Leave out --capacity.'
        : 'This is not a policy file. If it is a log, give --capacity.',
    );

  const name = isPolicy
    ? (/"checksum"\s*:\s*"(\w+)"/.exec(bytes.toString('latin1'))?.[1] ?? '')
    : createHash('sha256').update(bytes).digest('hex');
  async function read() {
    if (capacity === undefined) return readFile(path, (content) => openingOfPolicy(Buffer.from(content).toString()));
    const log = await openLog(path, command);
    for (const warning of log.warnings) notice(`Warning: ${oneLine(warning)}`);
    return openingOfLog(name, log, { ...flags, capacity });
  }
  const service = await startService(
    { name, capacity, read },
    {
      ...{ db, host, port: flags.port, token },
      everyMs: replan === 'never' ? undefined : replan * DAY_MS,
      program: new URL('planner.js', import.meta.url),
      tell: (message) => notice(`note: ${oneLine(message)}`),
    },
  );
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.once(signal, () => service.stop().then(() => process.exit(0)));
  await write(`${service.url}\n`);
}

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('answer over HTTP from a log or a policy, and keep the bookings in a database');
  withForecast(withLog(command), false)
    .option('--db <where>', 'an SQLite file, or postgres://... (default: PROPHET_DB, or else NAME.prophet.db here)')
    .option('--host <address>', 'any other needs PROPHET_TOKEN in the environment', '127.0.0.1')
    .option('--port <number>', '0 takes any that is free', port, 8080)
    .option('--replan <length>', 'the time between plans, such as 6h, or never (default: 1h)', replanLength)
    .option('--now <time>', 'where a new database starts (default: the end of the last day of bookings)')
    .option('--to <time>', 'plans look up to here (default: up to a year ahead)')
    .addHelpText(
      'after',
      `
In place of a log and its capacity, it takes a policy file, and then makes no new plans. /openapi.json lists the routes.

Examples:
  prophet serve examples/guesthouse.csv --capacity 8
  prophet serve policy.json --db postgres://prophet@localhost/prophet --port 9000`,
    )
    .action(serve);
}
