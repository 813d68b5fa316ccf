// Which columns of numbers are money, and which of those is the price, by their cells alone.
import { says } from '../table/words';
import type { Choice } from './choice';
import { fixedRatio, grows, growthOf, isFlat, median } from './evidence';
import { restatesLength } from './gaps';
import { MONEY, mayBeMoney } from './money-names';
import { type Profile, share } from './profile';
import { type Preference, preferring } from './rules';
import type { When } from './when';

/** Columns of numbers that could be money, whatever their headers. */
export const unnamedAmounts = (choice: Choice, { days }: When): Profile[] =>
  choice.examinable.filter(
    (column) =>
      mayBeMoney(column) && column.kind === 'number' && column.fullness >= 0.4 && !restatesLength(column, days),
  );

/** An amount as the worth of whole requests: as it stands if it grows with the length, and for each night if it is flat. */
export interface Amount {
  readonly column: Profile;
  readonly isRate: boolean;
  readonly totals: readonly number[];
  /** The median of the totals. */
  readonly typical: number;
  readonly hasCents: boolean;
  /** The other amounts of which it is a part. */
  readonly wholes: Amount[];
}

function amountOf(column: Profile, isRate: boolean, { days }: When): Amount {
  const totals = isRate ? column.numbers.map((rate, row) => rate * days[row]) : column.numbers;
  const hasCents = share(column.filled, (text) => /[.,]\d\d\D*$|\p{Sc}/u.test(text)) >= 0.5;
  return { column, isRate, totals, typical: median(totals), hasCents, wholes: [] };
}

/** A tax, a deposit or a commission is a fixed share of the price, and a total is the rate over the nights. */
function isPartOf(part: Amount, whole: Amount): boolean {
  const ratio = fixedRatio(part.totals, whole.totals) ?? Infinity;
  return ratio < 0.99 || (ratio <= 1.01 && part.isRate && !whole.isRate);
}

function amountsIn(choice: Choice, when: When): Amount[] {
  const { columns = {}, rateColumn } = choice.options;
  const all = unnamedAmounts(choice, when).flatMap((column) => {
    const growth = growthOf(column.numbers, when.days);
    if (grows(growth)) return columns.value === undefined ? amountOf(column, false, when) : [];
    return isFlat(growth) && when.isNightly && rateColumn === undefined ? amountOf(column, true, when) : [];
  });
  // Any number is flat, so a rate must show that it is money.
  const amounts = all.filter(
    (one) => !one.isRate || one.hasCents || all.some((other) => !other.isRate && isPartOf(other, one)),
  );
  for (const one of amounts) one.wholes.push(...amounts.filter((other) => other !== one && isPartOf(one, other)));
  return amounts;
}

/** An amount with cents that is less than this share of another is a tax or a fee, and no rival to it. */
const SMALL = 0.25;

function preferencesAmong(amounts: readonly Amount[]): Preference<Amount>[] {
  const hasPart = (one: Amount) => amounts.some(({ wholes }) => wholes.includes(one));
  const rivalsOf = (size: number) => amounts.filter(({ hasCents, typical }) => hasCents && typical > SMALL * size);
  return [
    ({ wholes }) => wholes.length > 0,
    ({ column }) => !says(column.words, ...MONEY),
    ({ column }) => !column.filled.some((text) => /\p{Sc}/u.test(text)),
    // Whole numbers may be kilometres, and a flat amount may be a security.
    (one) => !one.hasCents && !hasPart(one) && rivalsOf(one.typical).length > 0,
    (one) =>
      one.isRate && rivalsOf(median(one.column.numbers)).some((other) => !other.isRate && !other.wholes.includes(one)),
    ({ typical }) => -typical,
  ];
}

/** The likeliest price first. */
export function rankedAmounts(choice: Choice, when: When): Amount[] {
  const amounts = amountsIn(choice, when);
  return preferring(amounts, ...preferencesAmong(amounts));
}
