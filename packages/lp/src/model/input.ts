// What a caller gives, and the checks that it must pass.
import { fromLabels, type Graph, union } from '@prophet/graph';
import type { LabelledMatroid, Matroid } from '@prophet/matroid';
import { formatCount, ProphetError } from '../base/errors';
import type { WorkOptions } from '../base/work';
import type { Outcome } from './demand';

/** A problem in numbers: agents are 0..n−1 in order of arrival, and resources are positions in `capacities`. */
export interface RelaxationInput {
  readonly agents: readonly {
    readonly values: readonly Outcome[];
    /** Half-open uses. One without `from` and `to` lasts the whole horizon. */
    readonly uses?: readonly { readonly resource: number; readonly from?: number; readonly to?: number }[];
  }[];
  readonly capacities?: readonly number[];
  readonly matroid?: Matroid;
  /** Further conflicts between agents. A graph with the matroid's labels is matched to it by label. */
  readonly graph?: Graph;
}

/** How closely to solve the relaxation. */
export interface RelaxOptions extends WorkOptions {
  /**
   * A large problem stops once its plan is proven within this share of the upper bound: 0.001 by default, and 0 for
   * the optimum. A small problem, or one that merges into few columns, is always solved exactly. Under a matroid that
   * is not laminar, a gap that is given applies from 51 agents on.
   */
  gap?: number;
  /** @internal Stops a small problem at the gap too, which spares loading HiGHS. */
  rough?: boolean;
}

/** Far below the error of any forecast. Each further digit takes several times as long. */
export const DEFAULT_GAP = 1e-3;
/** About a gigabyte, once they are a graph and its cliques. */
export const MAX_CONFLICTS = 5_000_000;
/** Leaves room below the largest number for sums of values, and for the steps that are made from them. */
const MAX_VALUE = 1e280;
/** By how much rounding may carry a sum of probabilities past 1. */
const PROBABILITY_SLACK = 1e-9;

const invalid = (message: string) => new ProphetError('invalid', message);

/** A caller's value as it appears in a message: short, and safe to print. */
function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 80)).replace(/[^ -~]/g, '?');
  if (Array.isArray(value)) return 'a list';
  if (value === null || ['number', 'boolean', 'undefined'].includes(typeof value)) return String(value);
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

const unexpected = (place: string, wanted: string, found: unknown) =>
  invalid(`${place}: expected ${wanted}, but found ${show(found)}.`);

function checkKeys(place: string, object: unknown, known: readonly string[]): void {
  if (typeof object !== 'object' || object === null || Array.isArray(object))
    throw unexpected(place, 'an object', object);
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined) throw invalid(`${place}: unknown key ${show(unknown)}. The keys are ${known.join(', ')}.`);
}

function checkList(place: string, list: unknown): void {
  if (!Array.isArray(list)) throw unexpected(place, 'a list', list);
}

export function checkGap(gap: number | undefined): number | undefined {
  if (gap === undefined || (typeof gap === 'number' && gap >= 0 && gap < 1)) return gap;
  throw unexpected('gap', 'a share from 0 up to 1, such as 0.001 for 0.1%', gap);
}

export function checkOptions(options: RelaxOptions): void {
  checkKeys('options', options, ['gap', 'signal', 'onProgress']);
  const { gap, signal, onProgress } = options;
  checkGap(gap);
  if (signal != null && typeof signal.throwIfAborted !== 'function')
    throw unexpected('signal', 'an AbortSignal', signal);
  if (onProgress != null && typeof onProgress !== 'function') throw unexpected('onProgress', 'a function', onProgress);
}

type Agent = RelaxationInput['agents'][number];

function checkValues(t: number, values: Agent['values']): void {
  checkList(`agents[${t}].values`, values);
  let total = 0;
  for (const [k, outcome] of values.entries()) {
    const place = `agents[${t}].values[${k}]`;
    checkKeys(place, outcome, ['value', 'probability']);
    const { value, probability } = outcome;
    if (!Number.isFinite(value) || value > MAX_VALUE)
      throw unexpected(`${place}.value`, `a finite number of at most ${MAX_VALUE}`, value);
    if (!Number.isFinite(probability) || probability < 0)
      throw unexpected(`${place}.probability`, 'a number from 0 to 1', probability);
    total += probability;
  }
  if (total > 1 + PROBABILITY_SLACK) throw invalid(`The probabilities of agent ${t} sum to more than 1.`);
}

function checkUses(t: number, uses: NonNullable<Agent['uses']>, resources: number): void {
  checkList(`agents[${t}].uses`, uses);
  const spans = Array.from(uses, (use, i) => {
    const place = `agents[${t}].uses[${i}]`;
    checkKeys(place, use, ['resource', 'from', 'to']);
    const { resource, from = -Infinity, to = Infinity } = use;
    if (!Number.isInteger(resource) || resource < 0 || resource >= resources)
      throw invalid(`Agent ${t} uses resource ${show(resource)}, which has no capacity.`);
    if (typeof from !== 'number') throw unexpected(`${place}.from`, 'a number', from);
    if (typeof to !== 'number') throw unexpected(`${place}.to`, 'a number', to);
    if (!(from < to)) throw invalid(`A use of agent ${t} must end after it starts.`);
    return { resource, from, to };
  });
  spans.sort((a, b) => a.resource - b.resource || a.from - b.from || 0);
  const clash = spans.find((use, i) => i > 0 && spans[i - 1].resource === use.resource && use.from < spans[i - 1].to);
  if (clash) throw invalid(`Agent ${t} uses resource ${clash.resource} twice at once.`);
}

export function checkInput(input: RelaxationInput): void {
  checkKeys('input', input, ['agents', 'capacities', 'matroid', 'graph']);
  const { agents, capacities = [], matroid, graph } = input;
  checkList('agents', agents);
  if (!ArrayBuffer.isView(capacities)) checkList('capacities', capacities);
  for (const [r, capacity] of capacities.entries()) {
    if (typeof capacity !== 'number' || capacity !== (capacity | 0) || capacity < 1)
      throw unexpected(`capacities[${r}]`, 'a whole number from 1 to 2,147,483,647', capacity);
  }
  if (matroid !== undefined && typeof matroid?.rank !== 'function')
    throw unexpected('matroid', 'a matroid of @prophet/matroid', matroid);
  if (graph != null) checkGraph(graph);
  if ([matroid, graph].some((part) => part && part.size !== agents.length))
    throw invalid('A matroid or graph needs one element for each agent.');
  for (const [t, agent] of agents.entries()) {
    checkKeys(`agents[${t}]`, agent, ['values', 'uses']);
    checkValues(t, agent.values);
    if (agent.uses !== undefined) checkUses(t, agent.uses, capacities.length);
  }
}

/** Reads a caller's graph, and reports what is wrong with it as bad input. */
function inGraph<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
    throw new ProphetError('invalid', `graph: ${cause.message}.`, { cause });
  }
}

/** A view of a caller's graph that checks each of its answers. */
export const checkGraph = (graph: Graph): Graph => inGraph(() => union(graph));

/** A caller's graph in the numbers of the matroid, when both have the same labels. */
export function alignGraph(graph: Graph, { labels, labelsOf }: Partial<LabelledMatroid<unknown>>): Graph {
  if (typeof labelsOf !== 'function' || !labels || !('labels' in graph)) return graph;
  // A union is numbered as its first graph, and this one adds no edges.
  return inGraph(() => union(fromLabels(labels, []), graph));
}

/** The edges of a caller's graph, as consecutive pairs. */
export function listEdges(own: Graph): number[] {
  const graph = checkGraph(own);
  const ends: number[] = [];
  for (let u = 0; u < graph.size; u++) {
    for (const v of inGraph(() => graph.neighbours(u))) if (u < v) ends.push(u, v);
    if (ends.length > 2 * MAX_CONFLICTS) {
      const cure = 'Give overlaps in time as uses of a resource, which need no edges.';
      throw new ProphetError('too-large', `The graph has more than ${formatCount(MAX_CONFLICTS)} edges. ${cure}`);
    }
  }
  return ends;
}
