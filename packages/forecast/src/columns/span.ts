// Chooses the start together with the end or the length. Headers come first where they name both, and the cells confirm
// their order. Where a header is not understood, the cells decide.
import { type Choice, GIVEN } from './choice';
import { median } from './evidence';
import { gapsOf, isSpan, shareOfGaps, supportFor } from './gaps';
import { type LengthGuess, namedLength, unnamedLength } from './length';
import { kindOf, type Moment, momentOf, timesOf } from './moment';
import type { Kind, Profile } from './profile';
import { preferring } from './rules';
import { arrives, leaves, namedTimes, standIns, unnamedTimes } from './time-names';

/** The columns that options name. */
export interface GivenTimes {
  readonly start?: Profile;
  readonly end?: Profile;
  readonly at?: Profile;
  readonly zone?: Profile;
  readonly date: readonly Profile[];
  readonly lengths: readonly Profile[];
}

interface Found {
  readonly start?: Moment;
  readonly end?: Moment;
  readonly length?: LengthGuess;
  /** Another reading that the cells allow as well. */
  readonly otherwise?: Found;
}

export interface SpanChoice extends Found {
  readonly why: Record<'start' | 'end', string>;
  /** Whether the start is only a date of nothing in particular, or the time that a row was made. */
  readonly isStandIn: boolean;
  readonly rivals: Record<'start' | 'end', readonly Moment[]>;
}

/** More candidates than this for one role are not paired. */
const MOST_PAIRED = 8;

/** The candidates for each part. An option that is given leaves one, or none. */
class Candidates {
  readonly starts: readonly Moment[];
  readonly standIns: readonly Moment[];
  readonly unnamed: readonly Moment[];
  readonly length?: LengthGuess;
  readonly guessesStart: boolean;
  readonly guessesEnd: boolean;

  constructor(
    readonly choice: Choice,
    private readonly given: GivenTimes,
  ) {
    const { columns = {}, dateColumns, lengthColumns } = choice.options;
    this.guessesStart = columns.start === undefined && !dateColumns?.some(Boolean);
    this.guessesEnd = columns.end === undefined && given.lengths.length === 0;
    const split = given.date.length === 3 ? [{ column: given.date[0], date: given.date }] : [];
    const own = given.start ? [momentOf(choice, given.start)] : split;
    this.starts = (this.guessesStart ? namedTimes(choice, 'start') : own).slice(0, MOST_PAIRED);
    this.standIns = this.guessesStart ? standIns(choice).slice(0, MOST_PAIRED) : [];
    this.unnamed = unnamedTimes(choice).slice(0, MOST_PAIRED);
    if (given.lengths.length > 0) this.length = { columns: given.lengths, rivals: [], why: GIVEN };
    else if (!lengthColumns && !given.end) this.length = namedLength(choice);
  }

  /** An arrival ends a request only after a departure has begun it. */
  endsAfter(start?: Moment): Moment[] {
    const { choice, given } = this;
    const date = start?.clock ? start.date : undefined;
    if (!this.guessesEnd) return given.end ? [momentOf(choice, given.end, date)] : [];
    const suits = (end: Moment) => end.column !== start?.column && (!arrives(end) || (start && leaves(start)));
    return namedTimes(choice, 'end', date).filter(suits).slice(0, MOST_PAIRED);
  }

  /** A departure is a start only if something later ends it. */
  get usualStarts(): Moment[] {
    return this.starts.filter((start) => !this.guessesStart || !leaves(start));
  }
}

const ofKind = (moments: readonly Moment[], kind: Kind) => moments.filter((moment) => kindOf(moment) === kind);

/** The first start with an end of its own kind that mostly comes later. */
function withNamedEnd(all: Candidates, starts: readonly Moment[]): Found | undefined {
  for (const start of starts) {
    const isInOrder = (end: Moment) => shareOfGaps(gapsOf(all.choice, start, end), (gap) => gap >= 0) >= 0.5;
    const end = ofKind(all.endsAfter(start), kindOf(start)).find(isInOrder);
    if (end) return { start, end };
  }
  return undefined;
}

const withLength = ({ length }: Candidates, [start]: readonly Moment[]): Found | undefined =>
  start && length && { start, length };

/** Of the pairs that look like a start and an end, the one with whose length an amount grows, or else the shortest. */
function byCells(all: Candidates, needsSupport: boolean): Found | undefined {
  const { choice, unnamed, usualStarts } = all;
  const starts = usualStarts.length > 0 || !all.guessesStart ? usualStarts : [...unnamed, ...all.standIns];
  const pairs = starts.flatMap((start) => {
    const named = all.endsAfter(start);
    return (named.length > 0 || !all.guessesEnd ? named : unnamed)
      .filter((end) => end.column !== start.column && isSpan(choice, start, end))
      .map((end) => ({ start, end, gaps: gapsOf(choice, start, end), support: supportFor(choice, start, end) }));
  });
  const [best, next] = preferring(
    pairs,
    ({ support }) => -support,
    ({ gaps }) => new Set(gaps.filter(Number.isFinite)).size === 1,
    ({ gaps }) => median(gaps),
  );
  if (!best || !(unnamed.includes(best.start) || unnamed.includes(best.end))) return undefined;
  if (needsSupport && best.support === 0) return undefined;
  return { start: best.start, end: best.end, otherwise: best.support === 0 ? next : undefined };
}

/** A booking is made before it starts, so the start is the latest date that every row has, but for the end itself. */
function unnamedWithLength(all: Candidates): Found | undefined {
  const { choice } = all;
  const length = all.length ?? (all.guessesEnd && all.endsAfter().length === 0 ? unnamedLength(choice) : undefined);
  const dates = all.guessesStart && all.usualStarts.length === 0 ? [...all.unnamed, ...all.standIns] : all.usualStarts;
  const full = dates.filter((moment) => kindOf(moment) === 'date' && moment.column.fullness >= 0.8);
  const isEnd = (end: Moment) =>
    full.some((start) => {
      const misses = gapsOf(choice, start, end).map(
        (gap, row) => gap - (length?.columns[0].numbers[row] ?? Number.NaN),
      );
      return start !== end && Math.abs(median(misses.map(Math.abs))) < 0.5;
    });
  const [start] = preferring(full, isEnd, (moment) => -median(timesOf(choice, moment)));
  return start && length && (all.unnamed.includes(start) || length !== all.length) ? { start, length } : undefined;
}

const NAMED = { start: 'its header names a start', end: 'its header names an end, and it comes later' };
const STAND_IN = { ...NAMED, start: 'no header names a start, and this is the nearest' };

const RULES: { why: SpanChoice['why']; find(all: Candidates): Found | undefined }[] = [
  { why: NAMED, find: (all) => withNamedEnd(all, ofKind(all.starts, 'date')) },
  { why: NAMED, find: (all) => withLength(all, ofKind(all.usualStarts, 'date')) },
  {
    why: { start: 'the end follows it on nearly every row', end: 'an amount grows with the time up to it' },
    find: (all) => byCells(all, true),
  },
  { why: { ...NAMED, start: 'the latest date that nearly every row has' }, find: unnamedWithLength },
  {
    why: { start: 'the end follows it on nearly every row', end: 'it follows the start by a short time' },
    find: (all) => byCells(all, false),
  },
  { why: STAND_IN, find: (all) => withNamedEnd(all, ofKind(all.standIns, 'date')) },
  { why: NAMED, find: (all) => withNamedEnd(all, ofKind(all.starts, 'number')) },
  { why: NAMED, find: (all) => withLength(all, ofKind(all.usualStarts, 'number')) },
  { why: STAND_IN, find: (all) => withNamedEnd(all, ofKind(all.standIns, 'number')) },
  { why: STAND_IN, find: (all) => withLength(all, all.standIns) },
  // From here on the cells are wrong, or something is missing, and the reading will say what.
  {
    why: { ...NAMED, end: 'its header names an end' },
    find(all) {
      const [start] = [...all.usualStarts, ...all.standIns];
      const [end] = all.endsAfter(start);
      return { start, end, length: end ? undefined : all.length };
    },
  },
];

export function chooseSpan(choice: Choice, given: GivenTimes): SpanChoice {
  const all = new Candidates(choice, given);
  const isSettled = !all.guessesStart && given.end !== undefined;
  let found: Found | undefined;
  const { why } = (isSettled ? RULES.slice(-1) : RULES).find((rule) => {
    found = rule.find(all);
    return found;
  }) as (typeof RULES)[number];
  const { start, end } = found as Found;
  const isNamed = (moment: Moment | undefined, named: readonly Moment[]) =>
    named.some(({ column }) => column === moment?.column);
  const ends = all.endsAfter(start);
  const isStandIn = isNamed(start, all.standIns) && !isNamed(start, all.starts) && !all.unnamed.includes(end as Moment);
  return {
    ...found,
    why: {
      start: !all.guessesStart ? GIVEN : isNamed(start, all.starts) ? NAMED.start : why.start,
      end: !all.guessesEnd ? GIVEN : isNamed(end, ends) && why.end !== 'its header names an end' ? NAMED.end : why.end,
    },
    isStandIn,
    rivals: { start: isStandIn ? all.standIns : all.starts, end: ends.filter((other) => !arrives(other)) },
  };
}
