// The columns that give a length in place of an end.
import { show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { TIME_UNITS, type Unit, unitOf } from '../table/lengths';
import type { Meaning } from '../table/vocabulary';
import { reads, says, saysOnly, type Words, without } from '../table/words';
import type { Choice } from './choice';
import { growthOf, isProportional } from './evidence';
import { type Profile, share } from './profile';
import { type Rule, rank } from './rules';

export interface Length {
  readonly column: Profile;
  /** What a bare number counts. With none, it counts what the log's times do. */
  readonly unit?: Unit;
}

/** Columns whose sum is the length. */
export interface LengthGuess {
  readonly columns: readonly Profile[];
  readonly rivals: readonly Profile[];
  readonly why: string;
  readonly unit?: Unit;
}

const UNITS: Meaning[] = ['day', 'hour', 'minute', 'second'];
const BESIDE: Meaning[] = ['total', 'count', 'number', 'stay', 'job', 'clock', 'booking', 'planned'];

const namesPlainly = (words: Words) => reads(words, ['night', 'length'], [...UNITS, ...BESIDE]);
/** A bare unit must stand alone: "days on waiting list" is no length, though "gross duration" is one. */
const namesLoosely = (words: Words) =>
  reads(words, UNITS, BESIDE) || reads(words, ['length'], ['night', ...UNITS, ...BESIDE, 'unknown', 'cost']);

export const namesLength = (words: Words): boolean => namesPlainly(words) || namesLoosely(words);

const isWritten = ({ kind }: Profile) => kind === 'clock' || kind === 'length';
const holdsLengths = (column: Profile) => column.kind === 'number' || isWritten(column);
/** "Day" and "hour" say when; "days" and "hours" say how long. */
const SINGULAR = /^(?:day|hour|minute|second|tag|jour|d[ií]a|giorno|dag|stunde|uur)$/i;

const WHY = 'its header names a length';
const RULES: Rule<Profile>[] = [
  { why: WHY, test: (column) => namesPlainly(column.words) && holdsLengths(column) },
  { why: WHY, test: (column) => namesLoosely(column.words) && !SINGULAR.test(column.name) && holdsLengths(column) },
  {
    // "Charging time" is a length, but "time" alone is a time of day.
    why: WHY,
    test: (column) =>
      says(column.words, 'stay', 'total') &&
      reads(column.words, ['clock'], BESIDE) &&
      (isWritten(column) || (column.kind === 'number' && unitOf(column.words) !== undefined)),
  },
];

export function namedLength(choice: Choice): LengthGuess | undefined {
  const ranked = rank(
    choice.columns,
    RULES,
    ({ words }) => says(words, 'planned', 'booking'),
    ({ words }) => !says(words, 'total'),
    ({ words }) => !says(words, 'length'),
  );
  const rivals = ranked.map(({ candidate }) => candidate);
  const part = (meaning: 'week' | 'weekend') =>
    choice.columns.find(
      (column) => says(column.words, meaning) && namesPlainly(without(column.words, meaning)) && holdsLengths(column),
    );
  const weekend = part('weekend');
  const week = part('week');
  if (weekend && week && ranked[0]?.rule !== RULES[0])
    return {
      columns: [weekend, week].sort((a, b) => a.position - b.position),
      rivals,
      why: 'week and weekend nights add up',
    };
  return ranked[0] && { columns: [rivals[0]], rivals, why: ranked[0].rule.why };
}

/** Units are mostly 1, and nights are not. */
export function unnamedLength(choice: Choice): LengthGuess | undefined {
  const numeric = choice.examinable.filter(({ kind }) => kind === 'number');
  const columns = numeric.filter(
    (column) =>
      saysOnly(column.words, ['unknown', ...BESIDE]) &&
      column.within(1, 90) &&
      share(column.numbers, (number) => number === 1) < 0.5 &&
      numeric.some((amount) => !amount.within(1, 90) && isProportional(growthOf(amount.numbers, column.numbers))),
  );
  const why = 'small whole numbers, with which an amount grows';
  return columns.length === 1 ? { columns, rivals: [], why, unit: 'night' } : undefined;
}

/** Settles what each column counts. Beside dates, a bare number needs a unit. */
export function withUnits(choice: Choice, guess: LengthGuess, dates: boolean): Length[] {
  const { lengthUnit } = choice.options;
  return guess.columns.map((column) => {
    const unit = unitOf(column.words) ?? (lengthUnit && TIME_UNITS[lengthUnit]) ?? guess.unit;
    if (!unit && dates && column.kind === 'number')
      choice.faults.push(
        `${show(column.name)} does not say what it counts. Give ${option('lengthUnit')}: ${Object.keys(TIME_UNITS).join(', ')}.`,
      );
    return { column, unit };
  });
}
