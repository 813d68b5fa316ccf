import type { DateOrder } from './dates';
import type { Decimal } from './numbers';

/** What a log's plain numbers count. */
export type TimeUnit = 'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds';

/** The header of each column of a log. A role that is worked out is described, as in "arrival + nights". */
export interface Columns {
  /** When the request was made. Without it, a request is made when it starts. */
  at?: string;
  start: string;
  end: string;
  /** What the whole request is worth: a total, not a rate. */
  value: string;
  /** Which pool it draws on. Without it there is one, named `default`. */
  resource?: string;
}

/** What to tell {@link readLog} when the file does not settle it. For any column, `''` means that there is none. */
export interface LogOptions {
  /** Headers, in any case or spacing. Those not given are chosen by their words and their cells. */
  columns?: Partial<Columns>;
  /** The year, month and day of the start, when each has its own column. */
  dateColumns?: readonly [year: string, month: string, day: string];
  /** In place of an end: columns whose sum is the length. */
  lengthColumns?: readonly string[];
  /** What a length counts, where its header does not say. */
  lengthUnit?: TimeUnit;
  /** In place of a total: a price for each unit and each night, or each hour or minute if its header says so. */
  rateColumn?: string;
  /** For a log with no values: a price for each unit and each stretch of time, such as `80/night` or `1/minute`. */
  rate?: string;
  /** In place of a booking time: how many days before its start a request was made. */
  noticeColumn?: string;
  /** The time zone of each row. */
  zoneColumn?: string;
  /** The booking's code. Rows with the same code, times and resource are one request. */
  codeColumn?: string;
  /** How many units each row takes. */
  unitsColumn?: string;
  /** When a booking was cancelled. */
  cancelledAtColumn?: string;
  /** More rows that are cancelled, each `COLUMN=VALUE` or `COLUMN!=VALUE`. With `''` among them, only those are. */
  cancelled?: readonly string[];
  /** Keeps the rows that meet these, written the same way. Of several `=` on one column, one is enough. */
  where?: readonly string[];
  /** Whether a row that ends on the day that it starts holds that day. By default, if a cell says "day use". */
  dayUse?: boolean;
  /** For dates such as 01/02/2026, when no row settles it. */
  dateOrder?: DateOrder;
  /** For numbers such as 1,234, when no row settles it. */
  decimal?: Decimal;
  /** The IANA zone, such as `Europe/Lisbon`, of times that have none of their own. */
  timeZone?: string;
  /** For times that are plain numbers. By default days, or Unix time when they are that large. */
  timeUnit?: TimeUnit;
  /** The sheet of a workbook. */
  sheet?: string;
}

/** One usable row. Times are the log's own numbers, or milliseconds since 1970 with wall-clock time read as UTC. */
export interface LoggedRequest {
  readonly line: number;
  readonly at: number;
  readonly start: number;
  readonly end: number;
  /** What all its units are worth together, even if it was cancelled or refused. */
  readonly value: number;
  readonly resource: string;
  /** How many milliseconds its start's zone is ahead of UTC, or 0. */
  readonly offset: number;
  /** How many units it takes, which may be 0, as for a job with no GPU. Absent when 1. */
  readonly units?: number;
  /** Whether it was cancelled, or did not show. */
  readonly cancelled?: true;
  /** When it was cancelled, where the log says. */
  readonly cancelledAt?: number;
  /** Whether it was made but never served. That is not a cancellation. */
  readonly refused?: true;
  /** The booking's code. */
  readonly id?: string;
  /** The kind of booking: the joined cells of columns such as market segment and deposit type. */
  readonly segment?: string;
}

/** A log that has been read, with an account of how. */
export interface Log {
  /** In the order of the file. */
  readonly requests: readonly LoggedRequest[];
  readonly times: 'date' | 'number';
  /** The columns that were taken. */
  readonly columns: Columns;
  /** The rows that could not be used. */
  readonly skipped: readonly { readonly line: number; readonly reason: string }[];
  /** Whatever else was settled, in plain words. */
  readonly notes: readonly string[];
  /** The IANA zone that the log was read in. */
  readonly timeZone?: string;
  /** What its plain numbers were said to count. */
  readonly timeUnit?: TimeUnit;
}

/** A log, with what someone needs to check how it was read. */
export interface LogReading extends Log {
  readonly header: readonly string[];
  /** Each role that has columns, with the others that could have had it, and the flag that changes the choice. */
  readonly roles: readonly {
    readonly role: string;
    readonly columns: readonly string[];
    readonly rivals: readonly string[];
    readonly option: string;
  }[];
  /** The values of the status column, the commonest first, and whether each was counted as cancelled. */
  readonly status?: {
    readonly column: string;
    readonly values: readonly { readonly value: string; readonly rows: number; readonly cancelled: boolean }[];
  };
  /** What may make a result absurd, each with the flag that mends it. Show these first. */
  readonly warnings: readonly string[];
  /** @internal The skipped rows that lack only a usable value. They are no requests, but they hold their units. */
  readonly unvalued: readonly LoggedRequest[];
}
