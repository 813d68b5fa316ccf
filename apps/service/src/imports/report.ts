import { choices, formatCount } from '@prophet/core/internal/input';
import type { ImportReport } from './apply';
import { describeRows } from './rows';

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
