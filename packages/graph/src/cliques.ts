import { checked } from './checked';
import type { Graph } from './graph';

/**
 * Maximal cliques that together hold every edge, so a set is independent exactly when it meets each at most once.
 * They are grown greedily from uncovered edges, and need not be the fewest possible.
 */
export function edgeCliqueCover(graph: Graph): number[][] {
  graph = checked(graph);
  const cliques: number[][] = [];
  const cliquesOf: number[][] = Array.from({ length: graph.size }, () => []);
  const coveredWith = new Int32Array(graph.size).fill(-1);
  for (let u = 0; u < graph.size; u++) {
    for (const clique of cliquesOf[u]) for (const v of cliques[clique]) coveredWith[v] = u;
    const neighbours = graph.neighbours(u);
    const uncovered = (v: number) => v > u && coveredWith[v] !== u;
    for (const v of neighbours) {
      if (!uncovered(v)) continue;
      const clique = [u];
      const others = graph.neighbours(v);
      let common = others.length < neighbours.length ? others.filter((w) => graph.adjacent(u, w)) : neighbours;
      for (let next: number | undefined = v; next !== undefined; next = common.find(uncovered) ?? common[0]) {
        const added = next;
        clique.push(added);
        coveredWith[added] = u;
        cliquesOf[added].push(cliques.length);
        common = common.filter((w) => graph.adjacent(added, w));
      }
      cliques.push(clique.sort((a, b) => a - b));
    }
  }
  return cliques;
}

/**
 * Disjoint cliques that together hold every vertex, so no independent set is larger than their number.
 * They are grown greedily, and need not be the fewest possible.
 */
export function vertexCliqueCover(graph: Graph): number[][] {
  graph = checked(graph);
  const cliques: number[][] = [];
  const covered = new Uint8Array(graph.size);
  for (let u = 0; u < graph.size; u++) {
    if (covered[u]) continue;
    const clique = [u];
    for (const v of graph.neighbours(u)) if (!covered[v] && clique.every((w) => graph.adjacent(v, w))) clique.push(v);
    for (const v of clique) covered[v] = 1;
    cliques.push(clique.sort((a, b) => a - b));
  }
  return cliques;
}
