import type { AgentSpec, Time } from '@prophet/core';

export interface Bar {
  readonly id: string;
  readonly lane: number;
  /** Shares of the width. */
  readonly from: number;
  readonly to: number;
}

export interface Lanes {
  readonly groups: readonly { name: string; lanes: number; bars: Bar[] }[];
  /** The times at the two edges, unless no request has any. */
  readonly range?: readonly [number, number];
  readonly dates: boolean;
}

/** A time without a zone is drawn as if it were UTC. */
export function toNumber(time: Time | undefined, missing: number): number {
  if (typeof time !== 'string') return time ?? missing;
  const [day, clock = '00', zone = 'Z'] = time
    .toUpperCase()
    .replace(',', '.')
    .split(/[T ]|(?<=[T ][\d:.]+)(?=[Z+-])/);
  const padded = (text: string) =>
    text.replace(/^([+-]?\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  return Date.parse(`${day}T${padded(clock)}${padded(zone)}`);
}

/** Lays requests out by resource, each in the first lane that has room for it. */
export function layOut(agents: readonly AgentSpec[]): Lanes {
  const uses = agents.flatMap(({ id, uses: held = [] }) =>
    held.map(({ resource, from, to }) => ({
      id,
      resource,
      from: toNumber(from, -Infinity),
      to: toNumber(to, Infinity),
    })),
  );
  const times = uses.flatMap(({ from, to }) => [from, to]).filter(Number.isFinite);
  const low = Math.min(...times);
  const high = Math.max(...times);
  const timed = high > low;
  const share = (time: number) =>
    timed ? Math.max(0, Math.min(1, (time - low) / (high - low))) : Number(time === Infinity);

  const groups = [...new Set(uses.map(({ resource }) => resource))].map((name) => {
    const ends: number[] = [];
    const bars = uses
      .filter(({ resource }) => resource === name)
      .map(({ id, from, to }) => ({ id, from: share(from), to: share(to) }));
    const placed = bars
      .sort((a, b) => a.from - b.from)
      .map((bar) => {
        const free = ends.findIndex((end) => end <= bar.from);
        const lane = free < 0 ? ends.length : free;
        ends[lane] = bar.to;
        return { ...bar, lane };
      });
    return { name, lanes: ends.length, bars: placed };
  });

  const others = agents.filter((agent) => !agent.uses?.length);
  const across = Math.min(5, others.length);
  const bars = others.map(({ id }, i) => ({
    id,
    lane: Math.floor(i / across),
    from: (i % across) / across,
    to: ((i % across) + 1) / across,
  }));
  if (bars.length > 0) groups.unshift({ name: 'In order of arrival', lanes: Math.ceil(bars.length / across), bars });
  const dates = agents.some(({ uses: held = [] }) => held.some(({ from, to }) => typeof (from ?? to) === 'string'));
  return { groups, range: timed ? [low, high] : undefined, dates };
}
