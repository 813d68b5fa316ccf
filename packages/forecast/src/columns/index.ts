// Gives the columns of a log their roles, from the words of the header and a sample of the cells together.

import type { Columns, LogOptions } from '../base/options';
import type { ScoreHeader, Table } from '../file/table';
import { unitOf } from '../table/lengths';
import { type Words, wordsOf } from '../table/words';
import { Choice, noSuchColumn, positionsOf } from './choice';
import { chooseDetails, type Details } from './details';
import { lengthWords } from './length';
import { columnsOf, describe, subject } from './moment';
import { chooseOutcomes, type Outcomes } from './outcome';
import type { Profile } from './profile';
import { timeWords } from './timing';
import { chooseWhen, type When } from './when';
import { chooseWorth, rateWords, totalWords, type Worth } from './worth';

export interface Roles extends When, Details, Outcomes {
  readonly worth?: Worth;
  readonly resource?: Profile;
  readonly described: Partial<Columns>;
}

/** Scores a line that may be the header, by how many of the main roles and of the named columns it has. */
export function headerScorer({ columns = {}, lengthColumns = [], dateColumns, rateColumn }: LogOptions): ScoreHeader {
  const given = [...Object.values(columns), ...lengthColumns, ...(dateColumns ?? []), rateColumn];
  const tests: ((words: Words, name: string) => number)[] = [
    (words, name) => Math.max(timeWords.start(words, name), timeWords.start(subject(words), name)),
    (words, name) => Math.max(timeWords.end(words, name), lengthWords(words)),
    (words) => Math.max(totalWords(words), rateWords(words)),
    timeWords.at,
  ];
  return (cells) => {
    const named = given.filter((name) => name && positionsOf(cells, name).length > 0).length;
    // A row of data may hold words such as "Reservation" and "Check-Out", but beside dates and numbers.
    if (3 * cells.filter((cell) => /^\P{L}*\d\P{L}*$/u.test(cell)).length >= cells.filter(Boolean).length) return named;
    const words = cells.map(wordsOf);
    return named + tests.filter((test) => words.some((said, i) => test(said, cells[i]) > 0)).length;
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
  const all = (names: readonly string[] | undefined, option: string) =>
    (names ?? []).flatMap((name) => choice.named(name, option) ?? []);
  const [start, end, value, at, resource] = (['start', 'end', 'value', 'at', 'resource'] as const).map((role) =>
    choice.named(columns[role], `--${role}-column`),
  );
  const [rate, zone] = (['rate', 'zone', 'notice', 'code', 'units'] as const).map((role) =>
    choice.named(options[`${role}Column`], `--${role}-column`),
  );
  choice.named(options.cancelledAtColumn, '--cancelled-at-column');
  const date = all(options.dateColumns, '--date-columns');
  const lengths = all(options.lengthColumns, '--length-columns');

  const when = chooseWhen(choice, { start, end, at, zone, date, lengths });
  const worth = chooseWorth(choice, when, value, rate);
  if (resource) choice.take('resource', '--resource-column', [resource]);
  const outcomes = chooseOutcomes(choice, when.start, zone);
  const details = chooseDetails(choice, worth?.column);
  const described = describeAll(when, worth, details.units, resource);
  for (const [role, name = ''] of strange) {
    if (described[role] !== name) choice.faults.push(noSuchColumn(header, name, `--${role}-column`));
  }
  return { roles: { ...when, ...details, ...outcomes, worth, resource, described }, choice };
}

/** The position of every column that the roles read. */
export function positionsRead(roles: Roles): number[] {
  const { start, end, at, cancelledAt, lengths, notice, worth, resource, units, code, dayUse } = roles;
  return [
    ...[start, end, at, cancelledAt].flatMap((moment) => (moment ? columnsOf(moment) : [])),
    ...lengths.map(({ column }) => column),
    ...[notice, worth?.column, resource, units, code, dayUse],
    ...[roles.things, roles.segment, roles.currency, roles.statuses, roles.flags].flat(),
  ].flatMap((column) => (column ? [column.position] : []));
}
