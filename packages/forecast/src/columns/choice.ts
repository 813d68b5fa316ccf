// The columns of one log while their roles are chosen, and the account of what was chosen.
import { choices, invalid, show } from '@prophet/core/internal/input';
import { type DateOrder, flagOf, type LogOptions, type OptionName, option } from '../base/options';
import { fold, UNKNOWN, wordsOf } from '../table/words';
import { LEAST_ROWS } from './evidence';
import { Profile, timesIn } from './profile';
import { type Preference, preferring, type Rule, rank } from './rules';

export const GIVEN = 'you named it';

/** Looking at the cells of more columns than this would take seconds. The others can still be chosen by their headers. */
const MOST_EXAMINED = 250;
/** With this many headers of one letter, the letters only number the columns, and "h" is no hour. */
const LETTERED = 3;

export interface RoleTaken {
  readonly role: string;
  readonly columns: readonly string[];
  readonly rivals: readonly string[];
  readonly option: string;
  readonly reason: string;
}

/** The positions of a name in a header: exactly, or else in any case or spacing. */
export function positionsOf(header: readonly string[], name: string): number[] {
  const where = (same: (cell: string) => boolean) => [...header.keys()].filter((i) => same(header[i]));
  const exact = where((cell) => cell === name);
  return exact.length > 0 || fold(name) === '' ? exact : where((cell) => fold(cell) === fold(name));
}

export const namesOf = (columns: readonly Profile[]): string[] => columns.map(({ name }) => name);

export const noSuchColumn = (header: readonly string[], name: string, by: OptionName): string =>
  `there is no column ${show(name)}. Name one of ${choices(header.filter(Boolean))} with ${option(by)}.`;

export class Choice {
  readonly columns: readonly Profile[];
  readonly roles: RoleTaken[] = [];
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  /** What keeps the log from being read, a sentence or two each. */
  readonly faults: string[] = [];
  /** For each doubt, the options that would say that the reading is right as it is. */
  readonly confirmations: LogOptions[] = [];
  readonly #taken = new Set<Profile>();
  #dateOrder?: DateOrder;

  constructor(
    readonly header: readonly string[],
    readonly line: number,
    readonly sample: readonly (readonly string[])[],
    readonly options: LogOptions,
  ) {
    const isLetter = (name: string) => /^[a-z]$/i.test(name);
    const isLettered = header.filter(isLetter).length >= LETTERED;
    this.columns = header.map(
      (name, position) => new Profile(name, isLettered && isLetter(name) ? UNKNOWN : wordsOf(name), position, sample),
    );
  }

  /** The columns that have no role yet. */
  get free(): Profile[] {
    return this.columns.filter((column) => !this.#taken.has(column));
  }

  /** Those that may be given a role for their cells alone. Each has a name that an option could give. */
  get examinable(): Profile[] {
    return this.sample.length < LEAST_ROWS ? [] : this.free.slice(0, MOST_EXAMINED).filter(({ name }) => name !== '');
  }

  /** The order under which most of the sampled dates can be read. The reading itself goes by whole columns. */
  get dateOrder(): DateOrder {
    const unread = (order: DateOrder) =>
      this.columns
        .slice(0, MOST_EXAMINED)
        .filter(({ kind }) => kind === 'date')
        .reduce((sum, { filled }) => sum + filled.length - timesIn(filled, order).filter(Number.isFinite).length, 0);
    this.#dateOrder ??= this.options.dateOrder ?? preferring<DateOrder>(['dmy', 'mdy', 'ymd'], unread)[0];
    return this.#dateOrder;
  }

  /** The column that an option names. No guess takes it afterwards. */
  named(name: string | undefined, by: OptionName): Profile | undefined {
    if (!name) return undefined;
    const found = positionsOf(this.header, name).map((position) => this.columns[position]);
    if (found.length === 0) this.faults.push(noSuchColumn(this.header, name, by));
    else this.refuseTwins(found[0], found.slice(1), by);
    if (found[0]) this.#taken.add(found[0]);
    return found[0];
  }

  /** Gives columns a role. */
  take(
    role: string,
    by: OptionName | undefined,
    columns: readonly Profile[],
    reason: string,
    rivals: readonly Profile[] = [],
  ): void {
    for (const column of columns) this.#taken.add(column);
    const others = [...new Set(namesOf(rivals.filter((rival) => !columns.includes(rival))))];
    this.roles.push({ role, columns: namesOf(columns), rivals: others, option: by ? flagOf(by) : '', reason });
  }

  /** Gives a role to the column that is named for it, or with no name to the one that ranks first. */
  pick(
    role: string,
    by: OptionName,
    name: string | undefined,
    rules: readonly Rule<Profile>[],
    ...preferences: Preference<Profile>[]
  ): Profile | undefined {
    const ranked = name === undefined ? rank(this.free, rules, ...preferences) : [];
    const column = ranked[0]?.candidate ?? this.named(name, by);
    const rivals = ranked.map(({ candidate }) => candidate);
    if (column) this.take(role, by, [column], ranked[0]?.rule.why ?? GIVEN, rivals);
    return column;
  }

  /** Warns of something that the cells leave open. The warning names the options that would change the reading. */
  doubt(warning: string, confirmation: LogOptions = {}): void {
    this.warnings.push(warning);
    this.confirmations.push(confirmation);
  }

  /** Says in the notes which columns lost to the one that was taken. */
  noteRivals(column: Profile, rivals: readonly Profile[], meaning: string, by: OptionName): void {
    this.refuseTwins(column, rivals, by);
    if (rivals.length > 0)
      this.notes.push(
        `${show(column.name)} was taken for ${meaning}, and not ${choices(namesOf(rivals))}. ${option(by)} changes that.`,
      );
  }

  /** Records that a role has no column, and offers the free ones with the likeliest first. */
  lack(meaning: string, by: OptionName, preferences: readonly Preference<Profile>[], otherwise = ''): void {
    const names = namesOf(preferring(this.free.slice(0, MOST_EXAMINED), ...preferences)).filter(Boolean);
    const cure = names.length > 0 ? `Name one of ${choices(names)} with` : 'Add one, or name it with';
    this.faults.push(`no column was found for ${meaning}. ${cure} ${option(by)}${otherwise}.`);
  }

  /** Throws one error that names every fault. */
  refuseFaults(): void {
    if (this.faults.length > 0) throw invalid(`line ${this.line}`, [...new Set(this.faults)].join('\nAlso, '));
  }

  private refuseTwins(column: Profile, others: readonly Profile[], by: OptionName): void {
    if (others.some(({ name }) => fold(name) === fold(column.name)))
      this.faults.push(
        `two columns are called ${show(column.name)}, or nearly. Give them different names, and choose one with ${option(by)}.`,
      );
  }
}
