// The best online policy, at any size, when all requests use one server and start in order of arrival. The server is
// then either free or busy until a known slot, so one backward pass finds V(s), the worth of a free server at slot s:
//
//     V(s) = V(s + 1) + Σ over the slot's agents of E[max(value − price, 0)],    price = V(s + 1) − V(when she is done)

import { surplus } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { bisect } from '../base/search';
import { holdsOf } from '../inventory/booking';
import { type Inventory, isFree } from '../inventory/inventory';
import type { Hold } from '../problem/bookings';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/model';
import { demandOf } from '../problem/model';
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
  const demand = demandOf(model);
  const values = known.slice(from, to + 1);
  for (let slot = to - 1; slot >= from; slot--) {
    const later = values[slot + 1 - from];
    values[slot - from] = later;
    for (let t = model.slotStart[slot]; t < model.slotStart[slot + 1]; t++) {
      if (fits(t))
        values[slot - from] += surplus(
          demand,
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
  if (model.supply.useUnits || model.supply.stretches || model.cancels) return undefined;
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
  const [resource] = useResource;
  const fits = (t: number) => !inventory.obstacle(t);
  /** V from `slot` until some holds are over. They may lie ahead, so it is solved again. */
  function during(holds: readonly Hold[], slot: number, allows: (agent: number) => boolean): Float64Array {
    const end = bisect(slot, server.starts.length, (other) => holds.some((hold) => server.starts[other] < hold.to));
    return solve(server, values, slot, end, allows);
  }
  const own = (holds: readonly Hold[]) => holds.filter((hold) => hold.resource === resource);
  /** Where a run has raised the capacity, a request takes only its share of the future. */
  const share = ({ from, to, units }: Omit<Hold, 'resource'>) =>
    units / Math.max(inventory.pools[resource].free(from, to), units);
  /** Solves V again for as long as some holds last. */
  function revise(holds: readonly Hold[], passed: number): void {
    if (values === server.values) values = values.slice();
    values.set(during(own(holds), passed, fits), passed);
  }
  return {
    price(agent) {
      const cost = Math.max(0, values[slotOf[agent] + 1] - values[server.freeAgain[agent]]);
      return values === server.values ? cost : cost * share({ from: useFrom[agent], to: useTo[agent], units: 1 });
    },
    quoteWalkIn(walkIn) {
      const holds = own(walkIn.holds);
      const clear = (t: number) => fits(t) && holds.every(({ from, to }) => to <= useFrom[t] || useTo[t] <= from);
      const cost = during(holds, walkIn.slot, fits)[0] - during(holds, walkIn.slot, clear)[0];
      return { price: Math.max(0, cost) * Math.max(0, ...holds.map(share)) };
    },
    update(booking, change, passed) {
      // V allows for the forecast's own sales, and for their cancellations until it has been solved again around them.
      if (booking.kind === 'forecast' && (change > 0 || values === server.values)) return;
      revise(holdsOf(server.model, booking), passed);
    },
    resize: revise,
    fork: (other) => serverPricer(server, other, values === server.values ? values : values.slice()),
    key: () => '',
    footprint: 0,
  };
}
