// What is stored, as JSON. These shapes are version 1 of the schema: change them only with a migration.
import type { CancelModel, Frame, Pattern } from '@prophet/forecast/internal/planning';

/** A request as `decide` reads it. */
export type Step = Readonly<Record<string, unknown>>;
export type Answer = Readonly<Record<string, unknown>>;

/** What a database is for. It is written once. */
export interface Setup {
  /** A hash of the log, or the checksum of the policy. */
  readonly source: string;
  readonly times: 'date' | 'number';
  /** How far ahead of UTC a time with no zone is, unless the zone is named. */
  readonly offset: number;
  readonly zone?: string;
  readonly resources: readonly string[];
  /** Absent when there is nothing to make a calendar of. */
  readonly pattern?: Pattern;
  /** Absent for a fixed policy. */
  readonly forecast?: {
    readonly frame: Frame;
    /** The time at which the log was taken to end, and whether that was about the time on the clock. */
    readonly start: number;
    readonly live: boolean;
    /** The length of a day if the log has only days, or else 0. */
    readonly wholeDay: number;
    /** How far ahead a plan looks, or the time that it always looks up to. */
    readonly horizon: { readonly length: number } | { readonly to: number };
  };
}

/** The service's time, and that of a request that was too far ahead of it to be believed. */
export interface Clock {
  readonly time?: number;
  readonly doubted?: number;
}

export interface Event {
  /** Numbered from 1, without gaps. */
  readonly seq: number;
  readonly kind: 'decide' | 'record' | 'change' | 'cancel' | 'capacity' | 'plan';
  /** Whether a restart needs it. Most refusals change nothing but the time. */
  readonly replay: boolean;
  /** When it was received, in milliseconds since 1970. */
  readonly received: number;
  readonly clock: Clock;
  readonly step?: Step;
  readonly answer?: Answer;
}

/** A use whose times are numbers: the log's own, or milliseconds since 1970. */
export interface Hold {
  readonly resource: string;
  readonly from?: number;
  readonly to?: number;
  readonly units?: number;
}

/** All that is known of one id: a row of the log, or a request since. The events say the same, but not by id. */
export interface Entry {
  readonly id: string;
  /** The number of its first event. Those of the log are negative. */
  readonly position: number;
  readonly status: 'booked' | 'cancelled' | 'refused';
  readonly at?: number;
  readonly cancelledAt?: number;
  readonly offset?: number;
  readonly holds: readonly Hold[];
  readonly value: number;
  readonly agent?: string;
  readonly segment?: string;
  /** What was sent and answered, first and at the latest change, for when it is sent again. */
  readonly first?: { readonly body: Step; readonly answer: Answer };
  readonly changed?: { readonly body: Step; readonly answer: Answer };
}

export interface Plan {
  /** The number of the event that adopted it, and of the last one that it was made from. */
  readonly seq: number;
  readonly basis: number;
  readonly made: number;
  /** The service's time that it starts from. */
  readonly now?: number;
  readonly cancelling?: CancelModel;
  readonly notes: readonly string[];
  /** The text of a policy file. */
  readonly policy: string;
}
