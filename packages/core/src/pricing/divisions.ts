// The open question of the paper's Section 1.2. Every division of the limits between the matroid and the graph has a
// true floor, so some are priced and the highest is kept.
import type { WorkOptions } from '@prophet/lp';
import { Pacer } from '@prophet/lp/internal/work';
import { isTooLarge } from '../base/budget';
import type { Placement } from '../problem/divided';
import { findLimits, type Limit } from '../problem/limits';
import { heldMayCancel } from '../problem/market';
import type { Model } from '../problem/model';
import type { Certificate, Division } from './certificate';

/** How many divisions are priced: as many as make this many agents in all, within these bounds. More take longer, and seldom gain. */
const TRIES = { agents: 20_000, least: 4, most: 64 };

/** Those of the limits that are nested with, or apart from, each that is kept before them. */
function laminarPart(limits: readonly Limit[]): Limit[] {
  const kept: Limit[] = [];
  const holders = new Map<string, Limit[]>();
  for (const limit of limits) {
    const shared = new Map<Limit, number>();
    for (const id of limit.members)
      for (const other of holders.get(id) ?? []) shared.set(other, (shared.get(other) ?? 0) + 1);
    if ([...shared].some(([other, count]) => count < Math.min(other.members.length, limit.members.length))) continue;
    kept.push(limit);
    for (const id of limit.members)
      holders
        .set(id, holders.get(id) ?? [])
        .get(id)
        ?.push(limit);
  }
  return kept;
}

/** The limits for the matroid: as written, none, all that it can take, and then every choice, or the neighbours of the best. */
function* candidates(all: readonly Limit[], tries: number, best: () => readonly Limit[]): Iterable<readonly Limit[]> {
  yield all.filter(({ written }) => written === 'matroid');
  yield* [[], all, all.toReversed()];
  if (2 ** all.length <= tries) {
    for (let mask = 0; mask < 2 ** all.length; mask++) yield all.filter((_, i) => (mask >> i) & 1);
    return;
  }
  for (let from: readonly Limit[] | undefined; from !== best(); ) {
    from = best();
    for (const limit of all)
      yield best().includes(limit) ? best().filter((other) => other !== limit) : [limit, ...best()];
  }
}

/** Undefined when every limit is where it was written. */
function placementOf(all: readonly Limit[], matroid: readonly Limit[]): Placement | undefined {
  const inMatroid = new Set(matroid);
  const resources = all.filter((limit) => limit.written === 'matroid' && !inMatroid.has(limit));
  const hasMoved = resources.length > 0 || matroid.some(({ written }) => written !== 'matroid');
  return hasMoved ? { matroid, resources } : undefined;
}

export async function bestDivision<Priced extends { certificate: Certificate }>(
  model: Model,
  priceOf: (placement: Placement | undefined) => Promise<Priced>,
  options: WorkOptions,
): Promise<{ pricing: Priced; division: Division }> {
  const pacer = new Pacer(options);
  // No proof covers a matroid together with cancellations.
  const all = model.cancels || heldMayCancel(model) ? [] : findLimits(model);
  const tries = Math.min(Math.max(Math.floor(TRIES.agents / model.ids.length), TRIES.least), TRIES.most);
  const seen = new Set<string>();
  const tried: Division['others'][number][] = [];
  let best: { inMatroid: readonly Limit[]; pricing: Priced; at: number } | undefined;
  let refusal: unknown;
  for (const wanted of candidates(all, tries, () => best?.inMatroid ?? all)) {
    const kept = new Set(laminarPart(wanted));
    const inMatroid = all.filter((limit) => kept.has(limit));
    const matroid = inMatroid.map(({ name }) => name);
    if (seen.has(JSON.stringify(matroid))) continue;
    if (seen.add(JSON.stringify(matroid)).size > tries) break;
    await pacer.pause('Comparing divisions', seen.size / tries);
    try {
      const pricing = await priceOf(placementOf(all, inMatroid));
      const { floor } = pricing.certificate;
      if (!best || floor > best.pricing.certificate.floor) best = { inMatroid, pricing, at: tried.length };
      tried.push({ matroid, floor });
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      refusal ??= error;
    }
  }
  if (!best) throw refusal;
  const { inMatroid, pricing, at } = best;
  const graph = all.filter((limit) => !inMatroid.includes(limit)).map(({ name }) => name);
  return { pricing, division: { matroid: tried[at].matroid, graph, others: tried.toSpliced(at, 1) } };
}
