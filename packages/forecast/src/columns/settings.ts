// A reading as options, so that the next export is read in the same way even if it has too few rows to show it.
import { entriesOf, type LogOptions, mergeOptions, optionsFrom } from '../base/options';
import { outcomeOf } from '../table/status';
import { says } from '../table/words';
import type { Choice } from './choice';
import type { Moment } from './moment';
import { numbersIn, type Profile, timesIn } from './profile';
import type { Roles } from './roles';

const readable = (numbers: readonly number[] = []) => numbers.filter(Number.isFinite).length;

/** The order of day and month, if the dates depend on it. */
function orderOf({ dateOrder }: Choice, moments: readonly (Moment | undefined)[]): LogOptions['dateOrder'] {
  function depends({ filled }: Profile): boolean {
    const monthFirst = timesIn(filled, 'mdy');
    return timesIn(filled, 'dmy').some((time, row) => !Object.is(time, monthFirst[row]));
  }
  return moments.some((moment) => moment?.date.length === 1 && depends(moment.date[0])) ? dateOrder : undefined;
}

/** The decimal mark, if the amounts have one. */
function decimalOf(column: Profile | undefined): LogOptions['decimal'] {
  const [point, comma] = (['point', 'comma'] as const).map(
    (mark) => column && readable(numbersIn(column.filled, mark)),
  );
  return point === comma ? undefined : (point as number) > (comma as number) ? 'point' : 'comma';
}

export function settingsOf(choice: Choice, roles: Omit<Roles, 'described'>): LogOptions {
  const { start, end, at, cancelledAt, lengths, notice, worth, units, code } = roles;
  const nameOf = (moment: Moment | undefined) => (moment?.date.length === 1 ? moment.column.name : undefined);
  const isSplit = start !== undefined && start.date.length > 1;
  // A status that only its cells gave away would not be found in a few rows.
  const cancelled = (choice.options.cancelled?.includes('') ? [] : roles.statuses)
    .filter(({ words }) => !says(words, 'status'))
    .flatMap(({ name, filled }) =>
      [...new Set(filled)].filter((value) => outcomeOf(value) === 'cancelled').map((value) => `${name}=${value}`),
    );
  const found: LogOptions = {
    columns: {
      start: nameOf(start),
      end: nameOf(end),
      at: nameOf(at),
      value: worth?.per ? undefined : worth?.column?.name,
    },
    dateColumns: isSplit ? (start.date.map(({ name }) => name) as [string, string, string]) : undefined,
    lengthColumns: lengths.length > 0 ? lengths.map(({ column }) => column.name) : undefined,
    lengthUnit: lengths.some(({ column, unit }) => unit === 'night' && !column.words.said.has('night'))
      ? 'days'
      : undefined,
    noticeColumn: notice?.name,
    rateColumn: worth?.per && worth.column?.name,
    unitsColumn: units?.name,
    codeColumn: code?.name,
    repeats: roles.repeats === 'units' && worth?.per ? undefined : roles.repeats,
    cancelled: cancelled.length > 0 ? cancelled : undefined,
    // A named column marks every row that has a time in it, which a deadline or a last change must not.
    cancelledAtColumn: roles.timeMarks ? nameOf(cancelledAt) : undefined,
    dateOrder: orderOf(choice, [start, end, at]),
    decimal: decimalOf(worth?.column),
  };
  return choice.confirmations.reduce(mergeOptions, optionsFrom(entriesOf(found)));
}
