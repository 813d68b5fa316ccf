// Chooses what a request is worth: a total, a column of rates, or one rate for all.
import { choices, show } from '@prophet/core/internal/input';
import { DAY, parseRate, type Unit, unitOf } from '../table/lengths';
import { says, type Weights, type Words, weigh } from '../table/words';
import { type Choice, namesOf, type Scored } from './choice';
import { type Profile, paired, share } from './profile';
import type { When } from './when';

/** A total in a column; or with `per`, a rate in a column or a fixed `amount`. */
export interface Worth {
  readonly column?: Profile;
  readonly amount?: number;
  readonly per?: Unit;
}

const MONEY: Weights = {
  value: 12,
  revenue: 11.5,
  amount: 8,
  price: 7.5,
  earnings: 7.2,
  fee: 6.5,
  cost: 6.2,
  paid: 5.5,
  income: 5.2,
};
const OF: Weights = { money: 0, taxed: 0, whole: 0.3, stay: -0.2, job: -0.2, booking: -0.3, thing: -0.5, things: -0.5 };
/** Fewer points than these, by its words, do not make a column the value unless it is named. */
const ENOUGH = 5;
/** A rival within this many points is a close call. More would warn of every fee beside a total. */
const CLOSE = 3.5;

export function totalWords(words: Words): number {
  const qualifiers = { ...OF, paid: -1.5, net: -2, due: -2.5, planned: -1 };
  const priced = weigh(words, MONEY, { ...qualifiers, total: -0.1, unknown: -1.2 });
  // "Total" is of money only if the other words are, or change nothing: "total energy" is not.
  const moneyed = Object.fromEntries(Object.entries(MONEY).map(([word, points]) => [word, (points - 12) / 20]));
  const unknown = priced > -Infinity ? -2 : -Infinity;
  const total = weigh(words, { total: 10 }, { ...moneyed, ...qualifiers, rate: -1, unknown });
  // A fee for something, such as a booking fee, is only a part of the price.
  const part = says(words, 'fee') && says(words, 'unknown', 'booking') ? 2 : 0;
  return Math.max(priced, total, weigh(words, { money: ENOUGH })) - part - (words.aside.has('measure') ? 5 : 0);
}

export function rateWords(words: Words): number {
  const unit = unitOf(words);
  const moneyed = says(words, 'rate', 'price', 'amount', 'cost', 'fee', 'revenue', 'earnings', 'value');
  // "Price per room" is a total, unless it is an average over the nights.
  if (!moneyed || !(unit || says(words, 'rate', 'average'))) return -Infinity;
  const heads = { rate: 8, price: 8, amount: 7, cost: 7, fee: 6, revenue: 7, earnings: 6, value: 7 };
  const units = { night: 2, day: 2, hour: 2, minute: 2, week: 1 };
  return weigh(words, heads, { ...OF, ...units, per: 0, average: 0, net: -1, unknown: unit ? -2 : -Infinity });
}

/** The sampled rows' lengths in days, where they are quickly had. */
function sampledDays({ start, end, lengths }: When): number[] {
  if (lengths.length > 0)
    return lengths[0].column.numbers.map((_, i) => lengths.reduce((sum, { column }) => sum + column.numbers[i], 0));
  if (start?.date.length !== 1 || end?.date.length !== 1) return [];
  const orders = start.date[0].times.map((times, order) =>
    times.map((time, i) => Math.floor(end.date[0].times[order][i] / DAY) - Math.floor(time / DAY)),
  );
  const usual = (days: number[]) => share(days, (length) => length >= 0 && length < 28);
  return usual(orders[0]) >= usual(orders[1]) ? orders[0] : orders[1];
}

/** What the cells say against a total: it is empty, 0, another's rate for one night, or a part that has been paid. */
function doubts(column: Profile, others: readonly Profile[], days: readonly number[]): number {
  if (column.kind !== 'number') return 10;
  const whole = column.numbers.map((rate, i) => (days[i] > 1 && rate > 0 ? rate * days[i] : Number.NaN));
  const rateOf = (other: Profile) =>
    share(paired(whole, other.numbers), ([a, b]) => Math.abs(a - b) <= 0.01 * a) >= 0.8;
  const partOf = (other: Profile) => {
    const rows = paired(column.numbers, other.numbers);
    return !says(other.words, 'net') && share(rows, ([a, b]) => a <= b) >= 0.9 && rows.some(([a, b]) => a < b);
  };
  return (
    (others.some(rateOf) ? 7 : 0) +
    (says(column.words, 'paid') && others.some(partOf) ? 3 : 0) +
    (column.numbers.some((value) => value > 0) ? 0 : 6) +
    (others.some((other) => other.filled.length > 2 * column.filled.length) ? 3 : 0)
  );
}

function rankTotals(choice: Choice, when: When): Scored[] {
  // Cells with digits that are not numbers stay in, so that the refusal can show one.
  const named = choice.free.filter(
    (column) =>
      totalWords(column.words) >= ENOUGH &&
      column.kind !== 'date' &&
      (column.kind === 'empty' || share(column.filled, (text) => /\d/.test(text)) > 0.3),
  );
  const days = named.length > 1 ? sampledDays(when) : [];
  const others = (column: Profile) => named.filter((other) => other !== column && other.kind === 'number');
  return choice.rank((column) => totalWords(column.words) - doubts(column, others(column), days), named);
}

function takeTotal(choice: Choice, [best, ...rest]: readonly Scored[], rates: readonly Profile[]): Worth {
  const { column } = best;
  const rivals = rest.map((rival) => rival.column);
  choice.take('value', '--value-column', [column], [...rivals, ...rates]);
  choice.noteRivals(column, rivals, 'what a request is worth', '--value-column');
  const differs = (other: Profile) => other.numbers.some((value, i) => !Object.is(value, column.numbers[i]));
  const close = rest.filter(({ score }) => best.score - score < CLOSE).map((rival) => rival.column);
  if (close.some(differs))
    choice.warnings.push(
      `The value is a close call: ${show(column.name)} was taken, and not ${choices(namesOf(close.filter(differs)))}. --value-column changes that.`,
    );
  const owed = choice.free.find((other) => says(other.words, 'balance', 'due') && other.numbers.some((sum) => sum > 0));
  if (owed && says(column.words, 'paid') && !rivals.includes(owed))
    choice.warnings.push(
      `${show(column.name)} was taken as the value, but ${show(owed.name)} shows that more is owed. Name a total with --value-column.`,
    );
  return { column };
}

function takeRate(choice: Choice, column: Profile, rivals: readonly Profile[], guessed: boolean): Worth {
  const per = unitOf(column.words) ?? 'night';
  choice.take('rate', '--rate-column', [column], rivals);
  choice.notes.push(`${show(column.name)} was taken as a price for each ${per} and each unit.`);
  if (guessed && rivals.length > 0)
    choice.warnings.push(
      `The value is a close call: it was worked out from ${show(column.name)}, and not from ${choices(namesOf(rivals))}. --value-column names a total, and --rate-column a rate.`,
    );
  else if (guessed && !unitOf(column.words) && !says(column.words, 'average'))
    choice.warnings.push(
      `${show(column.name)} was taken as a price for each night. If it is a total, give --value-column.`,
    );
  return { column, per };
}

/** For a refusal: numbers first, and of those money, then what is measured, and codes and places last. */
function likely({ kind, words, filled }: Profile): number {
  if (kind !== 'number') return 0;
  const moneyed = says(words, 'total', ...(Object.keys(MONEY) as (keyof Weights)[]));
  const fractions = share(filled, (text) => /[.,]\d/.test(text));
  return 3 + 2 * Number(moneyed) + fractions - 2 * Number(says(words, 'code', 'number', 'place'));
}

export function chooseWorth(choice: Choice, when: When, total?: Profile, rated?: Profile): Worth | undefined {
  const { columns = {}, rateColumn, rate } = choice.options;
  if (rate) {
    choice.take('rate', '--rate', []);
    return parseRate(rate);
  }
  if (rated) return takeRate(choice, rated, [], false);
  if (total) {
    if (rateWords(total.words) > 0 && unitOf(total.words))
      choice.warnings.push(`${show(total.name)} was taken as a total. If it is a rate, give --rate-column instead.`);
    return takeTotal(choice, [{ column: total, score: 0 }], []);
  }
  if (columns.value || rateColumn) return undefined;

  const totals = columns.value === undefined ? rankTotals(choice, when) : [];
  // Beside times of day, a rate that does not say what it is for could be for anything.
  const nights = when.start && !when.start.clock && !when.start.date[0].hasClock;
  const usable = (column: Profile) => column.kind === 'number' && (nights || unitOf(column.words) !== undefined);
  const rates = choice
    .rank((column) =>
      rateColumn === undefined && rateWords(column.words) > 0 && usable(column) ? rateWords(column.words) : -Infinity,
    )
    .map(({ column }) => column);
  const [best] = totals;
  const weak = best && (best.score < ENOUGH || (says(best.column.words, 'paid') && !says(best.column.words, 'total')));
  if (best && !(weak && rates.length > 0)) return takeTotal(choice, totals, rates);
  if (rates.length > 0)
    return takeRate(choice, rates[0], [...rates.slice(1), ...totals.map(({ column }) => column)], true);
  choice.lack(
    'what a request is worth',
    '--value-column',
    likely,
    ', or with --rate-column if it is a price for each night. If there is none, give a price such as --rate 80/night or --rate 1/minute',
  );
  return undefined;
}
