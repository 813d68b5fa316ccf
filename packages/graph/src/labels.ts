import { fromEdges } from './edges';
import { checkVertex, type Graph } from './graph';

/** A graph whose vertices have names. Vertex v is called `labels[v]`. */
export interface LabelledGraph<Label> extends Graph {
  readonly labels: readonly Label[];
  /** The numbers of these labels, for giving to a function. */
  verticesOf(labels: Iterable<Label>): number[];
  /** The labels of these numbers, for reading its answer. */
  labelsOf(vertices: Iterable<number>): Label[];
}

/** The graph with these edges between labels, which are compared as the keys of a `Map`. They arrive in the order given. */
export function fromLabels<Label>(
  labels: Iterable<Label>,
  edges: Iterable<readonly [Label, Label]>,
): LabelledGraph<Label> {
  const list = [...labels];
  const numbers = new Map(list.map((label, v) => [label, v]));
  const twice = list.findIndex((label, v) => numbers.get(label) !== v);
  if (twice >= 0) throw new RangeError(`the label ${String(list[twice])} is given twice`);
  function vertexOf(label: Label): number {
    const vertex = numbers.get(label);
    if (vertex === undefined) throw new RangeError(`no vertex has the label ${String(label)}`);
    return vertex;
  }
  function labelOf(vertex: number): Label {
    checkVertex(list.length, vertex);
    return list[vertex];
  }
  const graph = fromEdges(
    list.length,
    Array.from(edges, ([u, v]) => [vertexOf(u), vertexOf(v)] as const),
  );
  return Object.assign(graph, {
    labels: list,
    verticesOf: (given: Iterable<Label>) => Array.from(given, vertexOf),
    labelsOf: (vertices: Iterable<number>) => Array.from(vertices, labelOf),
  });
}

/** A copy of a graphology graph, labelled by its nodes' keys. Directions, loops and repeated edges are ignored. */
export function fromGraphology(graph: { nodes(): string[]; neighbors(node: string): string[] }): LabelledGraph<string> {
  const nodes = graph.nodes();
  return fromLabels(
    nodes,
    nodes.flatMap((u) => graph.neighbors(u).flatMap((v) => (u === v ? [] : [[u, v] as const]))),
  );
}
