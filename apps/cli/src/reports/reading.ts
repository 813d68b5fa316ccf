// How a log was read, for someone who is to check it.
import { choices, formatCount, show, writeTime } from '@prophet/core/internal/input';
import type { LoggedRequest, LogReading, LogSummary } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import { oneLine } from '../terminal';
import { amounts, count, paragraphs, table } from './format';
import { reportSkipped } from './log';

/** Enough to check a reading by eye, without filling the screen. */
const SHOWN = { requests: 5, statuses: 12, resources: 12 };

function reportColumns({ roles }: LogReading): string {
  const rows = roles.map(({ role, columns, rivals, option, reason = '' }) => [
    role,
    columns.length > 0 ? columns.map(show).join(', ') : 'none',
    reason,
    option,
    rivals.length > 0 ? choices(rivals) : '',
  ]);
  return table('lllll', [['role', 'column', 'why', 'to change it', 'other candidates'], ...rows]);
}

function reportFirst(log: LogReading, typical: number): string {
  const amount = amounts(typical);
  const row = ({ line, at, start, end, units = 1, value, resource, offset, ...fate }: LoggedRequest) => {
    const time = (moment: number) => String(writeTime(moment, log.times, offset));
    const cancelled = `cancelled${fate.cancelledAt === undefined ? '' : ` ${time(fate.cancelledAt)}`}`;
    const status = fate.cancelled ? cancelled : fate.refused ? 'refused' : '';
    return [`${line}`, time(at), time(start), time(end), `${units}`, amount(value), resource, status];
  };
  const header = ['line', 'booked', 'start', 'end', 'units', 'value', 'resource', ''];
  return `The first requests\n${table('rlllrrll', [header, ...log.requests.slice(0, SHOWN.requests).map(row)])}`;
}

function reportStatus({ status }: LogReading): string | undefined {
  if (!status) return undefined;
  const rows = status.values
    .slice(0, SHOWN.statuses)
    .map(({ value, rows: many, cancelled }) => [show(value), formatCount(many), cancelled ? 'cancelled' : '']);
  const hidden = status.values.length - rows.length;
  return `The values of ${show(status.column)} (--cancelled, --served, --blocked and --where change their meaning)\n${table('lrl', rows)}${hidden > 0 ? `\n  and ${count(hidden, 'other')}` : ''}`;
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
    ...log.notes.map((note) => `  ${withFlags(note)}`),
  ].join('\n');
}

export const reportReading = (path: string, log: LogReading, summary: LogSummary): string =>
  paragraphs(
    `${oneLine(path)}\n${reportColumns(log)}`,
    reportFirst(log, summary.value / Math.max(summary.requests, 1)),
    reportStatus(log),
    reportTotals(log, summary),
  );
