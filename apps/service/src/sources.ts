// What a new database starts with, from a log or from a policy.
import type { Time } from '@prophet/core';
import type { ForecastOptions, Log } from '@prophet/forecast';
import { onlyDays, patternOf, presentOf, readBound, withIds } from '@prophet/forecast/internal/planning';
import { openPolicy } from './book';
import type { Entry, Setup } from './records';
import { BELIEVED_DAYS, DAY } from './times';

export interface Opening {
  readonly setup: Setup;
  readonly entries: readonly Entry[];
  readonly notes: readonly string[];
  readonly policy?: string;
}

export type LogSettings = Omit<ForecastOptions, 'from'> & { readonly now?: Time };

/** How many days a plan looks ahead at least and at most. Between those it goes by the longest notice in the log. */
const HORIZON = { day: 14, week: 91, most: 364 };

export function openingOfLog(source: string, log: Log, settings: LogSettings): Opening {
  const { frame, now, known, notes, warnings } = presentOf(log, { ...settings, to: undefined });
  const { day, period, offset } = frame.window;
  const furthest = known.reduce((most, { at, end }) => Math.max(most, end - at), 0);
  const least = Math.max(period, (period < 7 * day ? HORIZON.day : HORIZON.week) * day);
  const to = readBound(log, 'to', settings.to);
  const live = log.times === 'date' && Math.abs(Date.now() - now) <= BELIEVED_DAYS * DAY;
  const horizon = to === undefined ? { length: Math.max(least, Math.min(1.5 * furthest, HORIZON.most * day)) } : { to };
  const forecast = { frame, start: now, live, wholeDay: onlyDays(known, day) ? day : 0, horizon };
  const pattern = patternOf(known, log.times, day);
  const entries = withIds(known).map(
    ({ id, at, start, end, value, resource, offset, units, cancelled, cancelledAt, refused, segment }, i): Entry => {
      const status = refused ? 'refused' : cancelled ? 'cancelled' : 'booked';
      const holds = [{ resource, from: start, to: end, units }];
      return { id, position: i - known.length, status, at, cancelledAt, offset, holds, value, segment };
    },
  );
  const old =
    'The log does not end about today, so the time is taken from the "at" of requests. To keep to the clock, give --now with today\'s date and a new --db.';
  return {
    setup: {
      source,
      times: log.times,
      offset,
      zone: frame.zone,
      resources: Object.keys(frame.resources),
      pattern,
      forecast,
    },
    entries,
    notes: [...warnings, ...notes, ...(log.times === 'date' && !live ? [old] : [])],
  };
}

export function openingOfPolicy(policy: string): Opening {
  const opened = openPolicy(policy);
  const {
    noun,
    resources,
    timeKind: times = 'number',
    offset = 0,
    supply,
    held,
    matroid,
  } = opened.policy.pricing.problem.model;
  const finite = (time: number) => (Number.isFinite(time) ? time : undefined);
  const uses = Array.from(supply.useFrom, (start, use) => ({ start, end: supply.useTo[use], offset })).filter(
    ({ start, end }) => finite(end - start),
  );
  // Under a matroid, and in an auction, only the forecast's own agents have a price.
  const pattern =
    noun === 'agent' && matroid.type === 'free' && uses.length > 0
      ? patternOf(uses, times, times === 'date' ? DAY : 1)
      : undefined;
  const entries = held.map(
    ({ id, holds }, i): Entry => ({
      ...{ id, position: i - held.length, status: 'booked', offset, value: 0 },
      holds: holds.map(({ resource, from, to, units }) => ({
        resource: resources[resource],
        from: finite(from),
        to: finite(to),
        units,
      })),
    }),
  );
  return { setup: { source: opened.checksum, times, offset, resources, pattern }, entries, notes: [], policy };
}
