// Chooses what a request is worth: a total, a column of rates, or one rate for all. A total grows with the length, and
// a rate does not, whatever their headers say.
import { choices, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { parseRate, type Unit, unitOf } from '../table/lengths';
import { says } from '../table/words';
import { type Amount, rankedAmounts, unnamedAmounts } from './amounts';
import { type Choice, GIVEN, namesOf } from './choice';
import { fixedRatio, grows, growthOf, isFlat, median, paired, ratios } from './evidence';
import { MONEY, mayBeRate, namesRate, RATE_PREFERENCES, TOTAL_NAMES, TOTAL_PREFERENCES } from './money-names';
import { type Profile, share } from './profile';
import { type Preference, preferring, type Ranked, rank } from './rules';
import type { When } from './when';

/** A total in a column; or with `per`, a rate in a column or a fixed `amount`. */
export interface Worth {
  readonly column?: Profile;
  readonly amount?: number;
  readonly per?: Unit;
}

/** Whether one amount is at most another on nearly every row, and less on some. */
function isBelow(column: Profile, other: Profile): boolean {
  const rows = paired(column.numbers, other.numbers);
  return share(rows, ([a, b]) => a <= b) >= 0.9 && rows.some(([a, b]) => a < b);
}

/** What the cells can say against a column that is named as a total, the gravest first. */
function objectionsTo(column: Profile, named: readonly Profile[], { days }: When): (() => boolean)[] {
  const others = named.filter((other) => other !== column && other.kind === 'number');
  const overStay = column.numbers.map((rate, row) => (days[row] > 1 ? rate * days[row] : Number.NaN));
  const isPayout = ({ words }: Profile) => says(words, 'net', 'earnings');
  return [
    () => column.kind !== 'number',
    () => !column.numbers.some((value) => value > 0),
    // It is another's rate for one night.
    () => others.some((other) => Math.abs((fixedRatio(overStay, other.numbers) ?? 0) - 1) <= 0.01),
    () =>
      isFlat(growthOf(column.numbers, days)) &&
      others.some((other) => grows(growthOf(other.numbers, days)) && isBelow(column, other)),
    // It is what has been paid so far, or a fee that is less than what was paid out.
    () => says(column.words, 'paid') && others.some((other) => !says(other.words, 'net') && isBelow(column, other)),
    () => says(column.words, 'fee', 'cost') && others.some((other) => isPayout(other) && isBelow(column, other)),
    () => others.some((other) => other.filled.length > 2 * column.filled.length),
  ];
}

type Total = Ranked<Profile> & { readonly isDoubted: boolean };

function namedTotals(choice: Choice, when: When): Total[] {
  // Cells with digits that are not numbers stay in, so that the refusal can show one.
  const ranked = rank<Profile>(choice.free, TOTAL_NAMES, ...TOTAL_PREFERENCES).filter(
    ({ candidate: { kind, filled } }) =>
      kind === 'empty' || (kind !== 'date' && share(filled, (text) => /\d/.test(text)) > 0.3),
  );
  const named = ranked.map(({ candidate }) => candidate);
  const judged = ranked.map((one) => {
    const objections = objectionsTo(one.candidate, named, when);
    const first = objections.findIndex((holds) => holds());
    return { ...one, isDoubted: first >= 0, gravity: first < 0 ? 0 : objections.length - first };
  });
  return preferring(judged, ({ gravity }) => gravity);
}

function takeTotal(
  choice: Choice,
  column: Profile,
  why: string,
  rivals: readonly Profile[],
  close: readonly Profile[] = [],
): Worth {
  choice.take('value', 'columns.value', [column], why, rivals);
  choice.noteRivals(
    column,
    rivals.filter((rival) => !namesRate(rival)),
    'what a request is worth',
    'columns.value',
  );
  const differing = close.filter((other) => other.numbers.some((value, row) => !Object.is(value, column.numbers[row])));
  if (differing.length > 0)
    choice.doubt(
      `The value is a close call: ${show(column.name)} was taken, and not ${choices(namesOf(differing))}. ${option('columns.value', differing[0].name)} changes that.`,
    );
  const owed = choice.free.find((other) => says(other.words, 'balance', 'due') && other.numbers.some((sum) => sum > 0));
  if (owed && says(column.words, 'paid') && !rivals.includes(owed) && why !== GIVEN)
    choice.doubt(
      `${show(column.name)} was taken as the value, but ${show(owed.name)} shows that more is owed. Name a total with ${option('columns.value')}.`,
    );
  return { column };
}

/** `isSure` says that it is for a night, or whatever its header names. */
function takeRate(choice: Choice, column: Profile, why: string, rivals: readonly Profile[], isSure: boolean): Worth {
  const per = unitOf(column.words) ?? 'night';
  choice.take('rate', 'rateColumn', [column], why, rivals);
  choice.notes.push(`${show(column.name)} was taken as a price for each ${per} and each unit.`);
  const differing = rivals.filter((other) => fixedRatio(other.numbers, column.numbers) !== 1);
  if (differing.length > 0)
    choice.doubt(
      `The value is a close call: it was worked out from ${show(column.name)}, and not from ${choices(namesOf(differing))}. ${option('columns.value')} names a total, and ${option('rateColumn')} a rate.`,
    );
  else if (!isSure)
    choice.doubt(
      `${show(column.name)} was taken as a price for each night. If it is a total, give ${option('columns.value', column.name)}.`,
    );
  return { column, per };
}

function takeNamedTotal(
  choice: Choice,
  when: When,
  [best, ...rest]: readonly Total[],
  rates: readonly Profile[],
): Worth {
  const { candidate: column, rule } = best;
  const rivals = rest.map(({ candidate }) => candidate);
  // What is left after a commission is a large and fixed share of what the guest paid.
  const isGross = (other: Profile) => {
    const kept = rivals.includes(other) ? 0 : (fixedRatio(column.numbers, other.numbers) ?? 0);
    return other !== column && kept >= 0.7 && kept < 1;
  };
  const gross = says(column.words, 'net') ? unnamedAmounts(choice, when).find(isGross) : undefined;
  if (gross) return takeTotal(choice, gross, 'the net amount is a fixed share of it', [column, ...rivals], [column]);
  const isClose = (other: Total) => {
    const ratio = median(ratios(other.candidate.numbers, column.numbers));
    const isAlike =
      other.rule === rule ||
      MONEY.some((word) => word !== 'total' && says(column.words, word) && says(other.candidate.words, word));
    const isSettled =
      says(column.words, 'total', 'whole') && !says(other.candidate.words, 'total', 'whole', 'net') && ratio < 1;
    return other.isDoubted === best.isDoubted && ratio >= 0.5 && (isAlike ? !isSettled : ratio > 1.5);
  };
  const why = grows(growthOf(column.numbers, when.days)) ? `${rule.why}, and it grows with the length` : rule.why;
  return takeTotal(
    choice,
    column,
    why,
    [...rivals, ...rates],
    rest.filter(isClose).map(({ candidate }) => candidate),
  );
}

function byHeaders(choice: Choice, when: When): Worth | undefined {
  const { columns = {}, rateColumn } = choice.options;
  const growthIn = (column: Profile) => growthOf(column.numbers, when.days);
  const totals = columns.value === undefined ? namedTotals(choice, when) : [];
  // Beside times of day, a rate that does not say what it is for could be for anything.
  const isOfDates = when.start && !when.start.clock && !when.start.date[0].hasClock;
  const isRate = (column: Profile) =>
    namesRate(column) &&
    column.kind === 'number' &&
    (isOfDates || when.isNightly || unitOf(column.words) !== undefined);
  const rates = rateColumn === undefined ? preferring(choice.free.filter(isRate), ...RATE_PREFERENCES) : [];
  const [rate] = rates;
  const total = totals[0]?.candidate;
  const isNoTotal = total && when.isNightly && isFlat(growthIn(total));
  const isWeak =
    totals[0]?.isDoubted || isNoTotal || (total && says(total.words, 'paid') && !says(total.words, 'total'));

  if (rate && (!total || isWeak)) {
    const isStated = unitOf(rate.words) !== undefined || says(rate.words, 'average');
    if (!isStated && columns.value === undefined && grows(growthIn(rate)))
      return takeTotal(choice, rate, 'it grows with the length, so it is no rate', []);
    const rivals = [
      ...rates.slice(1),
      ...totals.filter(({ candidate }) => candidate !== rate).map(({ candidate }) => candidate),
    ];
    return takeRate(choice, rate, 'its header names a rate', rivals, isStated || isFlat(growthIn(rate)));
  }
  if (isNoTotal && rateColumn === undefined && mayBeRate(total))
    return takeRate(choice, total, 'it does not grow with the length, so it is no total', [], false);
  return total && takeNamedTotal(choice, when, totals, rates);
}

/** The largest amount that looks like money and is no part of another. */
function byCells(choice: Choice, when: When): Worth | undefined {
  const [best, ...others] = rankedAmounts(choice, when);
  if (!best) return undefined;
  const rivals = others.filter(({ wholes }) => !wholes.includes(best));
  const rate = rivals.find(({ isRate, typical }) => isRate && (best.isRate || typical > 1.5 * best.typical));
  if (best.isRate) {
    const why = 'the largest amount, and it does not grow with the length';
    return rate && others.every(({ isRate }) => isRate) ? undefined : takeRate(choice, best.column, why, [], false);
  }
  if (rate)
    choice.doubt(
      `${show(best.column.name)} was taken as the total. If ${show(rate.column.name)} is the price of a night, give ${option('rateColumn', rate.column.name)}.`,
    );
  // For stays of nights only money grows with the length. For a car or a charger, so do distance and energy.
  const open = rivals.filter(({ column, isRate }) => !isRate && !(when.isNightly && isBelow(column, best.column)));
  const columnsOf = (some: readonly Amount[]) => some.map(({ column }) => column);
  const why = 'the largest amount that grows with the length';
  return takeTotal(choice, best.column, why, columnsOf(others), columnsOf(open));
}

/** For a refusal: numbers first, and of those money, then what has fractions, and codes and places last. */
const LIKELY: Preference<Profile>[] = [
  ({ kind }) => kind !== 'number',
  ({ words }) => !says(words, ...MONEY),
  ({ words }) => says(words, 'code', 'number', 'place'),
  ({ filled }) => -share(filled, (text) => /[.,]\d/.test(text)),
];

export function chooseWorth(choice: Choice, when: When, total?: Profile, rated?: Profile): Worth | undefined {
  const { columns = {}, rateColumn, rate } = choice.options;
  if (rate) {
    choice.take('rate', 'rate', [], 'you gave it');
    return parseRate(rate);
  }
  if (rated) return takeRate(choice, rated, GIVEN, [], true);
  if (total) {
    if (namesRate(total) && unitOf(total.words))
      choice.doubt(
        `${show(total.name)} was taken as a total. If it is a rate, give ${option('rateColumn', total.name)} instead.`,
      );
    return takeTotal(choice, total, GIVEN, []);
  }
  if (columns.value || rateColumn) return undefined;
  const worth = byHeaders(choice, when) ?? byCells(choice, when);
  const otherwise = `, or with ${option('rateColumn')} if it is a price for each night. If there is none, give ${option('rate')} a price such as 80/night or 1/minute`;
  if (!worth && !choice.options.isUpdate) choice.lack('what a request is worth', 'columns.value', LIKELY, otherwise);
  return worth;
}
