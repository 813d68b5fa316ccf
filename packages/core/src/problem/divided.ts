// A problem with its limits divided anew between the matroid and the graph. It allows the same sets of agents.
// Only the paper's price and its proof read it: what fits is decided on the problem as the user wrote it.
import { indexOf } from '../base/positions';
import { usesOf } from './bookings';
import { peakOf, stretchesOf } from './capacity';
import type { Limit } from './limits';
import type { Model } from './model';

/** Where limits are put. It is part of the policy format. */
export interface Placement {
  /** All the sets of the matroid, which are nested or disjoint. */
  readonly matroid: readonly Limit[];
  /** The sets of the written matroid that become resources. */
  readonly resources: readonly Limit[];
}

/** The names of the resources that the matroid has taken over. */
export const resourcesInMatroid = ({ matroid }: Placement): Set<string> =>
  new Set(matroid.filter(({ written }) => written === 'resource').map(({ name }) => name));

/** The problem's own resources keep their numbers, even those that no one uses any more. New ones follow them. */
export function dividedModel(model: Model, placement: Placement): Model {
  const { ids, supply } = model;
  const numbers = indexOf(ids);
  const agentsOf = ({ members }: Limit) => members.map((id) => numbers.get(id) as number);
  const moved = resourcesInMatroid(placement);
  const holds = ids.map((_, t) => usesOf(supply, t).filter(({ resource }) => !moved.has(model.resources[resource])));
  placement.resources.forEach((limit, i) => {
    const hold = { resource: model.resources.length + i, from: -Infinity, to: Infinity, units: 1 };
    for (const agent of agentsOf(limit)) holds[agent].push(hold);
  });
  const useStart = new Int32Array(ids.length + 1);
  for (let t = 0; t < ids.length; t++) useStart[t + 1] = useStart[t] + holds[t].length;
  const uses = holds.flat();
  // Everyone who conflicts with a member of a clique is in it, so both ends of such a pair are dropped.
  const inCliques = new Set(placement.matroid.filter(({ written }) => written === 'conflicts').flatMap(agentsOf));
  const calendars = [...model.calendars, ...placement.resources.map(({ capacity }) => ({ capacity, entries: [] }))];
  return {
    ...model,
    resources: [...model.resources, ...placement.resources.map(({ name }) => name)],
    calendars,
    matroid: {
      type: 'laminar',
      sets: placement.matroid.map(({ members, capacity }) => ({ members: [...members], capacity })),
    },
    supply: {
      slotOf: supply.slotOf,
      useStart,
      useResource: Int32Array.from(uses, ({ resource }) => resource),
      useFrom: Float64Array.from(uses, ({ from }) => from),
      useTo: Float64Array.from(uses, ({ to }) => to),
      useUnits: supply.useUnits && Int32Array.from(uses, ({ units }) => units),
      capacity: Int32Array.from(calendars, peakOf),
      stretches: stretchesOf(calendars, model.held),
      conflicts: supply.conflicts.filter((agent) => !inCliques.has(agent)),
    },
  };
}
