// The accounts count a request as lost by B(u), though the bookings that weigh on her may lie on different resources,
// or at different times. Let ψ(u) be the least weight that it would still take to block her, up to 1. Accepting t lowers
// it by at most b(t, u), so ψ(u) − 1 + B(u) never falls, and the threshold price's drift at u is at least x·w times it.
// The bank may therefore borrow that from the agents still to come. A cancellation lowers B, so this needs none.
import { cached } from '@prophet/lp/internal/work';
import { bisect } from '../../base/search';
import type { Inventory } from '../../inventory/inventory';
import { type BlockingSums, roomOf } from '../../pricing/blocking';
import type { Pricing } from '../../pricing/price';
import { pricedModel, restrictedValues } from '../../pricing/price';
import { usesOf } from '../../problem/bookings';
import { constraintsOf } from '../../problem/market';

/** Agents with the same uses, and no listed conflicts, have the same ψ and B. */
interface Group {
  readonly members: number[];
  /** Σ x·w over the members from each one on. */
  readonly worthFrom: number[];
}

/** A group counts when it has a member among this many planned agents ahead. More finds more credit, at more cost a slot. */
const LOOK_AHEAD = 256;

const groupsOf = cached((pricing: Pricing) => {
  const { supply, listed } = constraintsOf(pricedModel(pricing));
  const w = restrictedValues(pricing);
  const planned = Int32Array.from(w.keys()).filter((u) => pricing.x[u] * w[u] > 0);
  const byUses = new Map<string, Group>();
  const groups = Array.from(planned, (u) => {
    const key = listed?.neighbours(u).length ? `#${u}` : usesOf(supply, u).map(Object.values).join(';');
    const group = byUses.get(key) ?? { members: [], worthFrom: [] };
    byUses.set(key, group);
    group.members.push(u);
    group.worthFrom.push(pricing.x[u] * w[u]);
    return group;
  });
  for (const { worthFrom } of byUses.values())
    for (let i = worthFrom.length - 2; i >= 0; i--) worthFrom[i] += worthFrom[i + 1];
  return { planned, groups };
});

/** ψ(u). */
function weightToBlock({ constraints, pools, blocked }: Inventory, agent: number): number {
  const { useStart, useResource, useFrom, useTo, useUnits, capacity } = constraints.supply;
  const room = roomOf(constraints);
  let least = blocked?.[agent] ? 0 : 1;
  for (let use = useStart[agent]; use < useStart[agent + 1]; use++) {
    const free = pools[useResource[use]].free(useFrom[use], useTo[use]);
    least = Math.min(least, (free - (useUnits?.[use] ?? 1) + 1) / (room?.[use] ?? capacity[useResource[use]]));
  }
  return Math.max(least, 0);
}

/** Drift that the agents from `first` on are sure to bring under the threshold price. It stops once it has `enough`. */
export function creditFrom(
  pricing: Pricing,
  inventory: Inventory,
  blocking: BlockingSums,
  first: number,
  enough: number,
): number {
  if (pricing.problem.model.cancels) return 0;
  const { planned, groups } = groupsOf(pricing);
  const next = bisect(0, planned.length, (i) => planned[i] < first);
  let credit = 0;
  for (let i = next; i < Math.min(next + LOOK_AHEAD, planned.length) && credit < enough; i++) {
    const { members, worthFrom } = groups[i];
    const place = bisect(0, members.length, (k) => members[k] < first);
    const weight = members[place] === planned[i] ? blocking.sum(planned[i]) : 0;
    if (weight > 0) credit += worthFrom[place] * Math.max(weightToBlock(inventory, planned[i]) - 1 + weight, 0);
  }
  return credit;
}
