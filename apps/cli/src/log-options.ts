import type { Cycle, FitOptions, LogOptions, LogReading } from '@prophet/forecast';
import { nested, overruledBy, parseSettings, type Settings } from '@prophet/forecast/internal/settings';
import { Command, InvalidArgumentError, Option } from 'commander';
import { withPath } from './files/faults';
import { readFile } from './files/read';
import { wholeNumber } from './options';

export type LogFlags = Settings & FitOptions;

/** Only the commands that read logs pay for loading their readers. */
export const loadForecast = () => import('@prophet/forecast');

const TIME_UNITS = ['days', 'hours', 'minutes', 'seconds', 'milliseconds'];
const commaSeparated = (text: string) =>
  text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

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
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give year, week, day or a positive length.');
}

/** A positive length, such as 14 or 2weeks, in days or in the log's own numbers. `other` is what else may be given. */
function readLength(text: string, other = ''): number {
  const [, count, unit] = /^(.*?)\s*(h|hours?|d|days?|w|weeks?)?$/.exec(text.trim()) ?? [];
  const length = Number(count || (unit ? 1 : 0)) * { h: 1 / 24, d: 1, w: 7 }[(unit?.[0] ?? 'd') as 'h' | 'd' | 'w'];
  if (length > 0 && length < Infinity) return length;
  throw new InvalidArgumentError(`Give a number of days such as 14, or a length such as 6h or 2w${other}.`);
}

export const refreshLength = (text: string): number => readLength(text);
export const replanLength = (text: string): number | 'never' =>
  text === 'never' ? text : readLength(text, ', or never');

const withReading = (command: Command): Command =>
  command
    .optionsGroup('Columns, where the guess fails ("" means that there is none):')
    .option('--at-column <name>', 'when a request was made (with none, it is made when it starts)')
    .option('--notice-column <name>', 'or how many days before its start')
    .option('--start-column <name>', 'when it starts')
    .option('--date-columns <y,m,d>', 'or the year, month and day of that', commaSeparated)
    .option('--end-column <name>', 'when it ends')
    .option('--length-columns <a,b>', 'or how long it lasts: the sum of these', commaSeparated)
    .option('--zone-column <name>', 'the zone of its times')
    .option('--value-column <name>', 'what it is worth in all')
    .option('--rate-column <name>', 'or for each night, hour or other unit of its length')
    .option('--units-column <name>', 'how many units it takes')
    .option('--resource-column <name>', 'which pool it uses (default: one pool, named default)')
    .option('--code-column <name>', 'the code that the rows of one booking share')
    .addOption(
      new Option(
        '--repeats <kind>',
        'what rows with one code and the same times are: a unit each, or parts of one stay',
      ).choices(['units', 'parts']),
    )
    .option('--cancelled-at-column <name>', 'when it was cancelled')
    .optionsGroup('Rows and cells:')
    .option('--where <column=value>', 'keep only these rows; also !=, and may be repeated', repeated)
    .option('--cancelled <column=value>', 'these rows were cancelled; also !=, and may be repeated', repeated)
    .option('--served <column=value>', 'these were served, whatever their status says', repeated)
    .option('--blocked <column=value>', "these hold their units and are no sale, such as an owner's stay", repeated)
    .option('--merge <name=a|b>', 'take these resources as one, such as rare room types; may be repeated', repeated)
    .option('--rate <n/unit>', 'a value for a log that has none: 1/minute, 80/night')
    .option('--day-use', 'a row that ends on the day that it starts holds that day')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--time-zone <name>', 'an IANA zone such as Europe/Lisbon, so that summer time is foreseen')
    .addOption(
      new Option('--time-unit <unit>', 'what plain numbers count (default: days, or Unix time)').choices(TIME_UNITS),
    )
    .addOption(new Option('--length-unit <unit>', 'what a length counts').choices(TIME_UNITS))
    .addOption(new Option('--date-order <order>', 'settles dates such as 01/02/2026').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(['point', 'comma']))
    .optionsGroup('Options:');

/** Adds the options that say which requests are forecast. */
export const withWindow = (command: Command, window: string): Command =>
  command
    .option('--from <time>', `the window holds the requests that start from here (default: ${window})`)
    .option('--to <time>', 'and before here; history is what starts before the window');

const withCapacity = (command: Command): Command =>
  command
    .option('--capacity <units>', 'N, or NAME=N,... with a resource column', capacity)
    .option(
      '--upgrades <a<b<c>',
      'each resource may be served by the next, as in "standard<suite"; may be repeated',
      repeated,
    )
    .option(
      '--logged-capacity <units>',
      'the capacity under which the log was made, from which lost requests are estimated, or none if it holds every request (default: --capacity)',
      (text) => (text === 'none' ? text : capacity(text)),
    )
    .option(
      '--cycle <cycle>',
      "year, week, day, or a length in the log's own numbers (default: the longest that fits)",
      cycle,
    )
    .option(
      '--smoothing <steps>',
      'a request stands for others up to this many weeks (in a yearly cycle) or hours away',
      wholeNumber(0),
    );

const READING_OPTIONS = withReading(new Command()).options;
const SETTABLE_OPTIONS = [...withCapacity(new Command()).options, ...READING_OPTIONS];

/** The flags that a settings file may hold. */
export const settable = (): readonly Option[] => SETTABLE_OPTIONS;

const valuesOf = (command: Command, options: readonly Option[]): Settings =>
  Object.fromEntries(options.map((option) => [option.attributeName(), command.getOptionValue(option.attributeName())]));

/** The settings of a command: its flags, and for the rest its file. */
export const givenSettings = (command: Command): Settings => valuesOf(command, settable());

export const logOptionsOf = (command: Command): LogOptions => nested(valuesOf(command, READING_OPTIONS));

function applySettings(command: Command): void {
  const path: string | undefined = command.getOptionValue('settings');
  if (path === undefined) return;
  const { $schema, ...saved } = readFile(path, parseSettings);
  const settings = overruledBy(saved, givenSettings(command));
  for (const [name, value] of Object.entries(settings))
    if (command.getOptionValue(name) === undefined) command.setOptionValueWithSource(name, value, 'config');
}

/** Adds the argument that names a log, and the options that say how to read it. */
export const withLog = (
  command: Command,
  argument = 'past requests (CSV, .xlsx, JSON or iCalendar), or - for standard input',
  name = '<log>',
): Command =>
  withReading(command.argument(name, argument))
    .option('--settings <file>', 'what prophet init wrote; a flag overrules it')
    .hook('preAction', applySettings);

/** Adds the options of a forecast, after those of the log. */
export const withForecast = (command: Command, capacityNeeded = true): Command =>
  withCapacity(command).hook('preAction', () => {
    if (capacityNeeded && command.getOptionValue('capacity') === undefined)
      command.error("error: required option '--capacity <units>' not specified, here or in --settings");
  });

/** Reads the bytes of a log, and puts its path in front of any fault. */
export async function readLogFile(path: string, bytes: Uint8Array, options: LogOptions): Promise<LogReading> {
  const { loadLog } = await loadForecast();
  try {
    return await loadLog(bytes, options);
  } catch (error) {
    throw withPath(path, error);
  }
}

/** A function that reads a log under any settings. Its bytes are fetched once, since they may come from a pipe. */
export function readerOf(path: string): (settings: Settings) => Promise<LogReading> {
  const bytes = readFile(path, (content) => content);
  return (settings) => readLogFile(path, bytes, nested(settings));
}

export const openLog = (path: string, command: Command): Promise<LogReading> =>
  readLogFile(
    path,
    readFile(path, (content) => content),
    logOptionsOf(command),
  );
