import fc from 'fast-check';
import { independent, range, subsets, sum } from './brute';

export const int = (min, max) => fc.integer({ min, max });
export const listOf = (length, item) => fc.array(item, { minLength: length, maxLength: length });

/** Sure small values and rare large ones make the inequalities tight; the rest fill the ground between. */
export const values = fc.oneof(
  int(1, 30).map((tenths) => [{ value: tenths / 10, probability: 1 }]),
  fc
    .tuple(fc.constantFrom(0.1, 0.01, 1e-4, 1e-9), int(5, 40))
    .map(([probability, tenths]) => [{ value: tenths / 10 / probability, probability }]),
  fc.array(fc.record({ value: int(-1, 12), probability: int(0, 10).map((k) => k / 20) }), { maxLength: 2 }),
);

function laminarSets(ids) {
  const members = fc.subarray(ids);
  return fc.array(fc.tuple(members, int(0, 3)), { maxLength: 4 }).map((drawn) => {
    const sets = [];
    for (const [all, capacity] of drawn) {
      // Cut the set down to one side of each earlier set that it would cross.
      let set = all;
      for (let pass = 0; pass < sets.length; pass++) {
        for (const { members: other } of sets) {
          if (set.some((id) => other.includes(id)) && !other.every((id) => set.includes(id)))
            set = set.filter((id) => other.includes(id));
        }
      }
      sets.push({ members: set, capacity });
    }
    return sets;
  });
}

/** A table with an entry for most of the ids, now and then in reverse order. */
const tableOf = (ids, entry) =>
  fc.tuple(listOf(ids.length, fc.tuple(entry, int(0, 9))), fc.boolean()).map(([drawn, reverse]) => {
    const entries = ids.flatMap((id, i) => (drawn[i][1] === 9 ? [] : [[id, drawn[i][0]]]));
    return Object.fromEntries(reverse ? entries.reverse() : entries);
  });

const linear = (ids) =>
  fc.record({
    type: fc.constant('linear'),
    field: fc.constantFrom('rational', 2, 3),
    vectors: int(1, 3).chain((d) => tableOf(ids, listOf(d, int(-2, 2)))),
  });

export const matroidFamilies = {
  free: () => fc.constant({ type: 'free' }),
  uniform: () => fc.constantFrom(1, 1, 2, 3, 0).map((rank) => ({ type: 'uniform', rank })),
  partition: (ids) =>
    fc.tuple(listOf(ids.length, int(0, 2)), listOf(2, fc.constantFrom(1, 1, 2, 0))).map(([partOf, capacities]) => ({
      type: 'partition',
      parts: capacities.map((capacity, part) => ({ members: ids.filter((_, i) => partOf[i] === part), capacity })),
    })),
  laminar: (ids) => laminarSets(ids).map((sets) => ({ type: 'laminar', sets })),
  graphic: (ids) => tableOf(ids, listOf(2, fc.constantFrom(...'uvwx'))).map((edges) => ({ type: 'graphic', edges })),
  transversal: (ids) => tableOf(ids, fc.subarray([...'pqr'])).map((options) => ({ type: 'transversal', options })),
  linear,
  bases: (ids) =>
    linear(ids).map((spec) => {
      const members = ids.filter((id) => id in spec.vectors);
      const sets = subsets(members).filter((set) => independent(spec, set));
      return { type: 'bases', members, bases: sets.filter((set) => sets.every((other) => other.length <= set.length)) };
    }),
};

export const matroids = (ids, families = Object.keys(matroidFamilies)) =>
  fc.oneof(...families.map((family) => matroidFamilies[family](ids)));

/** The resources of each shape of problem, how many of them a request uses, and whether it may book ahead. */
export const shapes = {
  none: { resources: {}, most: 0 },
  server: { resources: { r: 1 }, most: 1 },
  bundles: { resources: { r: 1, s: 1, t: 1 }, most: 2 },
  advance: { resources: { r: 1, s: 1 }, most: 2, ahead: true },
  pool: { resources: { r: 2 }, most: 1 },
  pools: { resources: { r: 2, s: 3, t: 1 }, most: 3, ahead: true },
  graph: { resources: {}, most: 0, listed: true },
  mixed: { resources: { r: 1, s: 2 }, most: 1, ahead: true, listed: true },
  chain: {
    resources: { r: { capacity: 1, upgradesTo: ['s'] }, s: { capacity: 1, upgradesTo: ['t'] }, t: 1 },
    most: 1,
    ahead: true,
  },
  fork: {
    resources: { r: { capacity: 1, upgradesTo: ['t'] }, s: { capacity: 1, upgradesTo: ['t'] }, t: 1 },
    most: 2,
    ahead: true,
  },
};

export function uses({ resources, most, ahead }, turn) {
  const stretch = fc.tuple(int(0, ahead ? 5 : 0), int(1, 6), int(0, 9));
  return fc
    .tuple(
      fc.subarray(Object.keys(resources), { minLength: Math.min(most, 1), maxLength: most }),
      listOf(most, stretch),
    )
    .map(([names, stretches]) =>
      names.flatMap((resource, i) => {
        const [lead, length, kind] = stretches[i];
        const use = { resource, from: turn + lead, to: turn + lead + length };
        if (ahead && kind === 9) return [{ resource }];
        return ahead && kind === 8 ? [use, { resource, from: use.to + 1, to: use.to + 2 }] : [use];
      }),
    );
}

export const conflicts = (ids, shape) =>
  shape.listed ? fc.subarray(ids.flatMap((a, i) => ids.slice(i + 1).map((b) => [a, b]))) : fc.constant([]);

/** Joins some neighbours into slots, scaling their probabilities to fit. */
function withSlots(agents, joins, key = 'values') {
  let slot = 0;
  const slotOf = agents.map((_, t) => (t > 0 && joins[t] ? slot : ++slot));
  return agents.map((agent, t) => {
    const size = slotOf.filter((s) => s === slotOf[t]).length;
    if (size === 1) return agent;
    return {
      ...agent,
      slot: `s${slotOf[t]}`,
      [key]: agent[key].map((o) => ({ ...o, probability: o.probability / size })),
    };
  });
}

export function problems({ shapeNames = Object.keys(shapes), families = undefined, most = 6 } = {}) {
  return fc.tuple(int(1, most), fc.constantFrom(...shapeNames)).chain(([size, name]) => {
    const shape = shapes[name];
    const ids = range(size).map((t) => `a${t}`);
    const agents = fc.tuple(
      ...ids.map((id, t) => fc.record({ id: fc.constant(id), at: fc.constant(t), values, uses: uses(shape, t) })),
    );
    const joins = listOf(
      size,
      int(0, 4).map((k) => k === 4),
    );
    return fc
      .tuple(agents, joins, matroids(ids, families), conflicts(ids, shape))
      .map(([list, joined, matroid, pairs]) => ({
        version: 1,
        resources: shape.resources,
        agents: withSlots(list, joined),
        conflicts: pairs,
        matroid,
      }));
  });
}

export const residuals = fc.constantFrom('decomposition', 'fractional');

/** `fc.assert` of an asynchronous property. */
export const forAll = (...parts) => fc.assert(fc.asyncProperty(...parts));

function bidder(t, size, shape) {
  const ids = range(size).map((i) => `i${t}${'abcd'[i]}`);
  const clause = listOf(size, int(0, 6)).map((drawn) => ids.flatMap((id, i) => (drawn[i] > 0 ? [[id, drawn[i]]] : [])));
  const chances = fc.constantFrom([1], [0.5], [0.5, 0.5], [0.3, 0.2], [0.01], [1e-9], [1e-7], [0.5, 2e-7]);
  return fc
    .tuple(listOf(size, uses(shape, t)), chances, listOf(2, fc.array(clause, { minLength: 1, maxLength: 3 })))
    .map(([held, probabilities, clauses]) => ({
      id: `b${t}`,
      items: ids.map((id, i) => ({ id, uses: held[i] })),
      valuations: probabilities.map((probability, k) => ({
        probability,
        clauses: clauses[k].map((terms) => Object.fromEntries(terms.map(([id, value]) => [id, value / probability]))),
      })),
    }));
}

/** Up to five bidders, with up to four items each. Brute force lists the subsets of all items, so there are ten at most. */
export function auctions({ shapeNames = Object.keys(shapes), families = undefined, mostItems = 4 } = {}) {
  const sizes = fc.array(int(1, mostItems), { minLength: 1, maxLength: 5 }).filter((counts) => sum(counts) <= 10);
  return fc.tuple(sizes, fc.constantFrom(...shapeNames)).chain(([counts, name]) =>
    fc.tuple(...counts.map((size, t) => bidder(t, size, shapes[name]))).chain((agents) => {
      const ids = agents.flatMap((agent) => agent.items.map((item) => item.id));
      const joins = listOf(
        agents.length,
        int(0, 5).map((k) => k === 5),
      );
      return fc.tuple(matroids(ids, families), conflicts(ids, shapes[name]), joins).map(([matroid, pairs, joined]) => ({
        version: 1,
        kind: 'auction',
        resources: shapes[name].resources,
        agents: withSlots(agents, joined, 'valuations'),
        conflicts: pairs,
        matroid,
      }));
    }),
  );
}
