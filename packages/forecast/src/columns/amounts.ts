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

const hasCents = ({ filled }: Profile) => share(filled, (text) => /[.,]\d\d\D*$|\p{Sc}/u.test(text)) >= 0.5;

/** An amount as the worth of whole requests: as it stands if it grows with the length, and for each night if it is flat. */
export interface Amount {
  readonly column: Profile;
  readonly isRate: boolean;
  readonly totals: readonly number[];
}

/** A tax, a deposit or a commission is a fixed share of the price, and a total is the rate over the nights. */
export function isPartOf(part: Amount, whole: Amount): boolean {
  const ratio = fixedRatio(part.totals, whole.totals) ?? Infinity;
  return ratio < 0.99 || (ratio <= 1.01 && part.isRate && !whole.isRate);
}

function amountsIn(choice: Choice, when: When): Amount[] {
  const { columns = {}, rateColumn } = choice.options;
  const all = unnamedAmounts(choice, when).flatMap((column): Amount[] => {
    const growth = growthOf(column.numbers, when.days);
    if (grows(growth)) return columns.value === undefined ? [{ column, isRate: false, totals: column.numbers }] : [];
    const totals = column.numbers.map((rate, row) => rate * when.days[row]);
    return isFlat(growth) && when.isNightly && rateColumn === undefined ? [{ column, isRate: true, totals }] : [];
  });
  // Any number is flat, so a rate must show that it is money.
  return all.filter(
    (one) => !one.isRate || hasCents(one.column) || all.some((other) => !other.isRate && isPartOf(other, one)),
  );
}

/** An amount with cents that is less than this share of another is a tax or a fee, and no rival to it. */
const SMALL = 0.25;

function preferencesAmong(amounts: readonly Amount[]): Preference<Amount>[] {
  const hasPart = (one: Amount) => amounts.some((other) => isPartOf(other, one));
  const hasRival = (size: number, test: (other: Amount) => boolean = () => true) =>
    amounts.some((other) => hasCents(other.column) && median(other.totals) > SMALL * size && test(other));
  return [
    (one) => amounts.some((other) => isPartOf(one, other)),
    ({ column }) => !says(column.words, ...MONEY),
    ({ column }) => !column.filled.some((text) => /\p{Sc}/u.test(text)),
    // Whole numbers may be kilometres, and a flat amount may be a security.
    (one) => !hasCents(one.column) && !hasPart(one) && hasRival(median(one.totals)),
    (one) => one.isRate && hasRival(median(one.column.numbers), (other) => !other.isRate && !isPartOf(other, one)),
    ({ totals }) => -median(totals),
  ];
}

/** The likeliest price first. */
export function rankedAmounts(choice: Choice, when: When): Amount[] {
  const amounts = amountsIn(choice, when);
  return preferring(amounts, ...preferencesAmong(amounts));
}
