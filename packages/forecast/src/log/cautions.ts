// What a log may say, outside the columns that are read, that changes the meaning of its rows.
import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import type { Row } from './sources/csv';

const CANCELLED = /cancel|no.?show|refund|storn|annul/i;

export function cautions(rows: readonly Row[], header: readonly string[], resources: readonly string[]): string[] {
  const notes: string[] = [];
  header.forEach((name, column) => {
    if (/^\W*(?:currency|ccy)(?:.?code)?\W*$/i.test(name)) {
      const currencies = [...new Set(rows.map(({ cells }) => cells[column]?.toUpperCase()).filter(Boolean))];
      if (currencies.length > 1)
        throw invalid(
          `column ${show(name)}`,
          `the rows are in different currencies (${choices(currencies)}). Convert them to one, and remove this column.`,
        );
    }
    const marked = /status|state/i.test(name) ? CANCELLED : CANCELLED.test(name) ? /^(?:1|y|yes|true)$/i : undefined;
    const cancelled = marked ? rows.filter(({ cells }) => marked.test(cells[column] ?? '')).length : 0;
    if (cancelled > 0)
      notes.push(
        `Rows that ${show(name)} marks as cancelled count as requests: ${formatCount(cancelled)}. Remove them if they paid nothing.`,
      );
  });
  const spellings = new Map<string, string>();
  for (const name of new Set(resources)) {
    const other = spellings.get(name.toLowerCase());
    if (other) notes.push(`${show(other)} and ${show(name)} are different resources, each with its own capacity.`);
    spellings.set(name.toLowerCase(), name);
  }
  return notes;
}
