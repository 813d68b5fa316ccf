// The last to arrive may be any vertex whose neighbours hold no k + 1 independent ones, and taking her out harms no
// other. So the order is built from the end, and k is raised only when no vertex is left that may go. If that is
// proven of each, whichever of them comes last in any order has k + 1 blockers.
import { checked } from './checked';
import { chordality } from './chordal';
import { d2 } from './d2';
import { type Graph, identity } from './graph';
import { search } from './independence';
import { type BudgetOptions, EDGE_STEPS, type Steps, stepsOf } from './independence/budget';

/** What {@link bestOrder} finds. */
export interface BestOrder {
  /** `order[0]` arrives first. */
  order: number[];
  /** No order has a d2 below `lower`, and this one has at most `upper`. */
  d2: { lower: number; upper: number };
}

/** The most of the steps left that one vertex's search may take. More decides a hard vertex, and starves the rest. */
const SHARE = 0.05;

/** Moves to `last` every vertex that may go at this level. It says whether those that are left are proven to stay. */
function peel(graph: Graph, left: Set<number>, last: number[], level: number, steps: Steps): boolean {
  const blockers = new Map<number, number[]>();
  const isProven = (v: number) => (blockers.get(v) ?? []).filter((u) => left.has(u)).length > level;
  const waiting = new Set(left);
  for (const v of waiting) {
    waiting.delete(v);
    if (steps.left <= 0) return false;
    if (isProven(v)) continue;
    const around = graph.neighbours(v).filter((u) => left.has(u));
    const allowed = Math.min(SHARE * steps.left, Number.MAX_SAFE_INTEGER);
    const own = { left: allowed };
    const found = search(graph, around, own, Math.min(level + 1, around.length));
    steps.left -= allowed - own.left + EDGE_STEPS * (level + 1) * (around.length + 1);
    blockers.set(v, found.set);
    if (found.upper > level) continue;
    left.delete(v);
    last.push(v);
    for (const u of around) waiting.add(u);
  }
  return [...left].every(isProven);
}

/**
 * The order of arrival with the least d2, which is 1 on a chordal graph with an edge. On any other graph it is the
 * best when the budget lasts, and both bounds are still true when it does not.
 */
export function bestOrder(graph: Graph, options: BudgetOptions = {}): BestOrder {
  graph = checked(graph);
  const steps = stepsOf(options);
  const found = chordality(graph);
  if (found.chordal) {
    const least = found.order.some((v) => graph.neighbours(v).length > 0) ? 1 : 0;
    return { order: found.order, d2: { lower: least, upper: least } };
  }
  const [left, last]: [Set<number>, number[]] = [new Set(identity(graph.size)), []];
  let lower = 2;
  for (let level = 2; steps.left > 0; level++) {
    const proven = peel(graph, left, last, level, steps);
    if (left.size === 0) return { order: last.reverse(), d2: { lower, upper: level } };
    if (proven) lower = level + 1;
  }
  const degrees = new Map(Array.from(left, (v) => [v, graph.neighbours(v).length]));
  const order = [
    ...[...left].sort((a, b) => (degrees.get(b) as number) - (degrees.get(a) as number)),
    ...last.reverse(),
  ];
  return { order, d2: { lower, upper: d2(graph, { budget: options.budget, order }).upper } };
}
