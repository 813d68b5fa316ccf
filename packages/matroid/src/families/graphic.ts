import { fromIndependentSets } from '../independent-set';
import type { IndependentSet, Matroid } from '../matroid';
import { violatedByFlow } from '../polytope/flow';

interface Network {
  /** Edge e joins the nodes `ends[2e]` and `ends[2e + 1]`. */
  readonly ends: Int32Array;
  /** Scratch space: the nodes on the latest walk to a root carry that walk's number. */
  readonly visited: Float64Array;
  walks: number;
}

/** A forest as pointers towards the roots, so every operation costs the depth of a tree. */
class Forest implements IndependentSet {
  constructor(
    private readonly network: Network,
    /** For each node, the edge towards its root, or −1. */
    private readonly up = new Int32Array(network.visited.length).fill(-1),
  ) {}

  private across(edge: number, node: number): number {
    return this.network.ends[2 * edge] + this.network.ends[2 * edge + 1] - node;
  }

  /** Where the paths from the two ends of `edge` to their roots meet, or −1 if they are in different trees. */
  private meeting(edge: number): number {
    const { up, network } = this;
    const walk = ++network.walks;
    let node = network.ends[2 * edge];
    for (network.visited[node] = walk; up[node] >= 0; network.visited[node] = walk) node = this.across(up[node], node);
    node = network.ends[2 * edge + 1];
    while (network.visited[node] !== walk && up[node] >= 0) node = this.across(up[node], node);
    return network.visited[node] === walk ? node : -1;
  }

  has(edge: number): boolean {
    return this.up[this.network.ends[2 * edge]] === edge || this.up[this.network.ends[2 * edge + 1]] === edge;
  }

  canAdd(edge: number): boolean {
    return this.meeting(edge) < 0;
  }

  add(edge: number): boolean {
    if (!this.canAdd(edge)) return false;
    // Turn one end's path to its root around, so that its tree hangs from the new edge.
    for (let node = this.network.ends[2 * edge], towards = edge; towards >= 0; ) {
      const old = this.up[node];
      this.up[node] = towards;
      towards = old;
      if (old >= 0) node = this.across(old, node);
    }
    return true;
  }

  delete(edge: number): void {
    for (let end = 2 * edge; end < 2 * edge + 2; end++) {
      if (this.up[this.network.ends[end]] === edge) this.up[this.network.ends[end]] = -1;
    }
  }

  circuit(edge: number): number[] | undefined {
    const top = this.has(edge) ? -1 : this.meeting(edge);
    if (top < 0) return undefined;
    const cycle = [edge];
    for (let end = 2 * edge; end < 2 * edge + 2; end++) {
      for (let node = this.network.ends[end]; node !== top; node = this.across(this.up[node], node))
        cycle.push(this.up[node]);
    }
    return cycle;
  }

  elements(): number[] {
    return [...this.up.filter((edge) => edge >= 0)];
  }

  clone(): IndependentSet {
    return new Forest(this.network, this.up.slice());
  }
}

/** The forests of a graph: element e is `edges[e]`, and a set is independent when it has no cycle. Nodes are any values. */
export function graphic(edges: readonly (readonly [unknown, unknown])[]): Matroid {
  const nodes = new Map<unknown, number>();
  const ends = new Int32Array(2 * edges.length);
  edges.forEach((edge, e) => {
    if (edge.length !== 2) throw new RangeError(`edge ${e} must be a pair of nodes`);
    edge.forEach((node, side) => {
      if (!nodes.has(node)) nodes.set(node, nodes.size);
      ends[2 * e + side] = nodes.get(node) as number;
    });
  });
  const network = { ends, visited: new Float64Array(nodes.size), walks: 0 };
  const nodesOf = edges.map((_, e) => [ends[2 * e], ends[2 * e + 1]]);
  return {
    ...fromIndependentSets(edges.length, () => new Forest(network)),
    violatedSets: (x) => violatedByFlow(nodesOf, nodes.size, 1, x),
  };
}
