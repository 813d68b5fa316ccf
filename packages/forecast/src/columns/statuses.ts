// Asks about the words of a status that are not understood.
import { formatCount, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { once } from '../table/settle';
import { isFailure, isPlainlyServed, isServed, outcomeOf } from '../table/status';
import { fold, reads, says, saysOnly } from '../table/words';
import type { Choice } from './choice';
import { parseConditions } from './conditions';
import { quantile } from './evidence';
import { timesOf } from './moment';
import { type Profile, share } from './profile';
import type { When } from './when';

/** A column with more values than these is free text, in which "cancelled" may be about anything. */
export const MOST_STATUSES = 20;
/** A column with more values than these would bring too many questions. */
const MOST_DOUBTED = 10;

export const valuesOf = ({ filled }: Profile) => [...new Set(filled)].slice(0, 200);
export const marksAny = (column: Profile) => valuesOf(column).some((value) => outcomeOf(value) !== undefined);
export const namesStatus = ({ words }: Profile) =>
  reads(words, ['status'], ['booking', 'stay', 'job', 'cancel', 'code']);
export const isOfMoney = ({ words }: Profile) => says(words, 'paid', 'deposit', 'extra');

const unnamedTexts = (choice: Choice) =>
  choice.examinable.filter(({ words, kind }) => kind === 'text' && saysOnly(words, ['unknown', 'booking']));

/** What the reading has made of the outcomes so far. */
interface Found {
  readonly statuses: readonly Profile[];
  /** Whether a flag or a time says which rows were cancelled. */
  readonly hasOtherMarks: boolean;
  /** For each sampled row, whether it is known to be cancelled, refused or a block. */
  readonly settled: readonly boolean[];
  /** The column of values or rates. */
  readonly priced?: Profile;
}

/** For each sampled row, whether an option says what became of it, or asks for it by its value in a column. */
function answeredRows({ options, header, sample }: Choice, column: Profile): boolean[] {
  const marks = (['served', 'cancelled', 'blocked'] as const).flatMap((by) => parseConditions(options[by], header, by));
  const wanted = parseConditions(options.where, header, 'where').filter(
    ({ equal, position }) => equal && position === column.position,
  );
  const conditions = [...marks, ...wanted];
  return sample.map((row) => conditions.some(({ position, test }) => test(row[position])));
}

/** The values of a column with their rows that are not settled, the commonest first. */
const groupsOf = (column: Profile, settled: readonly boolean[]) =>
  valuesOf(column)
    .map((value) => ({
      value,
      rows: [...column.cells.keys()].filter((row) => column.cells[row] === value && !settled[row]),
    }))
    .sort((a, b) => b.rows.length - a.rows.length);

/** Warns of the values of a status that are not known, or of a text that comes with no value, whatever its header. */
function doubtWords(
  choice: Choice,
  when: When,
  { statuses, settled, priced }: Found,
  unnamed: readonly Profile[],
): void {
  const starts = when.start ? timesOf(choice, when.start) : [];
  const late = quantile(starts, 0.6);
  const isJob = choice.columns.some(({ words }) => says(words, 'job', 'processors'));
  const isWorthless = (row: number) => priced !== undefined && !(priced.numbers[row] > 0);
  // With no status, a column that mostly says "Confirmed" is one, whatever its header.
  const saysSo = ({ cells, distinct }: Profile) =>
    distinct <= MOST_DOUBTED && share(cells, once(isPlainlyServed)) >= 0.5;
  const shown = statuses.length > 0 ? [] : unnamed.filter(saysSo);
  const named = [...statuses, ...choice.free.filter(namesStatus), ...shown].filter((column) => !isOfMoney(column));
  for (const column of new Set([...named, ...unnamed])) {
    const { name, cells, distinct } = column;
    // "State" may be a part of an address.
    if (distinct > MOST_DOUBTED || (fold(name) === 'state' && !marksAny(column) && !valuesOf(column).some(isServed)))
      continue;
    const answered = answeredRows(choice, column);
    const groups = groupsOf(column, settled);
    // The commonest value is that of the bookings that went well.
    const usual = groups.find(({ value }) => isServed(value)) ?? groups[0];
    for (const group of groups.filter((other) => other !== usual)) {
      const { value } = group;
      const rows = group.rows.filter((row) => !answered[row]);
      if (rows.length === 0 || isServed(value) || (isJob && isFailure(value))) continue;
      const isUpcoming = rows.length >= 4 && rows.every((row) => starts[row] >= late);
      const hasNoValue =
        rows.length >= Math.max(3, 0.02 * cells.length) &&
        share(rows, isWorthless) >= 0.9 &&
        share(usual.rows, isWorthless) <= 0.1;
      if (!hasNoValue && (isUpcoming || !named.includes(column))) continue;
      const condition = `${name}=${value}`;
      const sign = hasNoValue ? ', though they have no value' : '';
      choice.doubt(
        `${show(value)} in ${show(name)} is not understood, so its rows (${formatCount(Math.ceil((100 * rows.length) / cells.length))}%) were taken as served${sign}. Give ${option('cancelled', condition)} if they were not, or ${option('served', condition)}.`,
        { served: [condition] },
      );
    }
  }
}

/** In an unknown language a status looks like any text with a few values, of which one is on most rows. */
function doubtUnmarked(choice: Choice, { settled }: Found, unnamed: readonly Profile[]): void {
  const conditions = unnamed.flatMap((column) => {
    const { name, cells, distinct, fullness } = column;
    if (distinct > 4) return [];
    const groups = groupsOf(column, settled);
    const shareOf = ({ rows }: (typeof groups)[number]) => rows.length / cells.length;
    // The usual value may be an empty cell.
    if (Math.max(shareOf(groups[0]), 1 - fullness) < 0.55) return [];
    const rare = groups.filter((group) => shareOf(group) >= 0.02 && shareOf(group) <= 0.45);
    const answered = answeredRows(choice, column);
    return rare.some(({ rows }) => rows.every((row) => answered[row]))
      ? []
      : rare.map(({ value }) => `${name}=${value}`);
  });
  if (conditions.length === 0) return;
  const cures = conditions.slice(0, 4).map((condition) => option('cancelled', condition));
  choice.doubt(
    `No status was understood, so every row was taken as served. If some were cancelled, give ${cures.join(' or ')}. If none was, give ${option('cancelled', '')}.`,
    { served: conditions },
  );
}

/** Asks about particular words where it can, and otherwise about any text that looks like a status. */
export function doubtStatuses(choice: Choice, when: When, found: Found): void {
  const unnamed = unnamedTexts(choice);
  const earlier = choice.warnings.length;
  doubtWords(choice, when, found, unnamed);
  const isMarked = found.statuses.length > 0 || found.hasOtherMarks || Boolean(choice.options.cancelled?.length);
  if (!isMarked && !when.isUnderstood && choice.warnings.length === earlier) doubtUnmarked(choice, found, unnamed);
}
