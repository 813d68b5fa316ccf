import { outcomesOf } from '@prophet/lp/internal/model';
import type { Time } from '../base/time';
import { writeTime } from '../base/time';
import type { MarketFile, MatroidSpec, ProblemFile, Use } from '../problem/file';
import type { Market } from '../problem/market';
import type { Problem } from '../problem/problem';
import type { Cancel, Hold } from './bookings';
import { usesOf } from './bookings';
import { agentCancels } from './cancellations';
import type { CancelSpec, ResourceSpec, WithCalendars } from './file';
import { fromPools } from './pooling';
import { upgradesToOf } from './upgrades';

/** A time as a file has it. An open end, or a missing time, is left out. */
export const timeOf = (market: Market, time: number): Time | undefined =>
  Number.isFinite(time) ? writeTime(time, market.timeKind, market.offset) : undefined;

const writeHolds = (market: Market, holds: readonly Hold[]): Use[] =>
  fromPools(market.written, holds).map(({ resource, from, to, units }) => ({
    resource: market.written.names[resource],
    from: timeOf(market, from),
    to: timeOf(market, to),
    units: units > 1 ? units : undefined,
  }));

export const writeUses = (market: Market, element: number): Use[] => writeHolds(market, usesOf(market.supply, element));

const writeCancels = (market: Market, cancels: readonly Cancel[]): CancelSpec[] | undefined =>
  cancels.length === 0
    ? undefined
    : cancels.map(({ at, probability }) => ({ at: writeTime(at, market.timeKind, market.offset), probability }));

function writeResource(market: Market, resource: number): number | ResourceSpec {
  const { capacity, entries } = market.written.calendars[resource];
  const upgradesTo = upgradesToOf(market.written, resource);
  if (entries.length === 0 && capacity > 0 && !upgradesTo) return capacity;
  const calendar = entries.map((entry) => ({
    ...entry,
    from: timeOf(market, entry.from),
    to: timeOf(market, entry.to),
  }));
  return { capacity, calendar, upgradesTo };
}

/** A name for a slot of several agents. */
export const slotName = (slotStart: Int32Array, slot: number): string | undefined =>
  slotStart[slot + 1] - slotStart[slot] > 1 ? String(slot) : undefined;

export function writeMarket(
  market: Market,
  { name, description }: { name?: string; description?: string },
): WithCalendars<MarketFile> {
  const { ids, supply, written, matroid } = market;
  const held = market.held.map(({ id, holds, cancels }) => ({
    id,
    uses: writeHolds(market, holds),
    cancels: writeCancels(market, cancels),
  }));
  const fields = Object.entries(matroid.type === 'custom' ? { type: 'custom' } : matroid);
  return {
    version: 1,
    name,
    description,
    resources: Object.fromEntries(written.names.map((resource, j) => [resource, writeResource(market, j)])),
    held: held.length > 0 ? held : undefined,
    conflicts: Array.from({ length: supply.conflicts.length / 2 }, (_, i) => [
      ids[supply.conflicts[2 * i]],
      ids[supply.conflicts[2 * i + 1]],
    ]),
    matroid: Object.fromEntries(
      fields.map(([key, value]) => [key, value instanceof Map ? Object.fromEntries(value) : value]),
    ) as MatroidSpec,
  };
}

/** The file of a problem, which reads back as the same problem. */
export function writeProblem(problem: Problem): WithCalendars<ProblemFile> {
  const { model } = problem;
  const agents = model.ids.map((id, t) => ({
    id,
    slot: slotName(model.slotStart, model.supply.slotOf[t]),
    at: timeOf(model, model.at[t]),
    values: outcomesOf(model.values.outcomes, t),
    uses: writeUses(model, t),
    cancels: writeCancels(model, agentCancels(model, t)),
  }));
  return { ...writeMarket(model, problem), kind: 'selection', agents };
}
