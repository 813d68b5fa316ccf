// The columns of one log while their roles are chosen, and the account of what was chosen.
import { choices, invalid, show } from '@prophet/core/internal/input';
import type { LogOptions } from '../base/options';
import type { LogReading } from '../requests/types';
import { fold } from '../table/words';
import { Profile } from './profile';

export interface Scored {
  readonly column: Profile;
  readonly score: number;
}

/** The positions of a name in a header: exactly, or else in any case or spacing. */
export function positionsOf(header: readonly string[], name: string): number[] {
  const where = (same: (cell: string) => boolean) => [...header.keys()].filter((i) => same(header[i]));
  const exact = where((cell) => cell === name);
  return exact.length > 0 || fold(name) === '' ? exact : where((cell) => fold(cell) === fold(name));
}

export const namesOf = (columns: readonly Profile[]): string[] => columns.map(({ name }) => name);

export class Choice {
  readonly columns: readonly Profile[];
  readonly roles: LogReading['roles'][number][] = [];
  readonly notes: string[] = [];
  readonly warnings: string[] = [];
  /** What keeps the log from being read, a sentence or two each. */
  readonly faults: string[] = [];
  readonly #taken = new Set<Profile>();

  constructor(
    readonly header: readonly string[],
    readonly line: number,
    sample: readonly (readonly string[])[],
    readonly options: LogOptions,
  ) {
    this.columns = header.map((name, position) => new Profile(name, position, sample));
  }

  /** The columns that have no role yet. */
  get free(): Profile[] {
    return this.columns.filter((column) => !this.#taken.has(column));
  }

  /** The column that an option names. No guess takes it afterwards. */
  named(name: string | undefined, option: string): Profile | undefined {
    if (!name) return undefined;
    const found = positionsOf(this.header, name).map((position) => this.columns[position]);
    if (found.length === 0) this.faults.push(noSuchColumn(this.header, name, option));
    else this.refuseTwins(found[0], found.slice(1), option);
    if (found[0]) this.#taken.add(found[0]);
    return found[0];
  }

  /** The columns that `score` does not rule out, the best first. */
  rank(score: (column: Profile) => number, among: readonly Profile[] = this.free): Scored[] {
    return among
      .map((column) => ({ column, score: score(column) }))
      .filter((scored) => scored.score > -Infinity)
      .sort((a, b) => b.score - a.score);
  }

  /** Gives columns a role. */
  take(role: string, option: string, columns: readonly Profile[], rivals: readonly Profile[] = []): void {
    for (const column of columns) this.#taken.add(column);
    const others = rivals.filter((rival) => !columns.includes(rival));
    this.roles.push({ role, columns: namesOf(columns), rivals: [...new Set(namesOf(others))], option });
  }

  /** Gives a role to the column that is named for it, or with no name to the one that scores best. */
  pick(
    role: string,
    option: string,
    name: string | undefined,
    score: (column: Profile) => number,
  ): Profile | undefined {
    const ranked = name === undefined ? this.rank(score).map(({ column }) => column) : [];
    const column = ranked[0] ?? this.named(name, option);
    if (column) this.take(role, option, [column], ranked);
    return column;
  }

  /** Says in the notes which columns lost to the one that was taken. */
  noteRivals(column: Profile, rivals: readonly Profile[], meaning: string, option: string): void {
    this.refuseTwins(column, rivals, option);
    if (rivals.length > 0)
      this.notes.push(
        `${show(column.name)} was taken for ${meaning}, and not ${choices(namesOf(rivals))}. ${option} changes that.`,
      );
  }

  /** Records that a role has no column, and offers the free ones with the likeliest first. */
  lack(meaning: string, option: string, likelihood: (column: Profile) => number, otherwise = ''): void {
    const offered = this.rank(likelihood).map(({ column }) => column.name);
    const names = offered.filter(Boolean);
    const cure = names.length > 0 ? `Name one of ${choices(names)} with` : 'Add one, or name it with';
    this.faults.push(`no column was found for ${meaning}. ${cure} ${option}${otherwise}.`);
  }

  /** Throws one error that names every fault. */
  refuseFaults(): void {
    if (this.faults.length > 0) throw invalid(`line ${this.line}`, [...new Set(this.faults)].join('\nAlso, '));
  }

  private refuseTwins(column: Profile, others: readonly Profile[], option: string): void {
    if (others.some(({ name }) => fold(name) === fold(column.name)))
      this.faults.push(
        `two columns are called ${show(column.name)}, or nearly. Give them different names, and choose one with ${option}.`,
      );
  }
}

export const noSuchColumn = (header: readonly string[], name: string, option: string): string =>
  `there is no column ${show(name)}. Name one of ${choices(header.filter(Boolean))} with ${option}.`;
