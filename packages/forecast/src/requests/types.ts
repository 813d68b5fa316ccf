import type { Columns, LogOptions, TimeUnit } from '../base/options';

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
  /** The rows that hold units and are no sale, such as an owner's own stay or a row with no value. They are also `skipped`.
   * Their value is 0, unless the log gives a negative one.
   */
  readonly blocks?: readonly LoggedRequest[];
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
    /** Why those columns were chosen, in a few words. */
    readonly reason?: string;
  }[];
  /** The values of the status column, the commonest first, and whether each was counted as cancelled. */
  readonly status?: {
    readonly column: string;
    readonly values: readonly { readonly value: string; readonly rows: number; readonly cancelled: boolean }[];
  };
  /** @internal A column that seems to name types or single units, when none was given for the resource. */
  readonly suggestedResource?: string;
  /** What may make a result absurd, each with the option that mends it. Show these first. */
  readonly warnings: readonly string[];
  /** @internal The options that name all that was chosen, and confirm what was doubted. */
  readonly settings: LogOptions;
}
