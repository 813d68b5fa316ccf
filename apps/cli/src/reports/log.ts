import { formatCount, show } from '@prophet/core/internal/input';
import type { Forecast, Log, LogReading } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import { oneLine } from '../terminal';
import { count, paragraphs } from './format';

/** More lines help to find the faults in a log, and bury the rest of the report. */
const LINES_SHOWN = 8;

export function reportSkipped({ skipped }: Log): string[] {
  const byReason = new Map<string, Log['skipped'][number][]>();
  for (const row of skipped) {
    const [reason] = row.reason.split(':');
    if (!byReason.get(reason)?.push(row)) byReason.set(reason, [row]);
  }
  return [...byReason].map(([reason, rows]) => {
    const lines = rows
      .slice(0, LINES_SHOWN)
      .map(({ line, reason: full }) => `${line}${full.slice(reason.length).replace(/^: (.*)/, ' ($1)')}`);
    return `  Skipped ${count(rows.length, 'row')}, ${reason}: line ${lines.join(', ')}${rows.length > LINES_SHOWN ? ', ...' : ''}`;
  });
}

/** What would make a result absurd. It comes before all else. */
export const reportWarnings = (warnings: readonly string[]): string =>
  warnings.map((warning) => `Warning: ${oneLine(withFlags(warning))}`).join('\n');

/** How the log was read, and what was chosen for its forecast. Only warnings come before the `lead`. */
export function reportLog(path: string, log: LogReading, forecast: Forecast, lead?: string): string {
  const { from, to, cycle, cycles, smoothing, history, expected } = forecast;
  const columns = Object.entries(log.columns).map(([role, name]) => `${role} ${show(name)}`);
  const smoothed =
    smoothing > 0 ? `, smoothed over up to ${count(smoothing, cycle === 'year' ? 'week' : 'hour')} either way` : '';
  const cancelled = log.requests.filter((request) => request.cancelled).length;
  const reading = [
    `${oneLine(path)}: ${count(log.requests.length, 'request')}${cancelled > 0 ? `, of which ${formatCount(cancelled)} were cancelled` : ''}`,
    `  Columns: ${columns.join(', ')}${log.columns.at ? '' : '; a request is made when it starts'}`,
    ...reportSkipped(log),
    ...log.notes.map((note) => `  ${withFlags(note)}`),
    '',
    `Window: the requests that start from ${from} until ${to}`,
    `  Cycle: ${cycle}, from the latest ${count(cycles, 'cycle')}${smoothed}`,
    `  History: ${count(history, 'request')}. The forecast expects ${formatCount(expected)} in the window.`,
    ...forecast.notes.map((note) => `  ${withFlags(note)}`),
  ];
  return paragraphs(reportWarnings([...log.warnings, ...(forecast.warnings ?? [])]), lead, reading.join('\n'));
}

export function logAsJson(
  { columns, skipped, notes, warnings }: LogReading,
  { problem: _, notes: more, warnings: further = [], ...forecast }: Forecast,
): object {
  return {
    warnings: [...warnings, ...further].map(withFlags),
    columns,
    skipped,
    forecast,
    notes: [...notes, ...more].map(withFlags),
  };
}
