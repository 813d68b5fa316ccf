import { outcomesOf } from '@prophet/lp/internal/model';
import type { Time } from '../base/time';
import { writeTime } from '../base/time';
import type { MarketFile, MatroidSpec, ProblemFile, Use } from '../problem/file';
import { type Market, usesOf } from '../problem/market';
import type { Problem } from '../problem/problem';

/** A time as a file has it. An open end, or a missing time, is left out. */
export const timeOf = (market: Market, time: number): Time | undefined =>
  Number.isFinite(time) ? writeTime(time, market.timeKind, market.offset) : undefined;

export const writeUses = (market: Market, element: number): Use[] =>
  usesOf(market.supply, element).map(({ resource, from, to }) => ({
    resource: market.resources[resource],
    from: timeOf(market, from),
    to: timeOf(market, to),
  }));

/** A name for a slot of several agents. */
export const slotName = (slotStart: Int32Array, slot: number): string | undefined =>
  slotStart[slot + 1] - slotStart[slot] > 1 ? String(slot) : undefined;

export function writeMarket(
  market: Market,
  { name, description }: { name?: string; description?: string },
): MarketFile {
  const { ids, supply, resources, matroid } = market;
  const fields = Object.entries(matroid.type === 'custom' ? { type: 'custom' } : matroid);
  return {
    version: 1,
    name,
    description,
    resources: Object.fromEntries(resources.map((resource, j) => [resource, supply.capacity[j]])),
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
export function writeProblem(problem: Problem): ProblemFile {
  const { model } = problem;
  const agents = model.ids.map((id, t) => ({
    id,
    slot: slotName(model.slotStart, model.supply.slotOf[t]),
    at: timeOf(model, model.at[t]),
    values: outcomesOf(model.demand, t),
    uses: writeUses(model, t),
  }));
  return { ...writeMarket(model, problem), kind: 'selection', agents };
}
