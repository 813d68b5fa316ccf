// A placeholder rate or a mistyped year must not shape a forecast, so rows that are unlike all the others are left out.
import { formatCount } from '@prophet/core/internal/input';
import { groupByResource, type LoggedRequest } from '../requests';
import { numbersOf } from './numbers';

type Row = Pick<LoggedRequest, 'at' | 'start' | 'end' | 'value' | 'units' | 'resource'>;

/** What is usual is judged on so many rows, evenly spread. Fewer than the least do not show it. */
const ROWS = { most: 600, least: 12, ofResource: 3 };
/** Strays are few: up to this share of the rows, or two. More are a kind of business. */
const FEW = 0.01;
/**
 * A stray passes all but those few by a factor, and by a number of days too. A short hire at a flat fee has a high rate,
 * so its value must be high as well. No real row of the benchmarks' logs is a stray.
 */
const STRAY = { rate: 8, value: 2, units: 50, length: 8, lengthDays: 21, lead: 4, leadDays: 800 };
/** Or it starts more than this many days before all but those few, or after them. */
const APART_DAYS = 300;
const LINES_NAMED = 8;

const fewOf = (count: number) => Math.max(2, Math.floor(FEW * count));
const unitsOf = ({ units = 1 }: Row) => Math.max(units, 1);
const worthOf = (row: Row) => row.value / unitsOf(row);
const lengthOf = ({ start, end }: Row) => end - start;
const rateOf = (row: Row) => worthOf(row) / lengthOf(row);
const leadOf = ({ at, start }: Row) => start - at;

/** The most that a figure is on these rows, but for a few. It is `unknown` where too few are above `least`. */
function mostOf(rows: readonly Row[], of: (row: Row) => number, least = 0, enough = ROWS.least, unknown = Infinity) {
  const stride = Math.ceil(rows.length / ROWS.most);
  const sorted = new Float64Array(Math.ceil(rows.length / stride) || 0)
    .map((_, i) => of(rows[i * stride]))
    .filter((figure) => figure > least)
    .sort();
  return sorted.length < enough ? unknown : sorted[sorted.length - 1 - fewOf(sorted.length)];
}

/** A test of whether a row's value, units or length are absurd, given the `most` that each usually is. */
function outsizeBeside(most: (of: (row: Row) => number) => number, day: number): (row: Row) => boolean {
  const rate = STRAY.rate * most(rateOf);
  const worth = STRAY.value * most(worthOf);
  const units = STRAY.units * most(unitsOf);
  const length = Math.max(STRAY.length * most(lengthOf), STRAY.lengthDays * day);
  return (row) => (rateOf(row) > rate && worthOf(row) > worth) || unitsOf(row) > units || lengthOf(row) > length;
}

/** The rows that are absurd beside all the others, and beside those of their own resource, which may be the one villa. */
export function outsizeAmong<Each extends Row>(rows: readonly Each[], day: number): Set<Each> {
  const suspects = rows.filter(outsizeBeside((of) => mostOf(rows, of), day));
  const byResource = suspects.length > 0 ? groupByResource(rows) : undefined;
  return new Set(
    [...groupByResource(suspects)].flatMap(([resource, own]) =>
      own.filter(outsizeBeside((of) => mostOf(byResource?.get(resource) ?? [], of, 0, ROWS.ofResource, 0), day)),
    ),
  );
}

/** The same for its dates. */
function misdatedAmong(rows: readonly Row[], day: number): (row: Row) => boolean {
  const lead = Math.max(STRAY.lead * mostOf(rows, leadOf, -Infinity), STRAY.leadDays * day);
  const starts = numbersOf(rows, ({ start }) => start).sort();
  const isApart = (i: number) => starts[i + 1] - starts[i] > APART_DAYS * day;
  let first = Math.min(fewOf(rows.length), rows.length >> 2);
  let last = rows.length - 1 - first;
  while (first > 0 && !isApart(first - 1)) first--;
  while (last + 1 < rows.length && !isApart(last)) last++;
  return (row) => leadOf(row) > lead || row.start < starts[first] || row.start > starts[last];
}

/** The rows that are usual, and the strays. */
export function splitStrays<Each extends Row>(rows: readonly Each[], day: number): { usual: Each[]; strays: Each[] } {
  const outsize = outsizeAmong(rows, day);
  const isMisdated = misdatedAmong(rows, day);
  const split = { usual: [] as Each[], strays: [] as Each[] };
  for (const row of rows) (outsize.has(row) || isMisdated(row) ? split.strays : split.usual).push(row);
  return split;
}

export function noteStrays(
  strays: readonly LoggedRequest[],
  fault = 'a value, length or date far from all the others',
): string[] {
  const lines = [...new Set(strays.map(({ line }) => line))].sort((a, b) => a - b);
  if (lines.length === 0) return [];
  const more = lines.length > LINES_NAMED ? ` and ${formatCount(lines.length - LINES_NAMED)} more` : '';
  return [`Rows with ${fault} are left out: line ${lines.slice(0, LINES_NAMED).join(', ')}${more}.`];
}
