// Brute force on upgrades: a matching of units to units, and Hall's sets by listing every subset.

const specOf = (file, name) => (typeof file.resources[name] === 'number' ? {} : file.resources[name]);
export const covers = (stretch, time) => (stretch.from ?? -Infinity) <= time && time < (stretch.to ?? Infinity);
const serversOf = (file, name) => [name, ...(specOf(file, name).upgradesTo ?? []).flatMap((up) => serversOf(file, up))];

function ownCapacity(file, name, time) {
  const spec = file.resources[name];
  return typeof spec === 'number' ? spec : (spec.calendar?.findLast((entry) => covers(entry, time)) ?? spec).capacity;
}

/** Whether each unit that the uses ask for at a time can be given a unit of its own, by augmenting paths. */
export function hasMatching(file, uses, time) {
  const units = Object.keys(file.resources).flatMap((name) =>
    Array.from({ length: ownCapacity(file, name, time) }, () => ({ name, guest: undefined })),
  );
  const seat = (guest, seen) =>
    units.some((unit) => {
      if (seen.has(unit) || !serversOf(file, guest).includes(unit.name)) return false;
      seen.add(unit);
      if (unit.guest !== undefined && !seat(unit.guest, seen)) return false;
      unit.guest = guest;
      return true;
    });
  const guests = uses.filter((use) => covers(use, time)).flatMap((use) => Array(use.units ?? 1).fill(use.resource));
  return guests.every((guest) => seat(guest, new Set()));
}

/** The connected sets that no upgrade leaves. A pool is written as its names, with commas between them. */
function poolsOf(file) {
  const sets = Object.keys(file.resources).reduce((all, name) => all.concat(all.map((set) => [...set, name])), [[]]);
  const touch = (a, b) => serversOf(file, a).includes(b) || serversOf(file, b).includes(a);
  const grow = (part, set) => set.filter((a) => part.some((b) => touch(a, b)));
  const isConnected = (set) => set.reduce((part) => grow(part, set), set.slice(0, 1)).length === set.length;
  const isClosed = (set) => set.every((name) => serversOf(file, name).every((up) => set.includes(up)));
  return sets.filter((set) => set.length > 0 && isClosed(set) && isConnected(set));
}

export const capacityAt = (file, pool, time) =>
  pool.split(',').reduce((total, name) => total + ownCapacity(file, name, time), 0);

/** What some uses hold of each pool, in the longest stretches that have the same units. */
export function pooled(file, uses = []) {
  if (!Object.values(file.resources ?? {}).some((spec) => spec.upgradesTo)) return uses;
  if (uses.length === 1)
    return poolsOf(file).flatMap((pool) =>
      pool.includes(uses[0].resource) ? [{ ...uses[0], resource: `${pool}` }] : [],
    );
  const times = [...new Set(uses.flatMap(({ from = -Infinity, to = Infinity }) => [from, to]))].sort((a, b) => a - b);
  return poolsOf(file).flatMap((pool) => {
    const held = [];
    for (const [i, from] of times.slice(0, -1).entries()) {
      const inside = uses.filter((use) => pool.includes(use.resource) && covers(use, from));
      const units = inside.reduce((total, use) => total + (use.units ?? 1), 0);
      if (held.at(-1)?.to === from && held.at(-1).units === units) held.at(-1).to = times[i + 1];
      else if (units > 0) held.push({ resource: `${pool}`, from, to: times[i + 1], units });
    }
    return held;
  });
}
