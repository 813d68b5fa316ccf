// Matches a caller's own matroid and graph to a problem's elements. They go by position, unless their labels say more.
import type { Graph } from '@prophet/graph';
import { type Matroid, restriction } from '@prophet/matroid';
import { invalid, show } from '../base/faults';

type Labels = readonly unknown[];

/** The labels of a matroid or a graph, if it has a different one for each element. */
function labelsIn(part?: { size: number; labels?: unknown; labelsOf?: unknown }): Labels | undefined {
  if (typeof part?.labelsOf !== 'function') return undefined;
  const { size, labels } = part;
  return Array.isArray(labels) && labels.length === size && new Set(labels).size === size ? labels : undefined;
}

/**
 * The position of each label among as many `names`, or undefined when none is among them. If only some are, and those
 * stand in their places already, the others go by position.
 */
function placesOf(owner: string, labels?: Labels, among?: { names: Labels; what: string }): number[] | undefined {
  if (!labels || !among) return undefined;
  const positions = new Map(among.names.map((name, place) => [name, place]));
  const places = labels.map((label) => positions.get(label) ?? -1);
  if (places.every((place) => place < 0)) return undefined;
  const shared = places.findIndex((place, own) => place >= 0 && place !== own);
  if (shared < 0) return [...places.keys()];
  const missing = places.indexOf(-1);
  if (missing < 0) return places;
  throw invalid(
    '',
    `The ${owner}'s label ${show(labels[shared])} is among ${among.what}, but ${show(labels[missing])} is not. Use all of those as its labels, or none.`,
  );
}

/** The matroid in which element e has moved to `places[e]`. */
function moved(matroid: Matroid, places: readonly number[]): Matroid {
  if (places.every((place, e) => place === e)) return matroid;
  const order = [...places];
  for (const [e, place] of places.entries()) order[place] = e;
  return restriction(matroid, order);
}

/** The matroid, and the ends of the graph's `edges`, in the problem's numbers. Both have one element for each id. */
export function matchLabels(
  { ids, noun }: { ids: readonly string[]; noun: string },
  { matroid, graph }: { matroid?: Matroid; graph?: Graph },
  edges: readonly number[],
): { matroid?: Matroid; edges: readonly number[] } {
  const matroidLabels = labelsIn(matroid);
  const graphLabels = labelsIn(graph);
  const amongIds = { names: ids, what: `the ${noun}s' ids` };
  const amongMatroid = matroidLabels && { names: matroidLabels, what: "the matroid's labels" };
  const elementPlaces = placesOf('matroid', matroidLabels, amongIds);
  const vertexPlaces = placesOf('graph', graphLabels, amongIds) ?? placesOf('graph', graphLabels, amongMatroid);
  return {
    matroid: matroid && elementPlaces ? moved(matroid, elementPlaces) : matroid,
    edges: vertexPlaces ? edges.map((vertex) => vertexPlaces[vertex]) : edges,
  };
}
