// Asks about the words of a status that are not understood.
import { formatCount, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { isFailure, isServed, outcomeOf } from '../table/status';
import { fold, reads, says, saysOnly } from '../table/words';
import type { Choice } from './choice';
import { quantile } from './evidence';
import { timesOf } from './moment';
import { type Profile, share } from './profile';
import type { When } from './when';

/** A column with more values than these is free text, in which "cancelled" may be about anything. */
export const MOST_STATUSES = 20;

export const valuesOf = ({ filled }: Profile) => [...new Set(filled)].slice(0, 200);
export const marksAny = (column: Profile) => valuesOf(column).some((value) => outcomeOf(value) !== undefined);
export const namesStatus = ({ words }: Profile) =>
  reads(words, ['status'], ['booking', 'stay', 'job', 'cancel', 'code']);
export const isOfMoney = ({ words }: Profile) => says(words, 'paid', 'deposit', 'extra');

const unnamedTexts = (choice: Choice) =>
  choice.examinable.filter(({ words, kind }) => kind === 'text' && saysOnly(words, ['unknown', 'booking']));

const answeredIn = ({ options: { served = [], cancelled = [], blocked = [], where = [] } }: Choice) =>
  new Set([...served, ...cancelled, ...blocked, ...where].map(fold));

/** Warns of the values of a status that are not known, or of a text that comes with no value, whatever its header. */
export function doubtStatuses(
  choice: Choice,
  when: When,
  isSettled: (row: number) => boolean,
  statuses: readonly Profile[],
  priced?: Profile,
): void {
  const answered = answeredIn(choice);
  const starts = when.start ? timesOf(choice, when.start) : [];
  const late = quantile(starts, 0.6);
  const isJob = choice.columns.some(({ words }) => says(words, 'job', 'processors'));
  const isWorthless = (row: number) => priced !== undefined && !(priced.numbers[row] > 0);
  const named = [...statuses, ...choice.free.filter(namesStatus)].filter((column) => !isOfMoney(column));
  for (const column of new Set([...named, ...unnamedTexts(choice)])) {
    const { name, cells, distinct } = column;
    // "State" may be a part of an address.
    if (
      distinct > MOST_STATUSES / 2 ||
      (fold(name) === 'state' && !marksAny(column) && !valuesOf(column).some(isServed))
    )
      continue;
    const groups = valuesOf(column)
      .map((value) => ({ value, rows: [...cells.keys()].filter((row) => cells[row] === value && !isSettled(row)) }))
      .sort((a, b) => b.rows.length - a.rows.length);
    // The commonest value is that of the bookings that went well.
    const usual = groups.find(({ value }) => isServed(value)) ?? groups[0];
    for (const { value, rows } of groups.filter((group) => group !== usual)) {
      const condition = `${name}=${value}`;
      if (rows.length === 0 || isServed(value) || (isJob && isFailure(value)) || answered.has(fold(condition)))
        continue;
      const isUpcoming = rows.length >= 4 && rows.every((row) => starts[row] >= late);
      const hasNoValue =
        rows.length >= Math.max(3, 0.02 * cells.length) &&
        share(rows, isWorthless) >= 0.9 &&
        share(usual?.rows ?? [], isWorthless) <= 0.1;
      if (!hasNoValue && (isUpcoming || !named.includes(column))) continue;
      const sign = hasNoValue ? ', though they have no value' : '';
      choice.doubt(
        `${show(value)} in ${show(name)} is not understood, so its rows (${formatCount(Math.ceil((100 * rows.length) / cells.length))}%) were taken as served${sign}. Give ${option('cancelled', condition)} if they were not, or ${option('served', condition)}.`,
        { served: [condition] },
      );
    }
  }
}

/** In an unknown language a status looks like any text with a few values, of which one is on most rows. */
export function doubtUnmarked(choice: Choice): void {
  const answered = answeredIn(choice);
  const conditions = unnamedTexts(choice).flatMap(({ name, cells, distinct }) => {
    if (distinct > 4) return [];
    const values = [...new Set(cells)].map((value) => ({ value, rows: share(cells, (cell) => cell === value) }));
    const rare = values.filter(({ value, rows }) => value !== '' && rows >= 0.02 && rows <= 0.45);
    const all = values.some(({ rows }) => rows >= 0.55) ? rare.map(({ value }) => `${name}=${value}`) : [];
    return all.some((condition) => answered.has(fold(condition))) ? [] : all;
  });
  if (conditions.length === 0) return;
  const cures = conditions.slice(0, 4).map((condition) => option('cancelled', condition));
  choice.doubt(
    `No status was understood, so every row was taken as served. If some were cancelled, give ${cures.join(' or ')}. If none was, give ${option('cancelled', '')}.`,
    { served: conditions },
  );
}
