/** A seeded stream of numbers in (0, 1). */
export function seeded(seed) {
  let state = 1 + ((seed * 7919) % 2147483646);
  return () => {
    state = (state * 16807) % 2147483647;
    return state / 2147483647;
  };
}

/** A problem of any size: one request a tick, for a unit of one resource. */
export function rentals({ agents, capacity = 1, length = 8, lead = 0, seed = 1 }) {
  const random = seeded(seed);
  return {
    version: 1,
    resources: { unit: capacity },
    agents: Array.from({ length: agents }, (_, t) => {
      const from = t + Math.floor(random() * (lead + 1));
      const nights = 1 + Math.floor(random() * length);
      const values = [0.4, 0.2].map((probability, k) => ({
        value: Math.sqrt(nights) * (1 + 3 * k + 4 * random()),
        probability,
      }));
      return { id: `a${t}`, at: t, values, uses: [{ resource: 'unit', from, to: from + nights }] };
    }),
  };
}

/** A price that looks random, but is fixed by the agent and the history. */
export const erratic = (seed) => (request, accepted) => {
  const random = seeded(
    [...`${request.id}${accepted}`].reduce((hash, char) => (hash * 31 + char.charCodeAt(0)) % 99991, seed),
  );
  random();
  return [0, null, 10 * random()][Math.floor(3 * random())];
};
