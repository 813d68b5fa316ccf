// Gives the columns of a log their roles, from the words of the header and a sample of the cells together.
import type { Columns, LogOptions, OptionName } from '../base/options';
import type { ScoreHeader, Table } from '../file/table';
import { unitOf } from '../table/lengths';
import { wordsOf } from '../table/words';
import { Choice, GIVEN, noSuchColumn, positionsOf } from './choice';
import { chooseCoding } from './code';
import { chooseDetails } from './details';
import { namesLength } from './length';
import { describe, subject } from './moment';
import { namesRate, namesTotal } from './money-names';
import { chooseOutcomes } from './outcome';
import type { Profile } from './profile';
import { suggestResource } from './resources';
import type { Roles } from './roles';
import { namesTime, standsIn } from './time-names';
import { chooseUnits } from './units';
import { chooseWhen, type When } from './when';
import { chooseWorth, type Worth } from './worth';

/** Scores a line that may be the header, by how many of the main roles and of the named columns it has. */
export function headerScorer({ columns = {}, lengthColumns = [], dateColumns, rateColumn }: LogOptions): ScoreHeader {
  const given = [...Object.values(columns), ...lengthColumns, ...(dateColumns ?? []), rateColumn];
  const tests: ((header: Pick<Profile, 'words' | 'name'>) => boolean)[] = [
    (header) =>
      [header, { ...header, words: subject(header.words) }].some((one) => namesTime('start', one) || standsIn(one)),
    (header) => namesTime('end', header) || namesLength(header.words),
    (header) => namesTotal(header) || namesRate(header),
    (header) => namesTime('at', header),
  ];
  return (cells) => {
    const named = given.filter((name) => name && positionsOf(cells, name).length > 0).length;
    // A row of data may hold words such as "Reservation" and "Check-Out", but beside dates and numbers.
    if (3 * cells.filter((cell) => /^\P{L}*\d\P{L}*$/u.test(cell)).length >= cells.filter(Boolean).length) return named;
    const headers = cells.map((name) => ({ name, words: wordsOf(name) }));
    return named + tests.filter((test) => headers.some(test)).length;
  };
}

function describeAll(
  { start, end, lengths, at, notice }: When,
  worth: Worth | undefined,
  units?: Profile,
  resource?: Profile,
) {
  const from = start ? describe(start) : 'start';
  const sum = [from, ...lengths.map(({ column }) => column.name)].join(' + ');
  const rate = worth?.column?.name ?? worth?.amount;
  const all = {
    start: start && from,
    end: end ? describe(end) : lengths.length > 0 && sum,
    value: worth?.per ? [rate, `${worth.per}s`, ...(units ? [units.name] : [])].join(' × ') : worth?.column?.name,
    at: at ? describe(at) : notice && `${from} − ${notice.name}${unitOf(notice.words) ? '' : ' days'}`,
    resource: resource?.name,
  };
  return Object.fromEntries(Object.entries(all).filter(([, text]) => typeof text === 'string')) as Partial<Columns>;
}

/** Chooses what it can. What it cannot is in the faults of `choice`. */
export function chooseRoles(
  { header, line }: Table,
  sample: Table['sample'],
  options: LogOptions,
): { roles: Roles; choice: Choice } {
  // A form may hand back the description of a role that was worked out, which is no header.
  const entries = Object.entries(options.columns ?? {}) as [keyof Columns, string | undefined][];
  const strange = entries.filter(
    ([, name]) => name && /\s[+×−/]\s/.test(name) && positionsOf(header, name).length === 0,
  );
  const columns: Partial<Columns> = Object.fromEntries(entries.filter((entry) => !strange.includes(entry)));
  const choice = new Choice(header, line, sample, { ...options, columns });

  // Named columns are set aside first, so that no guess takes one.
  const all = (names: readonly string[] | undefined, by: OptionName) =>
    (names ?? []).flatMap((name) => choice.named(name, by) ?? []);
  const [start, end, value, at, resource] = (['start', 'end', 'value', 'at', 'resource'] as const).map((role) =>
    choice.named(columns[role], `columns.${role}`),
  );
  const [rate, zone] = (['rate', 'zone', 'notice', 'code', 'units'] as const).map((role) =>
    choice.named(options[`${role}Column`], `${role}Column`),
  );
  choice.named(options.cancelledAtColumn, 'cancelledAtColumn');
  const date = all(options.dateColumns, 'dateColumns');
  const lengths = all(options.lengthColumns, 'lengthColumns');

  const when = chooseWhen(choice, { start, end, at, zone, date, lengths });
  const worth = chooseWorth(choice, when, value, rate);
  if (resource) choice.take('resource', 'columns.resource', [resource], GIVEN);
  const { outcomes, isServed } = chooseOutcomes(choice, when, zone, worth?.column);
  const units = chooseUnits(choice, when, worth);
  const coding = chooseCoding(choice, when);
  const details = chooseDetails(choice, worth?.column);
  const suggested = suggestResource(choice, when, isServed);
  const described = describeAll(when, worth, units, resource);
  for (const [role, name = ''] of strange) {
    if (described[role] !== name) choice.faults.push(noSuchColumn(header, name, `columns.${role}`));
  }
  return {
    roles: { ...when, ...coding, ...details, ...outcomes, worth, units, resource, suggested, described },
    choice,
  };
}
