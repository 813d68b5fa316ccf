// Notices a column that could name the resources: types, or single units. It is suggested, and never taken.
import { formatCount, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { says, saysOnly } from '../table/words';
import type { Choice } from './choice';
import { timesOf } from './moment';
import { type Profile, share } from './profile';
import { preferring } from './rules';
import type { When } from './when';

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
 * A column of a few repeated texts under which stays hardly overlap, such as flats. A sample of a large file has
 * few overlaps under any label, so they are compared with those under the labels of other rows.
 */
function singleUnits(choice: Choice, { start, end }: When, isServed: (row: number) => boolean): Profile | undefined {
  if (!start || !end) return undefined;
  const starts = timesOf(choice, start);
  const ends = timesOf(choice, end);
  const stays = starts
    .map((time, row) => ({ row, start: time, end: ends[row] }))
    .filter((stay) => stay.start < stay.end && isServed(stay.row))
    .sort((a, b) => a.start - b.start);
  return choice.examinable.find(({ words, cells, distinct, filled, kind, fullness }) => {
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
}

/** A column with more values than these does not name types. */
export const MOST_TYPES = 30;
/** Words that hotels of most countries use for their types, and no channel has. */
const TYPE_WORDS = /standard|superior|de ?luxe|suite|singl|singol|doubl|dop?pel|dob?le|doppi|twin|tripl|famil|econom/i;

/** Types and channels both have a few texts with different rates, so only words tell them apart. */
function types(choice: Choice): Profile | undefined {
  const candidates = choice.examinable.filter(({ words, filled, distinct, fullness, kind }) => {
    const isNamed = says(words, 'thing') && saysOnly(words, ['thing', 'kind', 'code', 'booking', 'unknown']);
    const isFew = distinct >= 2 && distinct <= Math.min(MOST_TYPES, filled.length / 3);
    if (!isFew || fullness < 0.98 || kind !== 'text') return false;
    return isNamed || (saysOnly(words, ['kind', 'unknown']) && share(filled, (text) => TYPE_WORDS.test(text)) > 0.7);
  });
  // What a guest asked for is her demand, and not what she was given.
  return preferring(
    candidates,
    ({ words }) => !says(words, 'kind'),
    ({ name }) => /assign|allocat|actual|given/i.test(name),
  )[0];
}

/** The name of such a column, which the notes then give too. */
export function suggestResource(choice: Choice, when: When, isServed: (row: number) => boolean): string | undefined {
  if (choice.options.columns?.resource !== undefined) return undefined;
  const units = singleUnits(choice, when, isServed);
  const column = types(choice) ?? units;
  if (!column) return undefined;
  const [what, how] =
    column === units ? [`${formatCount(column.distinct)} single units`, 'by itself'] : ['types', 'type'];
  choice.notes.push(
    `${show(column.name)} seems to name ${what}. This reading puts them in one pool, and ${option('columns.resource', column.name)} prices each ${how}.`,
  );
  return column.name;
}
