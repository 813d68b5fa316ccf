import type { Graph } from '@prophet/graph';
import { free, type Matroid } from '@prophet/matroid';
import { buildConstraints } from './constraints';
import { DemandBuilder, type Outcome } from './demand';
import { formatCount, ProphetError } from './errors';
import { type Plan, type RelaxOptions, relax } from './relaxation';

/** A problem in numbers: agents are 0..n−1 in order of arrival, and resources are positions in `capacities`. */
export interface RelaxationInput {
  readonly agents: readonly {
    readonly values: readonly Outcome[];
    /** Half-open uses. One without `from` and `to` lasts the whole horizon. */
    readonly uses?: readonly { readonly resource: number; readonly from?: number; readonly to?: number }[];
  }[];
  readonly capacities?: readonly number[];
  readonly matroid?: Matroid;
  /** Further conflicts between agents. */
  readonly graph?: Graph;
}

export const MAX_CONFLICTS = 5_000_000;

/** The edges of a graph, as consecutive pairs. */
export function listEdges(graph: Graph): number[] {
  const ends: number[] = [];
  for (let u = 0; u < graph.size; u++) {
    for (const v of graph.neighbours(u)) if (u < v) ends.push(u, v);
    if (ends.length > 2 * MAX_CONFLICTS) {
      const cure = 'Give overlaps in time as uses of a resource, which need no edges.';
      throw new ProphetError('too-large', `The graph has more than ${formatCount(MAX_CONFLICTS)} edges. ${cure}`);
    }
  }
  return ends;
}

function check({ agents, capacities = [], matroid, graph }: RelaxationInput): void {
  const demand = (holds: boolean, message: string) => {
    if (!holds) throw new ProphetError('invalid', message);
  };
  demand(
    capacities.every((c) => c === (c | 0) && c >= 1),
    'Every capacity must be a whole number of at least 1.',
  );
  demand(
    [matroid, graph].every((part) => !part || part.size === agents.length),
    'A matroid or graph needs one element for each agent.',
  );
  agents.forEach(({ values, uses = [] }, t) => {
    demand(
      values.every((o) => Number.isFinite(o.value) && o.probability >= 0),
      `Agent ${t} needs finite values and probabilities ≥ 0.`,
    );
    demand(
      values.reduce((sum, o) => sum + o.probability, 0) <= 1 + 1e-9,
      `The probabilities of agent ${t} sum to more than 1.`,
    );
    uses.forEach(({ resource, from = -Infinity, to = Infinity }, i) => {
      demand(resource in capacities, `Agent ${t} uses resource ${resource}, which has no capacity.`);
      demand(from < to, `A use of agent ${t} must end after it starts.`);
      const clashes = uses
        .slice(0, i)
        .some((u) => u.resource === resource && (u.from ?? -Infinity) < to && from < (u.to ?? Infinity));
      demand(!clashes, `Agent ${t} uses resource ${resource} twice at once.`);
    });
  });
}

/** Solves the ex-ante relaxation, Definition 5 of Baek and Ma. The plan is feasible and the bound is proven. */
export async function solveRelaxation(input: RelaxationInput, options?: RelaxOptions): Promise<Plan> {
  check(input);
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
    conflicts: Int32Array.from(graph ? listEdges(graph) : []),
  };
  const { x, y, value, upperBound } = await relax(buildConstraints(supply, matroid), demand.build(), options);
  return { x, y, value, upperBound };
}
