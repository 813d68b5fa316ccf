import type { Outcome } from '@prophet/lp';
import type { Time } from '../base/time';
import type { Distribution } from './distributions';

/** Units of a resource, held over [from, to). A missing end is the end of the horizon. */
export interface Use {
  resource: string;
  from?: Time;
  to?: Time;
  /** A whole number, and 1 by default. A request gets all of them or none. */
  units?: number;
}

/** The chance that a booking is cancelled at a time. It then frees all that it holds, and pays nothing. */
export interface CancelSpec {
  at: Time;
  probability: number;
}

/** A resource whose capacity changes over time, or for which others may stand in. */
export interface ResourceSpec {
  capacity: number;
  /** The capacity over [from, to), which may be 0. A later entry overrides an earlier one. */
  calendar?: readonly { from?: Time; to?: Time; capacity: number }[];
  /** At each moment, a use of this resource may be served by one of these, or by what they upgrade to. */
  upgradesTo?: readonly string[];
}

/** A booking made before the run. It takes units but no place in the matroid, and adds nothing to welfare. */
export interface HeldSpec {
  id: string;
  uses: readonly Use[];
  cancels?: readonly CancelSpec[];
}

/**
 * A request that may come. Whatever probability its values leave over means that it does not. Its values are a list of
 * outcomes. In an `AgentSpec<Distribution>` they may be a distribution too.
 */
export interface AgentSpec<Allowed extends Distribution = never> {
  id: string;
  /** Adjacent agents with the same slot exclude each other: no two of them come. */
  slot?: string;
  /** When the request is made. It never decreases along the list. */
  at?: Time;
  values: readonly Outcome[] | Allowed;
  uses?: readonly Use[];
  /** If she is accepted, when she may cancel: after her own `at`, and no later than her start. */
  cancels?: readonly CancelSpec[];
  name?: string;
  description?: string;
}

/** At most `capacity` of the `members` may be accepted. */
export interface QuotaSpec {
  members: readonly string[];
  capacity: number;
}

/** A matroid on ids. An id that it does not mention is not limited by it. */
export type MatroidSpec =
  | { type: 'free' }
  | { type: 'uniform'; rank: number }
  | { type: 'partition'; parts: readonly QuotaSpec[] }
  | { type: 'laminar'; sets: readonly QuotaSpec[] }
  | { type: 'graphic'; edges: Readonly<Record<string, readonly [string | number, string | number]>> }
  | { type: 'transversal'; options: Readonly<Record<string, readonly (string | number)[]>> }
  | { type: 'linear'; field: number | 'rational'; vectors: Readonly<Record<string, readonly number[]>> }
  | { type: 'bases'; members: readonly string[]; bases: readonly (readonly string[])[] };

/** What the files of selection problems and of auctions have in common. */
export interface MarketFile {
  $schema?: string;
  version: 1;
  name?: string;
  description?: string;
  /** Each resource's number of units. */
  resources?: Readonly<Record<string, number>>;
  held?: readonly HeldSpec[];
  /** Pairs of ids that cannot both be accepted. */
  conflicts?: readonly (readonly [string, string])[];
  matroid?: MatroidSpec;
}

/**
 * A selection problem as it is written in a file, with the agents in order of arrival. In a `ProblemFile<Distribution>`
 * their values may be distributions, and `WithCalendars<ProblemFile<Distribution>>` describes all that a file may hold.
 */
export interface ProblemFile<Allowed extends Distribution = never> extends MarketFile {
  kind?: 'selection';
  agents: readonly AgentSpec<Allowed>[];
}

/** A file of either kind, whose resources may have calendars and upgrades. */
export type WithCalendars<File extends MarketFile> = Omit<File, 'resources'> & {
  resources?: Readonly<Record<string, number | ResourceSpec>>;
};
