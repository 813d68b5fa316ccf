// The best online policy, at any size, when all requests use one server and start in order of arrival. The server is
// then either free or busy until a known slot, so one backward pass finds V(s), the worth of a free server at slot s:
//
//     V(s) = V(s + 1) + Σ over the slot's agents of E[max(value − price, 0)],    price = V(s + 1) − V(when she is done)
import { surplus } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { bisect } from '../base/search';
import { type Inventory, isFree } from '../inventory/inventory';
import type { WalkIn } from '../inventory/walk-in';
import { constraintsOf, type Hold } from '../problem/market';
import type { Model } from '../problem/problem';
import type { Pricer } from './pricer';

interface Server {
  readonly model: Model;
  /** When the requests of each slot start. */
  readonly starts: Float64Array;
  /** For each agent, the first slot that can have the server after her. */
  readonly freeAgain: Int32Array;
  readonly values: Float64Array;
}

/** V for the slots `from` to `to`, when only some of their agents can be served. Later values are read from `known`. */
function solve(
  { model, freeAgain }: Server,
  known: Float64Array,
  from: number,
  to: number,
  fits: (agent: number) => boolean,
): Float64Array {
  const values = known.slice(from, to + 1);
  for (let slot = to - 1; slot >= from; slot--) {
    const later = values[slot + 1 - from];
    values[slot - from] = later;
    for (let t = model.slotStart[slot]; t < model.slotStart[slot + 1]; t++) {
      if (fits(t))
        values[slot - from] += surplus(
          model.demand,
          t,
          later - (freeAgain[t] < to ? values[freeAgain[t] - from] : known[freeAgain[t]]),
        );
    }
  }
  return values;
}

/** Undefined for any problem but one server whose requests start in order. */
export const solveServer = cached((model: Model): Server | undefined => {
  const constraints = constraintsOf(model);
  const { useStart, useResource, useFrom, useTo, slotOf } = model.supply;
  if (constraints.hasPools || constraints.listed || !isFree(constraints) || useStart.some((use, t) => use !== t))
    return undefined;
  const starts = Float64Array.from(model.slotStart.subarray(0, -1), (t) => useFrom[t]);
  const inOrder = (resource: number, t: number) =>
    resource === useResource[0] && useFrom[t] === starts[slotOf[t]] && !(useFrom[t] < useFrom[t - 1]);
  if (!useResource.every(inOrder)) return undefined;
  const freeAgain = slotOf.map((slot, t) => bisect(slot + 1, starts.length, (other) => starts[other] < useTo[t]));
  const server = { model, starts, freeAgain, values: new Float64Array(starts.length + 1) };
  server.values.set(solve(server, server.values, 0, starts.length, () => true));
  return server;
});

export function serverPricer(server: Server, inventory: Inventory, values = server.values): Pricer {
  const { useResource, useFrom, useTo, slotOf } = server.model.supply;
  /** V from `slot` until a walk-in is done, with and without her. She may book ahead, so it is solved again. */
  function around(walkIn: WalkIn, slot: number) {
    const holds = walkIn.holds.filter((hold) => hold.resource === useResource[0]);
    const end = bisect(slot, server.starts.length, (other) => holds.some((hold) => server.starts[other] < hold.to));
    const free = (t: number) => !inventory.obstacle(t);
    const clear = (t: number) => free(t) && holds.every(({ from, to }: Hold) => to <= useFrom[t] || useTo[t] <= from);
    return { without: solve(server, values, slot, end, free), with: solve(server, values, slot, end, clear) };
  }
  return {
    price: (agent) => Math.max(0, values[slotOf[agent] + 1] - values[server.freeAgain[agent]]),
    quoteWalkIn(walkIn) {
      const found = around(walkIn, walkIn.slot);
      return { price: Math.max(0, found.without[0] - found.with[0]) };
    },
    accept(who) {
      if (typeof who === 'number') return;
      if (values === server.values) values = values.slice();
      values.set(around(who, who.passed).with, who.passed);
    },
    fork: (other) => serverPricer(server, other, values === server.values ? values : values.slice()),
    key: () => '',
    footprint: 0,
  };
}
