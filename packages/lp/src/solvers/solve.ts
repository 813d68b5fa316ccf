import { free } from '@prophet/matroid';
import { buildConstraints } from '../model/constraints';
import { DemandBuilder } from '../model/demand';
import {
  alignGraph,
  checkInput,
  checkOptions,
  listEdges,
  type RelaxationInput,
  type RelaxOptions,
} from '../model/input';
import type { Plan } from '../model/plan';
import { relax } from './relaxation';

/** Solves the ex-ante relaxation, Definition 5 of Baek and Ma. The plan is feasible and the bound is proven. */
export async function solveRelaxation(input: RelaxationInput, options?: RelaxOptions): Promise<Plan> {
  checkInput(input);
  if (options !== undefined) checkOptions(options);
  const { agents, capacities = [], matroid = free(agents.length), graph } = input;
  const demand = new DemandBuilder();
  const useStart = new Int32Array(agents.length + 1);
  agents.forEach((agent, t) => {
    demand.add(agent.values);
    useStart[t + 1] = useStart[t] + (agent.uses?.length ?? 0);
  });
  const uses = agents.flatMap((agent) => agent.uses ?? []);
  const supply = {
    slotOf: Int32Array.from(agents.keys()),
    capacity: Int32Array.from(capacities),
    useStart,
    useResource: Int32Array.from(uses, (use) => use.resource),
    useFrom: Float64Array.from(uses, (use) => use.from ?? -Infinity),
    useTo: Float64Array.from(uses, (use) => use.to ?? Infinity),
    conflicts: Int32Array.from(graph ? listEdges(alignGraph(graph, matroid)) : []),
  };
  const { x, y, value, upperBound } = await relax(buildConstraints(supply, matroid), demand.build(), options);
  return { x, y, value, upperBound };
}
