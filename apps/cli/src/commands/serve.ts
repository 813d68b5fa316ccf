import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { ProphetError } from '@prophet/core';
import type { Settings, Source } from '@prophet/service';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { inFile } from '../files/faults';
import { readFile } from '../files/read';
import { logOptionsOf, readLogFile, replanLength, withForecast, withLog } from '../log-options';
import { wholeNumber } from '../options';
import { logLine, write } from '../terminal';

type Rates = NonNullable<Settings['lowestRates']>;

interface Flags extends Omit<Settings, 'reading' | 'lowestRates'> {
  db?: string;
  host: string;
  port: number;
  replan?: number | 'never';
  lowestRate?: Rates;
}

const DAY_MS = 86_400_000;
const HOURLY = 1 / 24;

function port(text: string): number {
  if (wholeNumber(0)(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

/** Adds a rate such as `60/night` or `suite=90/night` to the earlier ones. One that names its resource comes first. */
function lowestRate(text: string, earlier: Rates = []): Rates {
  if (text === 'none') return [];
  const [, resource, amount, per] =
    /^(?:(.+)=)?\s*(\d{1,15}(?:\.\d+)?)\s*\/\s*(night|day|hour|minute)$/.exec(text) ?? [];
  if (!per) throw new InvalidArgumentError('Give a price and its length, such as 60/night, 4/hour or suite=90/night.');
  const rate = { resource: resource?.trim(), amount: Number(amount), per: per as Rates[number]['per'] };
  const others = earlier.filter((other) => other.resource !== rate.resource);
  return resource ? [rate, ...others] : [...others, rate];
}

function sourceOf(path: string | undefined): Source {
  if (path === undefined) return { kind: 'none' };
  let bytes: Buffer;
  try {
    bytes = readFile(path, (content) => content);
  } catch (error) {
    if (existsSync(path)) throw error;
    return { kind: 'missing', error: error as Error };
  }
  if (!bytes.includes('"prophet-policy"')) {
    const name = createHash('sha256').update(bytes).digest('hex');
    return { kind: 'log', name, read: (options) => readLogFile(path, bytes, options) };
  }
  const name = /"checksum"\s*:\s*"(\w+)"/.exec(bytes.toString('latin1'))?.[1] ?? '';
  return { kind: 'policy', name, read: (open) => inFile(path, () => open(bytes.toString())) };
}

async function serve(path: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { PROPHET_TOKEN: token, PROPHET_DB: usualDb } = process.env;
  const named = path === undefined || path === '-' ? undefined : `${parse(path).name}.prophet.db`;
  const { db = usualDb ?? named, host, replan = HOURLY, lowestRate: lowestRates } = flags;
  if (db === undefined) throw new ProphetError('invalid', 'Give a log or a policy file, or name a database with --db.');
  const { startService } = await import('@prophet/service');
  const service = await startService(
    sourceOf(path),
    { ...flags, lowestRates, reading: logOptionsOf(command) },
    {
      db,
      host,
      port: flags.port,
      token,
      everyMs: replan === 'never' ? undefined : replan * DAY_MS,
      program: new URL('planner.js', import.meta.url),
      page: new URL('page/', import.meta.url),
      log: logLine,
    },
  );
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      logLine('info', `Stopping, on ${signal}.`);
      service.stop().then(() => process.exit(0));
    });
  }
  logLine('info', `Listening on ${service.url}`);
  await write(`${service.url}\n`);
}

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('answer over HTTP from a log or a policy, and keep the bookings in a database');
  withForecast(
    withLog(command, 'an export of your bookings, or a policy file; with none, it goes by the database', '[log]'),
    false,
  )
    .option('--db <where>', 'an SQLite file, or postgres://... (default: PROPHET_DB, or else NAME.prophet.db here)')
    .option('--host <address>', 'any other needs PROPHET_TOKEN in the environment', '127.0.0.1')
    .option('--port <number>', '0 takes any that is free', port, 8080)
    .option('--replan <length>', 'the time between plans, such as 6h, or never (default: 1h)', replanLength)
    .addOption(
      new Option(
        '--clock <kind>',
        'live keeps to the time on the wall, and replay to the "at" of requests (default: live if the log ends within 31 days of today)',
      ).choices(['live', 'replay']),
    )
    .option('--now <time>', 'where a replay starts (default: the end of the last day of bookings)')
    .option('--to <time>', 'plans look up to here, or none (default: up to a year ahead)')
    .option(
      '--lowest-rate <n/unit>',
      'no price is below this, such as 60/night; also NAME=60/night, repeated, or none',
      lowestRate,
    )
    .addHelpText(
      'after',
      `
The database remembers the options, and a newer export is merged into it. With a policy file, no new plans are made.
/openapi.json lists the routes.

Examples:
  prophet serve examples/guesthouse.csv --capacity 8
  prophet serve --db guesthouse.prophet.db --lowest-rate 60/night
  prophet serve --capacity 8 --db new.db --time-zone Europe/Lisbon
  prophet serve policy.json --db postgres://prophet@localhost/prophet --port 9000`,
    )
    .action(serve);
}
