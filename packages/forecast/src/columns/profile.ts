// What a column looks like, from its header and a sample of its cells. Each part is worked out when it is first needed.
import { ProphetError } from '@prophet/core';
import type { DateOrder, TimeUnit } from '../base/options';
import type { Column } from '../file/table';
import { isClock, takeApart } from '../table/dates';
import { writtenLength } from '../table/lengths';
import { readNumbers } from '../table/numbers';
import { readTimes } from '../table/times';
import type { Words } from '../table/words';

/** `clock` is a time of day, or a length that looks like one. `length` is any other length, such as "3 nights". */
export type Kind = 'date' | 'clock' | 'length' | 'number' | 'text' | 'empty';

/** This many cells settle a column's kind. More would cost time on wide files, and seldom change it. */
const CELLS_FOR_KIND = 100;
const MISSING = /^(?:-+|n\/?a|#n\/a|null|none|nan|nat|unknown|\\n)$/i;

/** A cell, or '' if it only says that something is missing. */
export const present = (text: string): string => (text.length <= 7 && MISSING.test(text) ? '' : text);

/** The share of items that pass a test, or 0 when there are none. */
export const share = <Item>(items: readonly Item[], test: (item: Item) => unknown): number =>
  items.filter(test).length / Math.max(1, items.length);

const columnOf = (texts: readonly string[]): Column => ({ name: '', lines: [...texts.keys()], texts });

/** The numbers that a reader gives, or none if it refuses. The refusal comes again if the column is chosen. */
function attempt(read: () => ArrayLike<number>): number[] | undefined {
  try {
    return Array.from(read());
  } catch (error) {
    if (error instanceof ProphetError) return undefined;
    throw error;
  }
}

export const numbersIn = (texts: readonly string[], decimal?: 'point' | 'comma') =>
  attempt(() => readNumbers(columnOf(texts), decimal, []));

export const timesIn = (texts: readonly string[], dateOrder: DateOrder, timeUnit?: TimeUnit): number[] =>
  attempt(() => readTimes([columnOf(texts)], { dateOrder, timeUnit }, []).times[0].wall) ?? [];

function kindOfCell(text: string): Kind {
  if (!/\d/.test(text)) return 'text';
  // Of numbers with several marks, only those in groups of three are not dates.
  if (/^\d{8}(?:\d{4}|\d{6})?$/.test(text)) return /^(?:19|20)\d\d[01]\d[0-3]/.test(text) ? 'date' : 'number';
  if ((['point', 'comma'] as const).some((mark) => Number.isFinite(numbersIn([text], mark)?.[0]))) return 'number';
  if (takeApart(text)) return 'date';
  if (isClock(text)) return 'clock';
  return Number.isNaN(writtenLength(text)) ? 'text' : 'length';
}

export class Profile {
  /** The sampled cells, one for each sampled row. */
  readonly cells: readonly string[];
  /** Those that are not empty. */
  readonly filled: readonly string[];
  #kind?: Kind;
  #numbers?: readonly number[];
  #distinct?: number;

  constructor(
    readonly name: string,
    readonly words: Words,
    readonly position: number,
    sample: readonly (readonly string[])[],
  ) {
    this.cells = sample.map((row) => present(row[position] ?? ''));
    this.filled = this.cells.filter(Boolean);
  }

  /** The commonest kind of its cells. Text must be well ahead, since a few words are found among any numbers. */
  get kind(): Kind {
    if (this.#kind) return this.#kind;
    const step = Math.ceil(this.filled.length / CELLS_FOR_KIND);
    const kinds = this.filled.filter((_, i) => i % step === 0).map(kindOfCell);
    const weight = (kind: Kind) => share(kinds, (other) => other === kind) / (kind === 'text' ? 2 : 1);
    this.#kind = [...new Set(kinds)].sort((a, b) => weight(b) - weight(a))[0] ?? 'empty';
    return this.#kind;
  }

  /** Its cells as numbers, NaN where they are not. */
  get numbers(): readonly number[] {
    this.#numbers ??= numbersIn(this.cells) ?? numbersIn(this.cells, 'point') ?? this.cells.map(() => Number.NaN);
    return this.#numbers;
  }

  get distinct(): number {
    this.#distinct ??= new Set(this.filled).size;
    return this.#distinct;
  }

  /** The share of the rows in which it has a cell. */
  get fullness(): number {
    return this.filled.length / Math.max(1, this.cells.length);
  }

  /** Whether its dates have times of day, other than midnight. */
  get hasClock(): boolean {
    return this.kind === 'date' && this.filled.slice(0, CELLS_FOR_KIND).some((text) => takeApart(text)?.clock);
  }

  /** Whether nearly all its cells are whole numbers in a range. */
  within(least: number, most: number): boolean {
    const numbers = this.kind === 'number' ? this.numbers.filter(Number.isFinite) : [];
    return share(numbers, (number) => Number.isInteger(number) && number >= least && number <= most) >= 0.95;
  }
}
