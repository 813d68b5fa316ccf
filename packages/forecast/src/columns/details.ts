// Chooses the columns that describe a request: its kind, its currency and day use.
import { isDayUse } from '../table/status';
import type { Meaning } from '../table/vocabulary';
import { placeIn, reads, says, without } from '../table/words';
import type { Choice } from './choice';
import type { Profile } from './profile';
import { preferring } from './rules';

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
