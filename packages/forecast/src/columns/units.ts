// Chooses the column that says how many units a row takes.
import { choices, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { unitOf } from '../table/lengths';
import type { Meaning } from '../table/vocabulary';
import { reads, says, saysOnly } from '../table/words';
import { type Choice, namesOf } from './choice';
import { grows, growthOf, isProportional, ratios } from './evidence';
import { restatesLength } from './gaps';
import { type Profile, share } from './profile';
import type { When } from './when';
import type { Worth } from './worth';

const BESIDE: Meaning[] = ['number', 'total', 'booking', 'thing'];

/** "Rooms" and "number of rooms" count; "room" and "room number" name one. */
const namesCount = ({ words }: Profile) => !unitOf(words) && reads(words, ['things', 'count'], BESIDE);
const isUnnamed = ({ words }: Profile) => saysOnly(words, ['unknown', 'things', 'count', ...BESIDE]);
const ones = ({ numbers }: Profile) => share(numbers.filter(Number.isFinite), (number) => number === 1);

/**
 * A price for each person grows with the guests as a total does with the units, but fewer guests come alone. Only the
 * header can tell them apart, and a count of something unknown, as in "number of campers", may be of either.
 */
function mayCountGuests(column: Profile): boolean {
  const { words } = column;
  const namesUnits = says(words, 'things') || (says(words, 'thing', 'count') && !says(words, 'unknown'));
  return !namesUnits && ones(column) < 0.7;
}

export function chooseUnits(
  choice: Choice,
  { days, isUnderstood }: When,
  worth: Worth | undefined,
): Profile | undefined {
  const { unitsColumn } = choice.options;
  const examinable = new Set(choice.examinable);
  const total = worth?.per ? undefined : worth?.column;
  const perDay = total && (grows(growthOf(total.numbers, days)) ? ratios(total.numbers, days) : total.numbers);
  const growthWith = ({ numbers }: Profile) => perDay && growthOf(perDay, numbers);
  const isSmallCount = (column: Profile) =>
    examinable.has(column) && isUnnamed(column) && column.within(1, 1000) && !restatesLength(column, days);
  const growsAsUnits = (column: Profile) =>
    isSmallCount(column) &&
    (ones(column) >= 0.5 || says(column.words, 'thing', 'things', 'count')) &&
    isProportional(growthWith(column));
  const units = choice.pick(
    'units',
    'unitsColumn',
    unitsColumn,
    [
      {
        // Most bookings take one unit. Numbers that are spread evenly are more likely the numbers of rooms.
        why: 'its header names a count',
        test: (column) =>
          namesCount(column) &&
          column.within(0, 1000) &&
          (ones(column) >= 0.4 || (says(column.words, 'count', 'number') && says(column.words, 'thing', 'things'))),
      },
      {
        why: 'small whole numbers, with which the total grows',
        // Beside headers that are understood, a column of units would most likely have a known name too.
        test: (column) => growsAsUnits(column) && !(isUnderstood && mayCountGuests(column)),
      },
    ],
    ({ words }) => !says(words, 'things'),
    ({ words }) => !says(words, 'thing', 'count'),
  );
  if (units && !unitsColumn && mayCountGuests(units))
    choice.doubt(
      `${show(units.name)} was taken for how many units a row takes, since the total grows with it. If it counts guests, give ${option('unitsColumn', '')}.`,
    );
  if (units || unitsColumn !== undefined) return units;

  const isNamed = (column: Profile) => namesCount(column) || reads(column.words, ['processors'], ['count', 'number']);
  // With no total, nothing can confirm a column or rule it out.
  const looksSo = (column: Profile) =>
    isSmallCount(column) && (total ? isProportional(growthWith(column)) && ones(column) >= 0.2 : ones(column) >= 0.6);
  const possible = choice.free.filter(
    (column) =>
      (isNamed(column) || looksSo(column) || growsAsUnits(column)) &&
      column.within(0, 1e6) &&
      column.numbers.some((number) => number > 1),
  );
  if (possible.length > 0)
    choice.doubt(
      `Each row was taken as one unit. If ${choices(namesOf(possible))} says how many it takes, give ${option('unitsColumn', possible[0].name)}.`,
      { unitsColumn: '' },
    );
  return undefined;
}
