// Seeded problems for the benchmarks. A request comes each tick, starts at once, and has three equally likely values.

export function stream(seed) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return { random, below: (n) => Math.floor(random() * n) };
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

export function distinct(count, draw) {
  const found = new Set();
  while (found.size < count) found.add(draw());
  return [...found];
}

const table = (ids, entry) => Object.fromEntries(ids.map((id) => [id, entry()]));

/** Matroids with a rank of about a quarter of the agents, which is well below the demand. */
export const matroids = {
  uniform: (ids) => ({ type: 'uniform', rank: Math.ceil(ids.length / 4) }),
  graphic(ids, { below }) {
    const nodes = Math.ceil(ids.length / 4);
    const edge = (from) => [from, (from + 1 + below(6)) % nodes];
    return { type: 'graphic', edges: table(ids, () => edge(below(nodes))) };
  },
  transversal: (ids, { below }) => ({
    type: 'transversal',
    options: table(ids, () => times(2, () => below(ids.length / 4))),
  }),
  linear: (ids, { below }, field = 'rational') => ({
    type: 'linear',
    field,
    vectors: table(ids, () => times(Math.ceil(ids.length / 4), () => (below(ids.length) < 12 ? 1 + below(3) : 0))),
  }),
  binary: (ids, random) => matroids.linear(ids, random, 2),
  quotas(ids, { below }) {
    const groups = times(20, () => []);
    for (const id of ids) groups[below(20)].push(id);
    const half = { members: groups.slice(0, 10).flat(), capacity: Math.ceil(ids.length / 50) };
    return {
      type: 'laminar',
      sets: [half, ...groups.map((members) => ({ members, capacity: Math.ceil(ids.length / 300) }))],
    };
  },
};

export function workload({ agents, resources = 1, each = 1, longest = 40, capacity = 1, matroid, seed = 11 }) {
  const draws = stream(seed);
  const list = times(agents, (t) => {
    const uses = distinct(each, () => draws.below(resources)).map((j) => ({
      resource: `r${j}`,
      from: t,
      to: t + 1 + draws.below(longest),
    }));
    const size = Math.sqrt(uses.reduce((total, use) => total + use.to - use.from, 0));
    const values = times(3, () => ({
      value: Math.round(1e4 * size * (1 + 9 * draws.random() ** 2)) / 1e4,
      probability: 0.25,
    }));
    return { id: `a${t}`, values, uses };
  });
  const units = Object.fromEntries(times(resources, (j) => [`r${j}`, capacity]));
  return {
    version: 1,
    resources: units,
    agents: list,
    matroid: matroids[matroid]?.(
      list.map((agent) => agent.id),
      draws,
    ),
  };
}
