import type { Time } from '@prophet/core';
import { writeTime } from '@prophet/core/internal/input';
import type { Log, LoggedRequest } from './types';

/** The totals of a log. */
export interface LogSummary {
  /** These three are over the requests that were not cancelled. */
  readonly requests: number;
  readonly units: number;
  readonly value: number;
  /** How many were cancelled, no-shows included. */
  readonly cancelled: number;
  /** The earliest line that was read. */
  readonly first: { readonly start: Time; readonly end: Time };
  /** The earliest start and the latest. */
  readonly starts: { readonly from: Time; readonly to: Time };
  /** For each resource, the most units that served requests and blocks ever held at once. */
  readonly peaks: Readonly<Record<string, number>>;
}

export function groupByResource<Request extends { resource: string }>(requests: readonly Request[]) {
  const groups = new Map<string, Request[]>();
  for (const request of requests) {
    const group = groups.get(request.resource) ?? [];
    group.push(request);
    groups.set(request.resource, group);
  }
  return groups;
}

/** The most units held at once by requests that were not cancelled. */
export function peakOf(requests: readonly LoggedRequest[], withRefused = false): number {
  const changes = new Map<number, number>();
  for (const { start, end, units = 1, cancelled, refused } of requests) {
    if (cancelled || (refused && !withRefused)) continue;
    changes.set(start, (changes.get(start) ?? 0) + units);
    changes.set(end, (changes.get(end) ?? 0) - units);
  }
  let held = 0;
  let peak = 0;
  for (const time of Float64Array.from(changes.keys()).sort()) {
    held += changes.get(time) ?? 0;
    peak = Math.max(peak, held);
  }
  return peak;
}

/** Sums up a log, so that its reading can be checked against what its owner knows. */
export function summariseLog({ requests, blocks = [], times }: Log): LogSummary {
  const kept = requests.filter(({ cancelled }) => !cancelled);
  const startOf = ({ start, offset }: LoggedRequest) => writeTime(start, times, offset);
  const [first] = requests;
  return {
    requests: kept.length,
    units: kept.reduce((sum, { units = 1 }) => sum + units, 0),
    value: kept.reduce((sum, { value }) => sum + value, 0),
    cancelled: requests.length - kept.length,
    first: { start: startOf(first), end: writeTime(first.end, times, first.offset) },
    starts: {
      from: startOf(requests.reduce((a, b) => (b.start < a.start ? b : a))),
      to: startOf(requests.reduce((a, b) => (b.start > a.start ? b : a))),
    },
    peaks: Object.fromEntries(
      Array.from(groupByResource(requests.concat(blocks)), ([name, group]) => [name, peakOf(group)]),
    ),
  };
}
