import { type Cycle, type DateOrder, type Decimal, type FitOptions, type Log, readLog } from '@prophet/forecast';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readFile } from './files/read';
import { wholeNumber } from './options';

export interface LogFlags extends FitOptions {
  atColumn?: string;
  startColumn?: string;
  endColumn?: string;
  valueColumn?: string;
  resourceColumn?: string;
  dateOrder?: DateOrder;
  decimal?: Decimal;
}

function capacity(text: string): FitOptions['capacity'] {
  if (!text.includes('=')) return wholeNumber(1)(text);
  // A name may hold a comma, so the list is cut after each number.
  const entries = text.split(/(?<==\s*\d+\s*),/).map((part) => {
    const at = part.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('Give N, or NAME=N,NAME=N with a resource column.');
    return [part.slice(0, at).trim(), wholeNumber(1)(part.slice(at + 1))] as const;
  });
  if (new Map(entries).size < entries.length) throw new InvalidArgumentError('Name each resource once.');
  return Object.fromEntries(entries);
}

function cycle(text: string): Cycle {
  if (text === 'year' || text === 'week' || text === 'day') return text;
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give year, week, day or a positive length.');
}

/** Adds the argument and the options that `fit` and `backtest` share. */
export const withLog = (command: Command, window: string): Command =>
  command
    .argument('<log>', 'past requests (CSV), or - for standard input')
    .requiredOption('--capacity <units>', 'N, or NAME=N,... with a resource column', capacity)
    .option('--from <time>', `the window holds the requests that start from here (default: ${window})`)
    .option('--to <time>', 'and before here; history is what starts before the window')
    .option(
      '--cycle <cycle>',
      "year, week, day, or a length in the log's own numbers (default: the longest that fits)",
      cycle,
    )
    .option(
      '--smoothing <steps>',
      'spread each request this many weeks (in a yearly cycle) or hours either way',
      wholeNumber(0),
    )
    .option('--at-column <name>', 'when a request was made (with none, it is made when it starts)')
    .option('--start-column <name>', 'when it starts')
    .option('--end-column <name>', 'when it ends')
    .option('--value-column <name>', 'what it is worth in all (these four are found by their usual names)')
    .option('--resource-column <name>', 'which pool it uses (default: one pool, named default)')
    .addOption(
      new Option('--time-unit <unit>', 'what plain numbers count (default: days, or Unix time)').choices([
        'days',
        'hours',
        'minutes',
        'seconds',
        'milliseconds',
      ]),
    )
    .addOption(new Option('--date-order <order>', 'settles dates such as 01/02/2026').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(['point', 'comma']));

export function openLog(path: string, flags: LogFlags): Log {
  const {
    atColumn: at,
    startColumn: start,
    endColumn: end,
    valueColumn: value,
    resourceColumn: resource,
    dateOrder,
    decimal,
  } = flags;
  return readFile(path, (bytes) =>
    readLog(bytes, { columns: { at, start, end, value, resource }, dateOrder, decimal }),
  );
}
