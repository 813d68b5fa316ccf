import { withFlags } from '@prophet/forecast/internal/flags';
import type { Command } from 'commander';
import { givenSettings, loadForecast, readerOf, withLog } from '../log-options';
import { jsonOption } from '../options';
import { paragraphs, quoted } from '../reports/format';
import { flagsOf, reportHouse } from '../reports/house';
import { reportWarnings } from '../reports/log';
import { reportReading } from '../reports/reading';
import { oneLine, print, printJson } from '../terminal';

/** The backtest of this reading, with some more flags. */
function backtestCommand(path: string, command: Command, more: readonly string[]): string {
  const typed = command.options.filter(
    (option) => option.long !== '--json' && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  const flags = typed.flatMap((option) => {
    const value = command.getOptionValue(option.attributeName());
    const values: string[] = option.flags.includes('=') ? value : [String(value)];
    return option.required ? values.flatMap((text) => [`${option.long}`, text]) : [`${option.long}`];
  });
  return ['prophet', 'backtest', path, ...more, ...flags].map(quoted).join(' ');
}

async function run(path: string, flags: { json?: boolean }, command: Command): Promise<void> {
  const read = readerOf(path);
  const given = givenSettings(command);
  const log = await read(given);
  const summary = (await loadForecast()).summariseLog(log);
  const { splitLog, suggestHouse } = await import('@prophet/forecast/internal/house');
  const house = given.capacity ? undefined : suggestHouse(log, given);
  const split = house && (await splitLog(read, { log, settings: given }));
  const next = backtestCommand(path, command, house ? flagsOf(house.settings) : []);
  const { columns, roles, status, skipped } = log;
  const [warnings, notes] = [log.warnings, log.notes].map((messages) => messages.map(withFlags));
  const suggested = split
    ? { resourceColumn: split.settings.resourceColumn, ...split.house.settings }
    : house?.settings;
  if (flags.json) return printJson({ warnings, ...summary, columns, roles, status, skipped, notes, suggested, next });
  const bySplit = split && ['--resource-column', split.settings.resourceColumn, ...flagsOf(split.house.settings)];
  print(
    paragraphs(
      reportWarnings(warnings),
      reportReading(path, log, summary),
      split ? reportHouse(split.log, split.house) : house && reportHouse(log, house),
      `If that is right, see what pricing would have earned. Give your real capacity if it differs.\n  ${oneLine(next)}`,
      bySplit && `Or price each by itself, and not as one pool:\n  ${oneLine(backtestCommand(path, command, bySplit))}`,
    ),
  );
}

export function addInspect(program: Command): void {
  withLog(program.command('inspect').description('show how a log is read'))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet inspect examples/bookings.csv
  prophet inspect rides.csv --rate 1/minute --where member=yes`,
    )
    .action(run);
}
