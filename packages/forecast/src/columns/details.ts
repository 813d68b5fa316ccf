// Chooses the columns that a log can do without: units, the booking's code, its kind, and the currency.
import { choices } from '@prophet/core/internal/input';
import { unitOf } from '../table/lengths';
import { isDayUse } from '../table/status';
import { says, type Weights, weigh, without } from '../table/words';
import { type Choice, namesOf } from './choice';
import { type Profile, share } from './profile';

export interface Details {
  readonly units?: Profile;
  readonly code?: Profile;
  /** What a row is for, such as its room. Rows that differ here are not one request, whatever their code. */
  readonly things: readonly Profile[];
  readonly segment: readonly Profile[];
  readonly currency: readonly Profile[];
  /** A column that says which rows are for the day, and not for a night. */
  readonly dayUse?: Profile;
}

/** More kinds than these are too many to learn anything about each. */
const MOST_SEGMENTS = 30;
/** Each of these columns is kept in memory, and the first few nearly always tell rows apart. */
const MOST_THINGS = 4;

/** "Rooms" and "number of rooms" count; "room" and "room number" name one. */
function unitWords({ words }: Profile): number {
  if (unitOf(words)) return -Infinity;
  const qualifiers = { count: 1, number: 0, total: 0, booking: 0, thing: 0 };
  return weigh(words, { things: 9, count: 8 }, qualifiers) - (says(words, 'thing', 'things') ? 0 : 1);
}

function chooseUnits(choice: Choice): Profile | undefined {
  const { unitsColumn } = choice.options;
  // Most bookings take one unit. Numbers that are spread evenly are more likely the numbers of rooms.
  const counts = (column: Profile) => {
    const numbers = column.numbers.filter(Number.isFinite);
    const stated = says(column.words, 'count', 'number') && says(column.words, 'thing', 'things');
    return column.within(0, 1000) && (stated || share(numbers, (number) => number === 1) >= 0.4);
  };
  const score = (column: Profile) => (unitWords(column) > 0 && counts(column) ? unitWords(column) : -Infinity);
  const units = choice.pick('units', '--units-column', unitsColumn, score);
  if (units || unitsColumn !== undefined) return units;
  const possible = choice.free.filter(
    (column) =>
      (unitWords(column) > 0 || weigh(column.words, { processors: 1 }, { count: 0, number: 0 }) > 0) &&
      column.within(0, 1e6) &&
      column.numbers.some((number) => number > 1),
  );
  if (possible.length > 0)
    choice.warnings.push(
      `Each row was taken as one unit. If ${choices(namesOf(possible))} says how many it takes, give --units-column.`,
    );
  return undefined;
}

function codeScore(column: Profile): number {
  const { words, name, filled } = column;
  const owned = says(words, 'booking', 'stay', 'job');
  const heads: Weights = owned ? { code: 8, number: 8, booking: 6 } : { code: 5 };
  // One order may hold several bookings.
  const order = /order|commande|pedido|bestell/i.test(name) ? 1 : 0;
  const points = weigh(words, heads, { booking: 1, stay: 0, job: 0, number: 0 }) - order;
  const varied = () => 10 * column.distinct >= filled.length && (column.kind === 'text' || column.within(0, Infinity));
  return points > 0 && varied() ? points : -Infinity;
}

function chooseSegment(choice: Choice): Profile[] {
  const best = (heads: Weights, qualifiers: Weights) =>
    choice
      .rank((column) => {
        const points = weigh(column.words, heads, { kind: 0, code: 0, booking: 0, ...qualifiers });
        return points > 0 && column.kind === 'text' && column.distinct <= MOST_SEGMENTS ? points : -Infinity;
      })
      .slice(0, 1)
      .map(({ column }) => column);
  const segment = [
    ...best({ segment: 10, channel: 8 }, { unknown: -2 }),
    ...best({ deposit: 10, policy: 9 }, { cancel: 0 }),
  ];
  if (segment.length > 0) choice.take('segment', '', segment);
  return segment;
}

function chooseDayUse(choice: Choice): Profile | undefined {
  const score = (column: Profile) =>
    column.filled.some(isDayUse) && column.distinct <= MOST_SEGMENTS ? Number(says(column.words, 'kind')) : -Infinity;
  return choice.pick('dayUse', '--day-use', choice.options.dayUse === undefined ? undefined : '', score);
}

/** `priced` is the column of values or rates, if there is one. */
export function chooseDetails(choice: Choice, priced: Profile | undefined): Details {
  const units = chooseUnits(choice);
  const code = choice.pick('code', '--code-column', choice.options.codeColumn, codeScore);
  const thing = ({ words }: Profile) =>
    weigh(words, { thing: 5, things: 4 }, { number: 2, code: 2, kind: -1, unknown: -1, booking: -1 });
  const things = code ? choice.rank(thing).slice(0, MOST_THINGS) : [];
  const ofValue = ({ words }: Profile) =>
    says(words, 'currency') &&
    [...without(words, 'currency', 'code').said].every((word) => priced?.words.said.has(word));
  const currency = priced ? choice.free.filter((column) => ofValue(column) && column.kind !== 'number') : [];
  return {
    units,
    code,
    things: things.map(({ column }) => column),
    segment: chooseSegment(choice),
    currency,
    dayUse: chooseDayUse(choice),
  };
}
