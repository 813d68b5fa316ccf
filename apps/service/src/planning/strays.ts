// A mistyped year can pass the limits on a request, or come in an export. One such stay must not shape the forecast.
import type { Row } from '../history';

/** A stray is this many times as long as nearly all the stays, and longer than this many days. */
const LONG = { factor: 10, days: 60 };
/** Or it is one of a few, at most this share, that begin more than this many days before all the others. */
const EARLY = { share: 0.02, days: 300 };

const sorted = (rows: readonly Row[], of: (row: Row) => number) => Float64Array.from(rows, of).sort();

export function straysAmong(rows: readonly Row[], day: number): Set<Row> {
  const lengths = sorted(rows, ({ start, end }) => end - start);
  const longest = Math.max(LONG.factor * lengths[Math.floor(0.95 * (rows.length - 1))], LONG.days * day);
  const starts = sorted(rows, ({ start }) => start);
  let first = Math.min(Math.ceil(EARLY.share * rows.length), rows.length >> 2);
  while (first > 0 && starts[first] - starts[first - 1] <= EARLY.days * day) first--;
  return new Set(rows.filter(({ start, end }) => end - start > longest || start < starts[first]));
}
