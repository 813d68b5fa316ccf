// The times of each row: when it was made, when it starts and ends, and when it was cancelled.

import { invalid, type TimeKind } from '@prophet/core/internal/input';
import type { LogOptions } from '../base/options';
import { option } from '../base/options';
import { DAY, instantOf } from '../base/zones';
import type { Moment } from '../columns/moment';
import type { Roles } from '../columns/roles';
import { MILLISECONDS, readLengths, TIME_UNITS, type Unit, unitOf } from '../table/lengths';
import { readNumbers } from '../table/numbers';
import { isDayUse } from '../table/status';
import { readTimes } from '../table/times';
import { checked, type Fields, lacking, momentColumn, type Parsed, unreadable } from './fields';

/** An end from the year 9000 on is a system's way to say that there is none. */
const NEVER = Date.UTC(9000, 0);
/** A cancellation this far from its start is a system's way to write no date, such as 1900-01-01. */
const FARTHEST_CANCELLATION = 3650 * DAY;

export interface Span {
  /** NaN where the log does not say, as is `cancelledAt`. */
  readonly at: number;
  readonly start: number;
  readonly end: number;
  readonly cancelledAt: number;
  /** How far the zones of the start and of the end are ahead of UTC. */
  readonly offset: number;
  readonly endOffset: number;
}

export interface Spans {
  readonly kind: TimeKind;
  /** A row's times, or why it has none. */
  of(row: number): Span | string;
  /** How many of a unit a span lasts. Nights are the midnights that it crosses, and at least one. */
  count(span: Span, unit: Unit): number;
}

function usualOffset(columns: readonly ArrayLike<number | undefined>[]): number | undefined {
  const counts = new Map<number, number>();
  for (const offsets of columns) {
    for (let row = 0; row < offsets.length; row++) {
      const offset = offsets[row];
      if (offset !== undefined && !Number.isNaN(offset)) counts.set(offset, (counts.get(offset) ?? 0) + 1);
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

/** The length of a day in plain numbers. Unless it is stated or they are Unix time, they count days. */
function dayAmong(starts: ArrayLike<number>, { timeUnit }: LogOptions): { day: number; known: boolean } {
  if (timeUnit) return { day: DAY / MILLISECONDS[TIME_UNITS[timeUnit]], known: true };
  const sorted = Float64Array.from(starts).filter(Number.isFinite).sort();
  const typical = sorted[sorted.length >> 1];
  if (typical >= 1e8) return { day: 86_400 * 1000 ** Math.floor((Math.log10(typical) - 8) / 3), known: true };
  return { day: 1, known: false };
}

/** Where a start or an end with no time of day is put, when both are on one date. */
function edgeOf(moment: Moment, { start, end }: Roles) {
  if (!start || !end) return undefined;
  return moment === start ? { clock: '0:00', of: end } : moment === end ? { clock: '23:59', of: start } : undefined;
}

function readMoments(fields: Fields, roles: Roles, options: LogOptions, notes: string[]) {
  const moments = (
    [
      [roles.start, 'start', option('columns.start')],
      [roles.end, 'end', option('columns.end')],
      [roles.at, 'booking time', option('columns.at')],
      [roles.cancelledAt, 'time of cancelling', option('cancelledAtColumn')],
    ] as const
  ).flatMap(([moment, what, by]) =>
    moment ? [{ moment, what, by, column: momentColumn(fields, moment, notes, edgeOf(moment, roles)) }] : [],
  );
  const { kind, times, columns } = readTimes(
    moments.map(({ column }) => column),
    options,
    notes,
  );
  const read = moments.map(({ moment, what, by }, i) => {
    const { wall, offsets } = times[i];
    const guessed = moment === roles.cancelledAt && !options.cancelledAtColumn;
    const parsed = guessed
      ? { what, numbers: wall, unread: new Map<number, string>() }
      : checked(what, columns[i], wall, 'time', by);
    return { ...parsed, moment, offsets };
  });
  return { kind, read };
}

export function readSpans(fields: Fields, roles: Roles, options: LogOptions, notes: string[]): Spans {
  const { decimal, dayUse, timeZone } = options;
  const { kind, read } = readMoments(fields, roles, options, notes);
  const [starts] = read;
  const [ends, booked, cancelled] = [roles.end, roles.at, roles.cancelledAt].map((wanted) =>
    read.find(({ moment }) => moment === wanted),
  );

  const usual = usualOffset(read.map(({ offsets }) => offsets));
  if (usual !== undefined && !timeZone)
    notes.push("Times with a zone were compared as instants, and any without one were given the log's usual zone.");
  const offsetOf = (column: typeof starts, row: number) => {
    const offset = column.offsets[row];
    return offset === undefined || Number.isNaN(offset) ? (usual ?? 0) : offset;
  };
  const instant = (column: typeof starts | undefined, row: number) =>
    column ? column.numbers[row] - offsetOf(column, row) : Number.NaN;

  const { day, known } = kind === 'date' ? { day: DAY, known: true } : dayAmong(starts.numbers, options);
  const sizeOf = (unit: Unit) => {
    if (known || MILLISECONDS[unit] >= DAY) return (MILLISECONDS[unit] * day) / DAY;
    const units = Object.keys(TIME_UNITS).join(', ');
    throw invalid(
      '',
      `The times are plain numbers, so ${unit}s cannot be counted in them. Give ${option('timeUnit')}: ${units}.`,
    );
  };
  // What one of the start's own numbers counts, even when a zone has made dates of them.
  const written = roles.start?.column;
  const plainUnit =
    kind === 'number' ? 1 : written?.kind === 'number' ? DAY / dayAmong(written.numbers, options).day : Number.NaN;
  const lengths = roles.lengths.map(({ column, unit }): Parsed => {
    const cells = fields.of(column);
    const bare = () => (unit ? sizeOf(unit) : plainUnit);
    const numbers = readLengths(cells, bare, () => 24 * sizeOf('hour'), decimal, notes);
    return checked('length', cells, numbers, 'length', option('lengthColumns'));
  });
  const noticeCells = roles.notice && fields.of(roles.notice);
  const notice =
    noticeCells &&
    checked('notice', noticeCells, readNumbers(noticeCells, decimal, notes), 'number', option('noticeColumn'));
  const noticeUnit = (roles.notice && unitOf(roles.notice.words)) ?? 'day';
  const inDays = roles.lengths.every(({ unit }) => unit && MILLISECONDS[unit] >= DAY);

  /** Whole days are counted on the clock, so that they end at the same time of day after a change to summer time. */
  const daysAfter = (time: number, offset: number, length: number) =>
    timeZone && kind === 'date' && length % DAY === 0 && instantOf(timeZone, time + offset) === time
      ? instantOf(timeZone, time + offset + length)
      : time + length;
  const midnight = (wall: number) => Math.floor(wall / day) * day;

  const uses = roles.dayUse ? fields.written(roles.dayUse).texts : [];

  function endFault(row: number): string | undefined {
    if (ends) return lacking(ends, row);
    // An empty part of a sum counts as 0.
    return lengths.map((length) => unreadable(length, row)).find(Boolean);
  }

  function of(row: number): Span | string {
    const fault = lacking(starts, row) ?? endFault(row) ?? unreadable(booked, row) ?? unreadable(notice, row);
    if (fault) return fault;
    const start = instant(starts, row);
    const offset = offsetOf(starts, row);
    let end = instant(ends, row);
    let endOffset = ends ? offsetOf(ends, row) : offset;
    if (!ends) {
      const length = lengths.reduce((sum, { numbers }) => sum + (numbers[row] || 0), 0);
      end = inDays ? daysAfter(start, offset, length) : start + (kind === 'date' ? Math.round(length) : length);
      if (inDays) endOffset += start + length - end;
    }
    // With one date for both, an earlier time of day is on the next day.
    if (roles.end?.sharedDate && end < start) end = daysAfter(end, endOffset, DAY);
    if (end <= start && (dayUse || isDayUse(uses[row] ?? '')) && midnight(end + endOffset) === midnight(start + offset))
      end = daysAfter(midnight(start + offset) - offset, offset, day);
    if (end <= start) return end === start ? 'no length' : 'ends before it starts';
    if (kind === 'date' && end >= NEVER) return 'no end';
    const at = notice ? daysAfter(start, offset, -notice.numbers[row] * sizeOf(noticeUnit)) : instant(booked, row);
    const when = instant(cancelled, row);
    const real = kind === 'date' ? Math.abs(when - start) < FARTHEST_CANCELLATION : when > 0;
    return { at, start, end, cancelledAt: real ? when : Number.NaN, offset, endOffset };
  }

  function count({ start, end, offset, endOffset }: Span, unit: Unit): number {
    if (MILLISECONDS[unit] < DAY) return (end - start) / sizeOf(unit);
    const from = start + offset;
    const to = end + endOffset;
    if (unit === 'night') return Math.max(1, Math.round((midnight(to) - midnight(from)) / day));
    return (to > from ? to - from : end - start) / sizeOf(unit);
  }
  return { kind, of, count };
}
