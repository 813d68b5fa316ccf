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

/** The members that translate between these labels and their positions. */
function labelling<Label>(labels: Iterable<Label>): Omit<LabelledGraph<Label>, keyof Graph> {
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
  return {
    labels: list,
    verticesOf: (given) => Array.from(given, vertexOf),
    labelsOf: (vertices) => Array.from(vertices, labelOf),
  };
}

/** Adds labels to a graph that was just made. It changes that graph. */
export const withLabels = (made: Graph, labels: readonly unknown[]): Graph => Object.assign(made, labelling(labels));

/** A graph's labels, if it has a different one for each vertex. */
export function labelsIn({ size, labels, labelsOf }: Partial<LabelledGraph<unknown>>): readonly unknown[] | undefined {
  if (typeof labelsOf !== 'function' || !Array.isArray(labels)) return undefined;
  return labels.length === size && new Set(labels).size === size ? labels : undefined;
}

/** The graph with these edges between labels, which are compared as the keys of a `Map`. They arrive in the order given. */
export function fromLabels<Label>(
  labels: Iterable<Label>,
  edges: Iterable<readonly [Label, Label]>,
): LabelledGraph<Label> {
  const names = labelling(labels);
  const pairs = Array.from(edges, ([u, v]) => names.verticesOf([u, v]) as [number, number]);
  return Object.assign(fromEdges(names.labels.length, pairs), names);
}

/** A copy of a graphology graph, labelled by its nodes' keys. Directions, loops and repeated edges are ignored. */
export function fromGraphology(graph: { nodes(): string[]; neighbors(node: string): string[] }): LabelledGraph<string> {
  const nodes = graph.nodes();
  return fromLabels(
    nodes,
    nodes.flatMap((u) => graph.neighbors(u).flatMap((v) => (u === v ? [] : [[u, v] as const]))),
  );
}
