import type { Cycle, FitOptions, LogOptions, LogReading } from '@prophet/forecast';
import { CHOICES } from '@prophet/forecast/internal/flags';
import { nested, overruledBy, parseSettings, type Settings } from '@prophet/forecast/internal/settings';
import { Command, InvalidArgumentError, Option } from 'commander';
import { withPath } from './files/faults';
import { readFile } from './files/read';
import { wholeNumber } from './options';

export type LogFlags = Settings & FitOptions;

/** Only the commands that read logs pay for loading their readers. */
export const loadForecast = () => import('@prophet/forecast');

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
    .optionsGroup('Columns, if the guess is wrong (give "" if there is no such column):')
    .option('--at-column <name>', 'when the booking was made (default, if none is found: when it starts)')
    .option('--notice-column <name>', 'the lead time in days, in place of a booking time')
    .option('--start-column <name>', 'when the stay starts')
    .option('--date-columns <y,m,d>', 'the start, if its year, month and day are in three columns', commaSeparated)
    .option('--end-column <name>', 'when the stay ends')
    .option(
      '--length-columns <a,b>',
      'the length of the stay, in place of its end; several are added up',
      commaSeparated,
    )
    .option('--zone-column <name>', 'the time zone of each row')
    .option('--value-column <name>', 'the total price')
    .option('--rate-column <name>', 'the price for each night or hour, in place of a total')
    .option('--units-column <name>', 'how many units, such as rooms, the booking takes')
    .option(
      '--resource-column <name>',
      'the room type, flat or other resource (default: all units form one pool, named default)',
    )
    .option('--code-column <name>', 'the booking code')
    .addOption(
      new Option(
        '--repeats <kind>',
        'whether rows with the same code and times are a unit each, or parts of one stay',
      ).choices(CHOICES.repeats),
    )
    .option('--cancelled-at-column <name>', 'when the booking was cancelled')
    .optionsGroup('Rows and cells:')
    .option('--where <column=value>', 'keep only these rows; also !=, and may be repeated', repeated)
    .option('--cancelled <column=value>', 'these rows were cancelled; also !=, and may be repeated', repeated)
    .option('--served <column=value>', 'these rows were served, whatever their status says', repeated)
    .option('--blocked <column=value>', "these rows occupy units but are not sales, such as an owner's stay", repeated)
    .option('--merge <name=a|b>', 'treat these resources as one, such as rare room types; may be repeated', repeated)
    .option('--rate <n/unit>', 'a price for a log that has none, such as 80/night or 1/minute')
    .option('--day-use', 'let a row that starts and ends on the same date occupy that day')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--time-zone <name>', 'the IANA time zone of the log, such as Europe/Lisbon')
    .addOption(
      new Option(
        '--time-unit <unit>',
        'the unit of times that are plain numbers (default: days, or Unix time)',
      ).choices(CHOICES.timeUnit),
    )
    .addOption(new Option('--length-unit <unit>', 'the unit of the length columns').choices(CHOICES.lengthUnit))
    .addOption(new Option('--date-order <order>', 'how to read dates such as 01/02/2026').choices(CHOICES.dateOrder))
    .addOption(new Option('--decimal <mark>', 'the decimal mark of numbers such as 1,234').choices(CHOICES.decimal))
    .optionsGroup('Options:');

/** Adds the options that say which requests are forecast. */
export const withWindow = (command: Command, window: string): Command =>
  command
    .option('--from <time>', `use the requests that start from this time (default: ${window})`)
    .option('--to <time>', 'and before this time; earlier requests are the history');

const withCapacity = (command: Command): Command =>
  command
    .option('--capacity <units>', 'how many units you have: N, or NAME=N,... for each resource', capacity)
    .option(
      '--upgrades <a<b<c>',
      'each resource may be served by the next, as in "standard<suite"; may be repeated',
      repeated,
    )
    .option(
      '--logged-capacity <units>',
      'the capacity at the time of the log, for estimating turned-away demand; none if the log has every request (default: --capacity)',
      (text) => (text === 'none' ? text : capacity(text)),
    )
    .option(
      '--cycle <cycle>',
      "how often demand repeats: year, week, day, or a length in the log's own numbers (default: the longest that fits)",
      cycle,
    )
    .option(
      '--smoothing <steps>',
      'smooth demand over this many weeks (in a yearly cycle) or hours either way',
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
    .option('--settings <file>', 'a settings file from prophet init; flags overrule it')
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
