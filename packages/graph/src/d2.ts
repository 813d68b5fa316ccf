import { blockerBounds, coverBounds } from './blockers';
import { checked } from './checked';
import { checkVertex, earlierNeighbours, type Graph, groupBy, identity } from './graph';
import { search } from './independence';
import { type BudgetOptions, stepsOf } from './independence/budget';

/** Bounds on d2, equal when it is known exactly. */
export interface D2 {
  lower: number;
  upper: number;
  /** A vertex that `blockers` all block. Absent when `lower` is 0. */
  vertex?: number;
  /** Earlier neighbours of `vertex` that are independent: the proof of `lower`. */
  blockers: number[];
}

/** The options of {@link d2}. */
export interface D2Options extends BudgetOptions {
  /** Each vertex's turn, never decreasing; vertices of one turn do not block each other. By default, its number. */
  slotOf?: ArrayLike<number>;
  /** In place of `slotOf`: every vertex once, in order of arrival. */
  order?: ArrayLike<number>;
}

function checkSlots(size: number, slotOf: ArrayLike<number>): void {
  if (slotOf.length !== size) throw new RangeError(`slotOf has ${slotOf.length} entries for ${size} vertices`);
  for (let v = 1; v < size; v++)
    if (!(slotOf[v] >= slotOf[v - 1])) throw new RangeError(`slotOf decreases at vertex ${v}`);
}

function turnsOf(size: number, order: ArrayLike<number>): Int32Array {
  if (order.length !== size) throw new RangeError(`order has ${order.length} entries for ${size} vertices`);
  const turns = new Int32Array(size).fill(-1);
  for (let turn = 0; turn < size; turn++) {
    checkVertex(size, order[turn]);
    if (turns[order[turn]] >= 0) throw new RangeError(`order has vertex ${order[turn]} twice`);
    turns[order[turn]] = turn;
  }
  return turns;
}

/**
 * Definition 2 of Baek and Ma: the most earlier neighbours of one vertex that can be accepted together.
 * It is always exact for intervals on one resource. Otherwise the vertices with the highest bounds are searched
 * first, and both bounds are still true when the budget ends.
 */
export function d2(graph: Graph, options: D2Options = {}): D2 {
  graph = checked(graph);
  const { order } = options;
  if (order && options.slotOf) throw new RangeError('give order or slotOf, not both');
  const slotOf = order ? turnsOf(graph.size, order) : (options.slotOf ?? identity(graph.size));
  if (!order) checkSlots(graph.size, slotOf);
  const steps = stepsOf(options);
  // A graph's own bounds may rely on vertices that arrive by number.
  const bounds = order ? coverBounds(graph, slotOf) : blockerBounds(graph, slotOf);
  const highest = bounds.reduce((a, b) => Math.max(a, b), 0);
  let best: Omit<D2, 'upper'> = { lower: 0, blockers: [] };
  let upper = 0;
  for (const vertex of groupBy(
    bounds.map((bound) => highest - bound),
    highest + 1,
  ).order) {
    if (bounds[vertex] <= best.lower) break;
    if (steps.left <= 0 && best.lower > 0 && !graph.largestIndependent)
      return { ...best, upper: Math.max(upper, bounds[vertex]) };
    const earlier = earlierNeighbours(graph, vertex, slotOf);
    const found = search(graph, earlier, steps, Math.min(bounds[vertex], earlier.length));
    upper = Math.max(upper, found.upper);
    if (found.lower > best.lower) best = { lower: found.lower, vertex, blockers: found.set.sort((a, b) => a - b) };
  }
  return { ...best, upper };
}
