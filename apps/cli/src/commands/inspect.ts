import type { LogSummary } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import type { Command } from 'commander';
import { givenSettings, loadForecast, openLog, withLog } from '../log-options';
import { jsonOption } from '../options';
import { paragraphs, quoted } from '../reports/format';
import { reportWarnings } from '../reports/log';
import { capacityText, reportReading, suggestedCapacity } from '../reports/reading';
import { oneLine, print, printJson } from '../terminal';

/** The backtest of this reading, at the capacity that the log has shown. */
function nextCommand(path: string, command: Command, summary: LogSummary): string {
  const typed = command.options.filter(
    (option) => option.long !== '--json' && command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  const flags = typed.flatMap((option) => {
    const value = command.getOptionValue(option.attributeName());
    const values: string[] = option.flags.includes('=') ? value : [String(value)];
    return option.required ? values.flatMap((text) => [`${option.long}`, text]) : [`${option.long}`];
  });
  const capacity = givenSettings(command).capacity ? [] : ['--capacity', capacityText(suggestedCapacity(summary))];
  return ['prophet', 'backtest', path, ...capacity, ...flags].map(quoted).join(' ');
}

async function run(path: string, flags: { json?: boolean }, command: Command): Promise<void> {
  const log = await openLog(path, command);
  const summary = (await loadForecast()).summariseLog(log);
  const next = nextCommand(path, command, summary);
  const { columns, roles, status, skipped } = log;
  const [warnings, notes] = [log.warnings, log.notes].map((messages) => messages.map(withFlags));
  if (flags.json) return printJson({ warnings, ...summary, columns, roles, status, skipped, notes, next });
  print(
    paragraphs(
      reportWarnings(warnings),
      reportReading(path, log, summary),
      `If that is right, see what pricing would have earned. Give your real capacity if it differs.\n  ${oneLine(next)}`,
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
