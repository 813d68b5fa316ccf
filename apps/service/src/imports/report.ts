import { choices, formatCount } from '@prophet/core/internal/input';
import type { ImportReport } from './apply';
import type { Skipped } from './rows';

/** Some numbers in order, as "2, 5 to 9". */
export function inRanges(lines: readonly number[]): string {
  const ranges: number[][] = [];
  for (const line of lines) {
    const last = ranges.at(-1);
    if (last && line <= last[1] + 1) last[1] = line;
    else ranges.push([line, line]);
  }
  const list = ranges.map(([first, last]) => (first === last ? first : `${first} to ${last}`)).join(', ');
  return `${lines.length === 1 ? 'line' : 'lines'} ${list}`;
}

/** A sentence for each reason, which names every line. */
export function describeRows({
  skipped,
  unvalued,
}: {
  skipped: readonly Skipped[];
  unvalued: readonly number[];
}): string[] {
  const byReason = new Map<string, number[]>();
  for (const { line, reason } of skipped) {
    const lines = byReason.get(reason) ?? [];
    lines.push(line);
    byReason.set(reason, lines);
  }
  return [
    ...Array.from(byReason, ([reason, lines]) => `Skipped, and holding nothing: ${inRanges(lines)} (${reason}).`),
    ...(unvalued.length > 0
      ? [`Held with a value of 0, as blocks or for lack of a usable one: ${inRanges(unvalued)}.`]
      : []),
  ];
}

/** An import in words: what it did, and what its owner should look at. */
export function describeImport(report: ImportReport): { summary: string; warnings: string[] } {
  const { rows, added, changed, unchanged, missing, moved, outdated, overbooked } = report;
  const listing = (what: string, ids: readonly string[]) =>
    ids.length > 0 ? [`${what}: ${formatCount(ids.length)} (${choices(ids)}).`] : [];
  const [all, ...counts] = [rows, added, changed, unchanged].map(formatCount);
  return {
    summary: `Imported ${all} rows: ${counts[0]} new, ${counts[1]} changed and ${counts[2]} the same as before.${listing(' Moved', moved).join('')}`,
    warnings: [
      ...report.warnings,
      ...describeRows(report),
      ...listing('Bookings that pass the capacity', overbooked),
      ...listing(
        'Rows that differ from a change made through the routes, which stands unless PUT replaces it',
        outdated,
      ),
      ...listing('Coming bookings that an earlier export had and this one lacks, which stay booked', missing),
    ],
  };
}
