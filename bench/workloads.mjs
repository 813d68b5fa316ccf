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

/** The same requests, made 100 ticks ahead. One in five is for 2 to 4 units, and each may cancel at two times. */
export function withGroupsAndCancellations(file) {
  const { random, below } = stream(7);
  const agents = file.agents.map((agent, t) => {
    const [at, units] = [t - 100, random() < 0.2 ? 2 + below(3) : 1];
    return {
      ...agent,
      at,
      values: agent.values.map(({ value, probability }) => ({ value: units * value, probability })),
      uses: agent.uses.map((use) => ({ ...use, units })),
      cancels: [at + 1 + below(50), t].map((time) => ({ at: time, probability: 0.15 })),
    };
  });
  return { ...file, agents };
}

/** A year at a hotel of 100 rooms, as `fit` would forecast it: dates in ISO 8601, and each request in seven copies. */
export function hotelYear({ requests = 10_520, copies = 7 } = {}) {
  const { random, below } = stream(5);
  const iso = (day, length) => new Date(Date.UTC(2026, 0, 1) + day * 86_400_000).toISOString().slice(0, length);
  const stays = times(requests, () => {
    const [day, nights] = [below(365), 1 + Math.floor(12 * random() ** 2.5)];
    const notice = Math.floor(300 * random() ** 2.5) + random();
    const value = Math.round(nights * (60 + 50 * Math.sin((Math.PI * day) / 365) ** 4) * (1 + random() ** 2));
    return times(copies, (copy) => {
      const from = (day + 7 * copy) % 365;
      return { at: from + 1 - notice, from, nights, value };
    });
  });
  const agents = stays
    .flat()
    .sort((a, b) => a.at - b.at)
    .map(({ at, from, nights, value }, t) => ({
      id: `f${t + 1}`,
      at: iso(at, 16),
      values: [{ value, probability: 1 / copies }],
      uses: [{ resource: 'room', from: iso(from, 10), to: iso(from + nights, 10) }],
    }));
  return { version: 1, resources: { room: 100 }, agents };
}

/** Each bidder has an item for every good, rented from her arrival, and 4 valuations of 5 clauses. */
export function auction({ bidders, goods, terms, longest = 20, units = 1, quota, seed = 11 }) {
  const { random, below } = stream(seed);
  const clause = (t) =>
    Object.fromEntries(distinct(terms, () => below(goods)).map((good) => [`b${t}/${good}`, 1 + 20 * random() ** 2]));
  const agents = times(bidders, (t) => ({
    id: `b${t}`,
    items: times(goods, (good) => ({
      id: `b${t}/${good}`,
      uses: longest ? [{ resource: `g${good}`, from: t, to: t + 1 + below(longest) }] : [],
    })),
    valuations: times(4, () => ({ probability: 0.2, clauses: times(5, () => clause(t)) })),
  }));
  const parts = times(goods, (good) => ({ members: times(bidders, (t) => `b${t}/${good}`), capacity: quota }));
  const resources = Object.fromEntries(times(goods, (good) => [`g${good}`, units]));
  return { version: 1, kind: 'auction', resources, agents, matroid: quota ? { type: 'partition', parts } : undefined };
}

export const LARGE = {
  server: { agents: 100_000 },
  bundles: { agents: 20_000, resources: 20, each: 2, longest: 100 },
  pool: { agents: 100_000, longest: 400, capacity: 40 },
  quota: { agents: 100_000, matroid: 'quotas' },
  million: { agents: 1_000_000 },
};

/** Three years of the stays that some flats served, as CSV. Each flat has its own rate and its own demand. */
export function flatsLog(flats) {
  const { random, below } = stream(70);
  const date = (day) => new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10);
  const rows = times(flats, (flat) => {
    const [rate, demand] = [60 + 100 * random(), 0.15 + 0.2 * random()];
    const asked = times(1300, (start) => {
      const season = 1 + 0.6 * Math.cos((2 * Math.PI * (start - 210)) / 365);
      const nights = 1 + below(6);
      const at = start - Math.floor(-45 * Math.log(1 - random()));
      const total = nights * rate * (0.7 + 0.3 * season) * (0.7 + 0.6 * random());
      return random() < demand * season && at < 1096 ? { at, start, nights, total } : [];
    }).flat();
    const taken = new Set();
    return asked
      .sort((a, b) => a.at - b.at)
      .flatMap(({ at, start, nights, total }) => {
        const own = times(nights, (i) => start + i);
        if (own.some((night) => taken.has(night))) return [];
        for (const night of own) taken.add(night);
        return [date(at), date(start), date(start + nights), `Flat ${flat + 1}`, total.toFixed(2)].join();
      });
  });
  return ['booked,check-in,check-out,flat,total', ...rows.flat()].join('\n');
}
