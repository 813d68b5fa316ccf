// Brute force on problem files, straight from the definitions. It shares no code with the packages.
import { capacityAt, hasMatching, pooled } from './brute-upgrades';

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const sum = (items, f = (item) => item) => [...items].reduce((total, item, i) => total + f(item, i), 0);
export const subsets = (items) => items.reduce((all, item) => all.concat(all.map((set) => [...set, item])), [[]]);
export const best = (items, f) => items.reduce((most, item) => Math.max(most, f(item)), -Infinity);

export const elementsOf = (file) => (file.kind === 'auction' ? file.agents.flatMap((a) => a.items) : file.agents);

/** Whether every k of the lists name at least k + spare things: Hall's condition, or with 1 to spare, no cycle. */
const hall = (lists, spare) =>
  subsets(lists).every((some) => some.length === 0 || new Set(some.flat()).size >= some.length + spare);

const determinant = (rows) =>
  rows.length === 0
    ? 1
    : sum(
        rows[0],
        (entry, j) => (j % 2 ? -1 : 1) * entry * determinant(rows.slice(1).map((row) => row.toSpliced(j, 1))),
      );

/** Whether some square minor of the vectors is not zero in the field. */
const fullRank = (vectors, field) =>
  subsets(range(vectors[0]?.length ?? 0))
    .filter((columns) => columns.length === vectors.length)
    .map((columns) => determinant(vectors.map((vector) => columns.map((j) => vector[j]))))
    .some((minor) => (field === 'rational' ? minor : minor % field) !== 0);

/** Whether a list of ids is independent in a file's matroid. */
export function independent(matroid, ids) {
  const within = (quota) => ids.filter((id) => quota.members.includes(id)).length <= quota.capacity;
  const named = (table) => ids.filter((id) => Object.hasOwn(table, id)).map((id) => table[id]);
  switch (matroid?.type ?? 'free') {
    case 'free':
      return true;
    case 'uniform':
      return ids.length <= matroid.rank;
    case 'partition':
      return matroid.parts.every(within);
    case 'laminar':
      return matroid.sets.every(within);
    case 'graphic':
      return hall(named(matroid.edges), 1);
    case 'transversal':
      return hall(named(matroid.options), 0);
    case 'linear':
      return fullRank(named(matroid.vectors), matroid.field);
    case 'bases':
      return matroid.bases.some((basis) => ids.every((id) => basis.includes(id) || !matroid.members.includes(id)));
  }
}

export const rank = (matroid, ids) => best(subsets(ids), (set) => (independent(matroid, set) ? set.length : 0));

const start = (use) => use.from ?? -Infinity;
const end = (use) => use.to ?? Infinity;
const overlap = (a, b) => a.resource === b.resource && start(a) < end(b) && start(b) < end(a);
/** The pairs of uses that meet in a pool, each with that pool's capacity. */
const overlaps = (file, a, b) =>
  pooled(file, a.uses).flatMap((use) =>
    pooled(file, b.uses)
      .filter((other) => overlap(use, other))
      .map((other) => ({ use, other, capacity: capacityAt(file, use.resource, 0) })),
  );

/** The paper's graph: a listed conflict, or an overlap on a resource of capacity 1. */
export function adjacent(file, a, b) {
  const listed = (file.conflicts ?? []).some((pair) => pair.includes(a.id) && pair.includes(b.id));
  return a !== b && (listed || overlaps(file, a, b).some(({ capacity }) => capacity === 1));
}

/** The units that a use must find free. Beside an item of several, they are those of all its bidder's uses that it overlaps. */
function needs(file, element, use) {
  const items = file.agents.find((agent) => agent.items?.includes(element))?.items ?? [element];
  const all = items.flatMap(({ uses }) => pooled(file, uses)).filter(({ resource }) => resource === use.resource);
  return all.some(({ units }) => units > 1) ? sum(all, (other) => (overlap(use, other) ? (other.units ?? 1) : 0)) : 1;
}

export function blockingWeight(file, a, b) {
  const pools = overlaps(file, a, b).filter(({ capacity }) => capacity > 1);
  const weight = ({ use, other, capacity }) => (use.units ?? 1) / Math.max(capacity - needs(file, b, other) + 1, 1);
  return (adjacent(file, a, b) ? 1 : 0) + sum(pools, weight);
}

export function feasible(file, chosen) {
  const uses = chosen.flatMap((element) => element.uses ?? []);
  const listed = ([a, b]) => chosen.some(({ id }) => id === a) && chosen.some(({ id }) => id === b);
  return (
    uses.every((use) => hasMatching(file, uses, start(use))) &&
    !file.conflicts?.some(listed) &&
    independent(
      file.matroid,
      chosen.map((element) => element.id),
    )
  );
}

/** The agents, grouped by slot. */
export function slotsOf(file) {
  const slots = [];
  for (const agent of file.agents) {
    if (agent.slot !== undefined && slots.at(-1)?.[0].slot === agent.slot) slots.at(-1).push(agent);
    else slots.push([agent]);
  }
  return slots;
}

/** Each element's turn. */
export const turnsOf = (file) => slotsOf(file).flatMap((slot, s) => slot.flatMap((a) => (a.items ?? [a]).map(() => s)));

/** A slot's outcomes, the last being that no one comes. */
export function outcomesOf(slot) {
  const outcomes = slot.flatMap((agent) =>
    (agent.values ?? agent.valuations).map((outcome) => ({ agent, ...outcome })),
  );
  return [...outcomes, { probability: 1 - sum(outcomes, (o) => o.probability) }].filter((o) => o.probability > 1e-15);
}

/** Every way that the horizon can go: who comes, with what, and how likely that is. */
export function paths(file) {
  const extend = (all, slot) =>
    all.flatMap(({ arrivals, probability }) =>
      outcomesOf(slot).map((o) => ({
        arrivals: o.agent ? [...arrivals, o] : arrivals,
        probability: probability * o.probability,
      })),
    );
  return slotsOf(file).reduce(extend, [{ arrivals: [], probability: 1 }]);
}

export const expectation = (file, f) => sum(paths(file), ({ arrivals, probability }) => probability * f(arrivals));

export const worth = (clauses, items) =>
  Math.max(
    0,
    best(clauses, (c) => sum(items, (item) => c[item.id] ?? 0)),
  );

/** What an arrival can be given, and what that is worth. */
const grants = ({ agent, value, clauses }) =>
  clauses
    ? subsets(agent.items).map((set) => [set, worth(clauses, set)])
    : [
        [[], 0],
        [[agent], value],
      ];

export function hindsight(file, arrivals, chosen = []) {
  if (arrivals.length === 0) return 0;
  return best(grants(arrivals[0]), ([set, value]) => {
    const more = [...chosen, ...set];
    return set.length === 0 || feasible(file, more) ? value + hindsight(file, arrivals.slice(1), more) : -Infinity;
  });
}

export const prophet = (file) => expectation(file, (arrivals) => hindsight(file, arrivals));

export function optimal(file, slots = slotsOf(file), chosen = []) {
  if (slots.length === 0) return 0;
  const later = (set) => optimal(file, slots.slice(1), [...chosen, ...set]);
  const stay = later([]);
  const gain = ([set, value]) => (set.length > 0 && feasible(file, [...chosen, ...set]) ? value + later(set) : stay);
  return sum(outcomesOf(slots[0]), (o) => o.probability * (o.agent ? best(grants(o), gain) : stay));
}

/** Definition 2. */
export function d2(file) {
  const [elements, turns] = [elementsOf(file), turnsOf(file)];
  const alpha = (list) =>
    best(subsets(list), (set) => (set.every((a) => set.every((b) => !adjacent(file, a, b))) ? set.length : 0));
  return Math.max(
    0,
    ...elements.map((u, i) => alpha(elements.filter((t, j) => turns[j] < turns[i] && adjacent(file, t, u)))),
  );
}

/** a ≤ b, up to the rounding of amounts of about `scale`. */
export const atMost = (a, b, scale = 1) => a <= b + 1e-8 * scale;
