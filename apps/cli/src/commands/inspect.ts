import { choices, formatCount, show, writeTime } from '@prophet/core/internal/input';
import type { LoggedRequest, LogReading, LogSummary } from '@prophet/forecast';
import type { Command } from 'commander';
import { loadForecast, openLog, readOptions, withLog } from '../log-options';
import { jsonOption } from '../options';
import { amounts, count, paragraphs, table } from '../reports/format';
import { reportSkipped, reportWarnings } from '../reports/log';
import { oneLine, print, printJson } from '../terminal';

/** Enough to check a reading by eye, without filling the screen. */
const SHOWN = { requests: 5, statuses: 12, resources: 12 };

/** A word that a POSIX shell reads as it is. */
const quoted = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** The backtest of this reading, at the capacity that the log has shown. */
function nextCommand(path: string, command: Command, { peaks }: LogSummary): string {
  const flags = readOptions(command).flatMap((option) => {
    const value = command.getOptionValue(option.attributeName());
    const values: string[] = option.flags.includes('=') ? value : [String(value)];
    return option.required ? values.flatMap((text) => [`${option.long}`, text]) : [`${option.long}`];
  });
  const each = Object.entries(peaks).map(([name, peak]) => `${name}=${Math.max(peak, 1)}`);
  const capacity =
    each.length > 1 && each.length <= SHOWN.resources
      ? each.join()
      : String(Object.values(peaks).reduce((a, b) => Math.max(a, b), 1));
  return ['prophet', 'backtest', path, '--capacity', capacity, ...flags].map(quoted).join(' ');
}

function reportColumns({ roles }: LogReading): string {
  const rows = roles.map(({ role, columns, rivals, option }) => [
    role,
    columns.length > 0 ? columns.map(show).join(', ') : 'none',
    option,
    rivals.length > 0 ? choices(rivals) : '',
  ]);
  return table('llll', [['role', 'column', 'to change it', 'rivals'], ...rows]);
}

function reportFirst(log: LogReading, typical: number): string {
  const amount = amounts(typical);
  const row = ({ line, at, start, end, units = 1, value, resource, offset, ...fate }: LoggedRequest) => {
    const time = (moment: number) => String(writeTime(moment, log.times, offset));
    const cancelled = `cancelled${fate.cancelledAt === undefined ? '' : ` ${time(fate.cancelledAt)}`}`;
    const status = fate.cancelled ? cancelled : fate.refused ? 'refused' : '';
    return [`${line}`, time(at), time(start), time(end), `${units}`, amount(value), resource, status];
  };
  const header = ['line', 'made', 'start', 'end', 'units', 'value', 'resource', ''];
  return `The first requests\n${table('rlllrrll', [header, ...log.requests.slice(0, SHOWN.requests).map(row)])}`;
}

function reportStatus({ status }: LogReading): string | undefined {
  if (!status) return undefined;
  const rows = status.values
    .slice(0, SHOWN.statuses)
    .map(({ value, rows: many, cancelled }) => [show(value), formatCount(many), cancelled ? 'cancelled' : '']);
  const hidden = status.values.length - rows.length;
  return `The values of ${show(status.column)} (--cancelled and --where change their meaning)\n${table('lrl', rows)}${hidden > 0 ? `\n  and ${count(hidden, 'other')}` : ''}`;
}

function reportTotals(log: LogReading, { requests, units, value, cancelled, starts, peaks }: LogSummary): string {
  const most = Object.entries(peaks)
    .slice(0, SHOWN.resources)
    .map(([name, peak]) => `${formatCount(peak)}${log.columns.resource ? ` of ${show(name)}` : ''}`);
  return [
    'Totals',
    `  ${count(requests, 'request')} for ${count(units, 'unit')}, worth ${amounts(value)(value)}${cancelled > 0 ? `, and ${formatCount(cancelled)} more that were cancelled` : ''}`,
    `  They start from ${starts.from} to ${starts.to}.`,
    `  The most units ever held at once: ${most.join(', ')}${Object.keys(peaks).length > most.length ? ', ...' : ''}`,
    ...reportSkipped(log),
    ...log.notes.map((note) => `  ${note}`),
  ].join('\n');
}

async function run(path: string, flags: { json?: boolean }, command: Command): Promise<void> {
  const log = await openLog(path, command);
  const summary = (await loadForecast()).summariseLog(log);
  const next = nextCommand(path, command, summary);
  const { warnings, columns, roles, status, skipped, notes } = log;
  if (flags.json) return printJson({ warnings, ...summary, columns, roles, status, skipped, notes, next });
  print(
    paragraphs(
      reportWarnings(warnings),
      `${oneLine(path)}\n${reportColumns(log)}`,
      reportFirst(log, summary.value / Math.max(summary.requests, 1)),
      reportStatus(log),
      reportTotals(log, summary),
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
