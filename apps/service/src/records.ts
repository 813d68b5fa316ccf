// What is stored, as JSON. These shapes are version 2 of the schema: change them only with a migration.
// Times are numbers: the log's own, or milliseconds since 1970.
import type { Reason } from '@prophet/core';
import type { Cycle, LogOptions } from '@prophet/forecast';
import type { CancelModel, Pattern, UsualRates } from '@prophet/forecast/internal/planning';

/** Some units of a resource for a stretch of time. A missing end is open, and missing units are 1. */
export interface Span {
  readonly resource: string;
  readonly from?: number;
  readonly to?: number;
  readonly units?: number;
}

/** A resource's capacity for a stretch of time. */
export interface Capacity extends Omit<Span, 'units'> {
  readonly capacity: number;
}

/** A price for each unit and each night, or other length of time. */
export interface Rate {
  readonly amount: number;
  readonly per: 'night' | 'day' | 'hour' | 'minute';
}

/** How plans are made from the history. */
export interface Planning {
  /** Where the history stood when the database was made. */
  readonly start: number;
  readonly to?: number;
  readonly cycle?: Cycle;
  readonly smoothing?: number;
  /** By default, the capacity that each resource opened with. */
  readonly loggedCapacity?: number | Readonly<Record<string, number>> | 'none';
}

export interface Resource {
  readonly name: string;
  /** The capacity that it opened with, and whether a route added it later. */
  readonly capacity: number;
  readonly added?: true;
  readonly upgradesTo?: readonly string[];
}

/** What a database is for, and the options that it remembers. */
export interface Setup {
  /** A hash of the log that was last given at start-up, or the checksum of the policy. */
  readonly source?: string;
  readonly clock: 'live' | 'replay';
  readonly times: 'date' | 'number';
  /** The length of a day, and whether the log knew only the day on which each booking was made. */
  readonly day: number;
  readonly onlyDays: boolean;
  /** How far ahead of UTC a time with no zone is, unless the zone is named. */
  readonly offset: number;
  readonly zone?: string;
  readonly resources: readonly Resource[];
  /** One for every resource, or one for each that is named. */
  readonly lowestRates?: readonly (Rate & { readonly resource?: string })[];
  /** How an export is read: the options that were given, and what the first export settled. */
  readonly reading: LogOptions;
  readonly learnt?: LogOptions;
  /** Absent for a fixed policy. */
  readonly planning?: Planning;
}

/** The service's time, and in a replay that of a request that was too far ahead of it to be believed. */
export interface Clock {
  readonly time?: number;
  readonly doubted?: number;
}

/** The answer to a quote, a request or a change. A policy may add the parts of its price. */
export interface Decision {
  readonly id: string;
  readonly accepted: boolean;
  readonly price: number | null;
  readonly reason: Reason;
  readonly outsideForecast?: true;
  readonly notice?: string;
  /** In an auction: the items, and what they are worth to the bidder. */
  readonly bundle?: readonly string[];
  readonly value?: number;
}

export interface Chance {
  readonly at: number;
  readonly probability: number;
}

/** What a plan needs to know of a booking or a hold. */
export interface Stay {
  readonly uses: readonly Span[];
  /** Absent when they are left to the forecast. */
  readonly cancels?: readonly Chance[];
  readonly segment?: string;
  /** The agent of a fixed policy whose place it takes. */
  readonly agent?: string;
}

/** What an event did to the units of one entry. */
export interface Move {
  readonly freed: readonly Span[];
  /** What it holds from then on. A hold has the time on the wall at which it `expires`. */
  readonly taken?: Stay & { readonly expires?: number };
}

/** The turn of one of a fixed policy's own agents, with any items that she bought. */
export interface Turn {
  readonly agent: string;
  readonly bundle?: readonly string[];
}

/** What happened to an entry. An erased decision keeps only what the ledger and the plan need of it. */
export type EntryChange =
  | { readonly kind: 'request' | 'change'; readonly decision: Decision; readonly offer?: number; readonly turn?: Turn }
  | { readonly kind: 'erased'; readonly turn?: Turn }
  | { readonly kind: 'hold' | 'expiry' | 'fact' | 'import' | 'cancel' };

export type HouseChange =
  | ({ readonly kind: 'capacity' } & Capacity)
  | { readonly kind: 'setup'; readonly setup: Setup }
  | { readonly kind: 'opening' | 'plan' };

export interface EventHead {
  /** Numbered from 0, without gaps. */
  readonly seq: number;
  /** Random, so that an instance can tell its own event from another with the same number, after a restore. */
  readonly stamp: string;
  /** The time on the wall. */
  readonly received: number;
  readonly clock: Clock;
}

export type EntryEvent = EventHead & EntryChange & { readonly position: number; readonly move?: Move };
export type Event = EntryEvent | (EventHead & HouseChange);

/** What a row of an export says, as far as imports compare it. */
export interface RowState {
  readonly status: 'booked' | 'cancelled' | 'refused';
  readonly uses: readonly Span[];
  readonly value: number;
}

/** What was sent and answered, for when it is sent again. */
export interface Exchange {
  readonly body: object;
  readonly answer: object;
}

/** All that is known of one id: a row of an export, a request, a booking or a hold. */
export interface Entry extends Omit<Stay, 'cancels'> {
  readonly id: string;
  /** The number of its first event. The rows that the database opened with have negative ones. */
  readonly position: number;
  readonly status: RowState['status'] | 'held' | 'expired';
  readonly value: number;
  readonly at?: number;
  readonly cancelledAt?: number;
  readonly offset?: number;
  readonly hold?: { readonly price: number; readonly expires: number };
  readonly first?: Exchange;
  readonly changed?: Exchange;
  /** The uses that routes have taken from it since an export last agreed with it. A row that has them is out of date. */
  readonly former?: readonly (readonly Span[])[];
  /** The row that was last imported, and its booking code. Schema 1 did not keep a row once a route had changed it. */
  readonly imported?: { readonly code?: string; readonly row?: RowState };
}

export interface Plan {
  /** The number of the event that adopted it, and of the last one that it was made from. */
  readonly seq: number;
  readonly basis: number;
  /** The time on the wall. */
  readonly made: number;
  /** The service's time that it starts from, and how far that may move on before another plan is due. */
  readonly now?: number;
  readonly lasts?: number;
  /** It foresees the requests that start before this. */
  readonly to?: number;
  readonly cancelling?: CancelModel;
  /** Absent when there is nothing to make a calendar of. */
  readonly pattern?: Pattern;
  readonly usual?: UsualRates;
  readonly notes: readonly string[];
  /** Those of the notes that make its prices doubtful. */
  readonly warnings?: readonly string[];
  /** The positions of stays that were left out of the forecast, since their dates lie far from all the others. */
  readonly strays?: readonly number[];
  /** The position of each booking that the policy holds, in its order. */
  readonly held: readonly number[];
  /** The text of a policy file. It is empty when there was nothing to forecast. */
  readonly policy: string;
}

/** Whether an entry holds its units. */
export const stands = (entry: Pick<Entry, 'status'> | undefined): boolean =>
  entry?.status === 'booked' || entry?.status === 'held';

/** Whether another instance, or a restart, must apply an event. Most refusals change nothing but the time. */
export const changesState = (event: Event): boolean =>
  !('position' in event) ||
  event.move !== undefined ||
  event.kind === 'erased' ||
  event.kind === 'import' ||
  'turn' in event;

/** The first start of some uses, and their last end. */
export const startOf = (uses: readonly Span[]): number =>
  uses.reduce((first, { from = -Infinity }) => Math.min(first, from), Infinity);
export const endOf = (uses: readonly Span[]): number =>
  uses.reduce((last, { to = Infinity }) => Math.max(last, to), -Infinity);

/** JSON and SQL have no infinity, so an open end is left out. */
export const finite = (time: number): number | undefined => (Number.isFinite(time) ? time : undefined);
