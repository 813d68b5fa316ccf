// A stored policy of either kind.
import { type LiveRun, loadPolicy, startRun } from '@prophet/core';
import { parseJson } from '@prophet/core/internal/input';
import { fromPools, indexOf, type Market, upgradesToOf, usesOf } from '@prophet/core/internal/market';
import { loadAuctionPolicy, startAuction } from '@prophet/xos';
import { type Capacity, finite, type Resource, type Span, type Turn } from './records';

/** A run of either kind. It checks its own requests. */
export type AnyRun = Pick<LiveRun, 'journal'> & { quote(request: never): object };

export function openPolicy(text: string) {
  const file = Object(parseJson(text)) as { problem?: { kind?: string }; checksum: string };
  if (file.problem?.kind === 'auction') {
    const policy = loadAuctionPolicy(file);
    return { checksum: file.checksum, policy, start: (): AnyRun => startAuction(policy) };
  }
  const policy = loadPolicy(file);
  return { checksum: file.checksum, policy, start: (): AnyRun => startRun(policy) };
}

export type OpenPolicy = ReturnType<typeof openPolicy>;

export const spansOf = ({ written }: Market, holds: Readonly<ReturnType<typeof usesOf>>): Span[] =>
  fromPools(written, holds).map(({ resource, from, to, units }) => ({
    resource: written.names[resource],
    from: finite(from),
    to: finite(to),
    units,
  }));

/** What one of a policy's own agents uses, or the items that a bidder has bought. */
export const spansOfTurn = (market: Market, { agent, bundle = [agent] }: Turn): Span[] =>
  bundle.flatMap((id) => {
    const element = indexOf(market.ids).get(id);
    return element === undefined ? [] : spansOf(market, usesOf(market.supply, element));
  });

export const resourcesOfMarket = ({ written }: Market): Resource[] =>
  written.names.map((name, r) => {
    const upgradesTo = upgradesToOf(written, r);
    return { name, capacity: written.calendars[r].capacity, ...(upgradesTo && { upgradesTo }) };
  });

/** A policy's capacities. A later one overrides an earlier one. */
export const capacitiesOfMarket = ({ written: { names, calendars } }: Market): Capacity[] =>
  calendars.flatMap(({ capacity, entries }, r) => [
    { resource: names[r], capacity },
    ...entries.map((entry) => ({ ...entry, resource: names[r], from: finite(entry.from), to: finite(entry.to) })),
  ]);
