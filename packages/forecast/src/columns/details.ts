// Chooses the columns that describe a request: its kind, its currency and day use. It also notices single units.
import { formatCount, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { isDayUse } from '../table/status';
import type { Meaning } from '../table/vocabulary';
import { placeIn, reads, says, without } from '../table/words';
import type { Choice } from './choice';
import { timesOf } from './moment';
import type { Profile } from './profile';
import { preferring } from './rules';
import type { When } from './when';

export interface Details {
  readonly segment: readonly Profile[];
  readonly currency: readonly Profile[];
  /** A column that says which rows are for the day, and not for a night. */
  readonly dayUse?: Profile;
}

/** More kinds than these are too many to learn anything about each. */
const MOST_SEGMENTS = 30;

function chooseSegment(choice: Choice): Profile[] {
  const best = (heads: Meaning[], beside: Meaning) =>
    preferring(
      choice.free.filter(
        (column) =>
          reads(column.words, heads, ['kind', 'code', 'booking', beside]) &&
          column.kind === 'text' &&
          column.distinct <= MOST_SEGMENTS,
      ),
      ({ words }) => placeIn(words, heads),
      ({ words }) => says(words, 'unknown'),
    ).slice(0, 1);
  const segment = [...best(['segment', 'channel'], 'unknown'), ...best(['deposit', 'policy'], 'cancel')];
  if (segment.length > 0) choice.take('segment', undefined, segment, 'its header names a kind of booking');
  return segment;
}

function chooseDayUse(choice: Choice): Profile | undefined {
  const rule = {
    why: 'some of its cells say so',
    test: (column: Profile) => column.filled.some(isDayUse) && column.distinct <= MOST_SEGMENTS,
  };
  const name = choice.options.dayUse === undefined ? undefined : '';
  return choice.pick('dayUse', 'dayUse', name, [rule], ({ words }) => !says(words, 'kind'));
}

/** `priced` is the column of values or rates, if there is one. */
export function chooseDetails(choice: Choice, priced: Profile | undefined): Details {
  const ofValue = ({ words }: Profile) =>
    says(words, 'currency') &&
    [...without(words, 'currency', 'code').said].every((word) => priced?.words.said.has(word));
  const currency = priced ? choice.free.filter((column) => ofValue(column) && column.kind !== 'number') : [];
  return { segment: chooseSegment(choice), currency, dayUse: chooseDayUse(choice) };
}

/** How many stays begin before the one before them under the same label has ended. */
function overlaps(
  stays: readonly { row: number; start: number; end: number }[],
  labelOf: (row: number) => string,
): number {
  const ends = new Map<string, number>();
  return stays.filter(({ row, start, end }) => {
    const last = ends.get(labelOf(row)) ?? -Infinity;
    ends.set(labelOf(row), Math.max(last, end));
    return start < last;
  }).length;
}

/**
 * Names a column of a few repeated texts under which stays hardly overlap, such as flats. A sample of a large file has
 * few overlaps under any label, so they are compared with those under the labels of other rows.
 */
export function noteSingleUnits(choice: Choice, { start, end }: When, isServed: (row: number) => boolean): void {
  if (!start || !end || choice.options.columns?.resource !== undefined) return;
  const starts = timesOf(choice, start);
  const ends = timesOf(choice, end);
  const stays = starts
    .map((time, row) => ({ row, start: time, end: ends[row] }))
    .filter((stay) => stay.start < stay.end && isServed(stay.row))
    .sort((a, b) => a.start - b.start);
  const units = choice.examinable.find(({ words, cells, distinct, filled, kind, fullness }) => {
    const isNamed = says(words, 'thing') && !says(words, 'kind');
    if (
      distinct < 2 ||
      1.5 * distinct > filled.length ||
      fullness < 0.9 ||
      !(kind === 'text' || (isNamed && kind === 'number'))
    )
      return false;
    const own = overlaps(stays, (row) => cells[row]);
    const byChance = overlaps(stays, (row) => cells[(7919 * row + 13) % cells.length]);
    return own <= 0.1 * stays.length && (isNamed || byChance >= Math.max(8, 5 * own));
  });
  if (units)
    choice.notes.push(
      `${show(units.name)} seems to name ${formatCount(units.distinct)} single units, which were taken as one pool. ${option('columns.resource', units.name)} prices each by itself.`,
    );
}
