// The columns that give a length in place of an end.
import { show } from '@prophet/core/internal/input';
import { TIME_UNITS, type Unit, unitOf } from '../table/lengths';
import { says, type Weights, type Words, weigh, without } from '../table/words';
import type { Choice } from './choice';
import type { Profile } from './profile';

export interface Length {
  readonly column: Profile;
  /** What a bare number counts. With none, it counts what the log's times do. */
  readonly unit?: Unit;
}

const HEADS: Weights = { night: 10, length: 10, day: 7, hour: 7, minute: 7, second: 7 };
const QUALIFIERS: Weights = { total: 1, count: 0, number: 0, stay: 0, job: 0, clock: 0, booking: -0.5, planned: -1 };

/** A bare unit must stand alone: "days on waiting list" is no length, though "gross duration" is one. */
export const lengthWords = (words: Words): number =>
  weigh(words, HEADS, says(words, 'length') ? { ...QUALIFIERS, unknown: -2, cost: -1 } : QUALIFIERS);

function score(column: Profile, words = column.words): number {
  const written = () => column.kind === 'clock' || column.kind === 'length';
  // "Charging time" is a length, but "time" alone is a time of day.
  const timed = says(words, 'clock') && says(words, 'stay', 'total') && weigh(words, { clock: 6 }, QUALIFIERS) > 0;
  if (timed && (written() || (column.kind === 'number' && unitOf(words)))) return 6;
  const points = lengthWords(words);
  // "Day" and "hour" say when; "days" and "hours" say how long.
  const singular = /^(?:day|hour|minute|second|tag|jour|d[ií]a|giorno|dag|stunde|uur)$/i.test(column.name);
  return points > 0 && !singular && (column.kind === 'number' || written()) ? points : -Infinity;
}

/** The likeliest columns whose sum is the length, and their rivals. */
export function guessLength(choice: Choice): { columns: Profile[]; rivals: Profile[] } {
  const ranked = choice.rank(score, choice.columns).map(({ column }) => column);
  const part = (meaning: 'week' | 'weekend') =>
    choice.columns.find((column) => says(column.words, meaning) && score(column, without(column.words, meaning)) >= 10);
  const [weekend, week] = [part('weekend'), part('week')];
  const sum = weekend && week ? [weekend, week].sort((a, b) => a.position - b.position) : [];
  const whole = ranked.length > 0 && (sum.length === 0 || score(ranked[0]) >= 10);
  return { columns: whole ? ranked.slice(0, 1) : sum, rivals: ranked };
}

/** Settles what each column counts. Beside dates, a bare number needs a unit. */
export function withUnits(choice: Choice, columns: readonly Profile[], dates: boolean): Length[] {
  const { lengthUnit } = choice.options;
  return columns.map((column) => {
    const unit = unitOf(column.words) ?? (lengthUnit && TIME_UNITS[lengthUnit]);
    if (!unit && dates && column.kind === 'number')
      choice.faults.push(
        `${show(column.name)} does not say what it counts. Give --length-unit: ${Object.keys(TIME_UNITS).join(', ')}.`,
      );
    return { column, unit };
  });
}
