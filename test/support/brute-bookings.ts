// Brute force on problems with units, calendars, held bookings and cancellations. It shares no code with the packages.
import { best, independent, outcomesOf, slotsOf, subsets, sum, worth } from './brute';
import { capacityAt, covers, pooled } from './brute-upgrades';

const unitsOf = (use) => use.units ?? 1;
/** The generators' times are whole, and within this range, so these moments meet every stretch. */
const MOMENTS = Array.from({ length: 24 }, (_, i) => i - 1);

/** Of a pool. */
export const freeAt = (file, bookings, resource, time) =>
  capacityAt(file, resource, time) -
  sum(
    bookings.flatMap(({ uses }) => pooled(file, uses)),
    (use) => (use.resource === resource && covers(use, time) ? unitsOf(use) : 0),
  );

const leastFree = (file, bookings, use) =>
  Math.min(...MOMENTS.filter((time) => covers(use, time)).map((time) => freeAt(file, bookings, use.resource, time)));
const listed = (file, a, b) =>
  a !== b && (file.conflicts ?? []).some((pair) => pair.includes(a.id) && pair.includes(b.id));

/** Whether one more fits beside the bookings, which may already pass the capacity elsewhere. */
export const fits = (file, bookings, one) =>
  pooled(file, one.uses).every((use) => leastFree(file, bookings, use) >= unitsOf(use)) &&
  !bookings.some((other) => listed(file, one, other)) &&
  independent(
    file.matroid,
    [...bookings.filter((other) => !file.held?.includes(other)), one].map(({ id }) => id),
  );

export const stay = ({ cancels = [] }) => Math.max(0, 1 - sum(cancels, ({ probability }) => probability));
const heldAt = ({ cancels = [] }, time) => 1 - sum(cancels, ({ at, probability }) => (at <= time ? probability : 0));
const fates = (booking) =>
  [...(booking.cancels ?? []), { at: Infinity, probability: stay(booking) }].filter(
    ({ probability }) => probability > 1e-15,
  );

export function blockingWeight(file, t, u) {
  const peak = (resource) => Math.max(...MOMENTS.map((time) => capacityAt(file, resource, time)));
  const pairs = pooled(file, t.uses).flatMap((a) =>
    pooled(file, u.uses)
      .filter((b) => a.resource === b.resource && MOMENTS.some((time) => covers(a, time) && covers(b, time)))
      .map((b) => [a, b]),
  );
  const outright = listed(file, t, u) || pairs.some(([a]) => peak(a.resource) <= 1);
  const pools = sum(pairs, ([a, b]) =>
    peak(a.resource) > 1 ? unitsOf(a) / (leastFree(file, file.held, b) - unitsOf(b) + 1) : 0,
  );
  return heldAt(t, u.at) * (Number(outright) + pools);
}

/** Every way that the horizon can go. Each held booking and each arrival has the time at which it `leaves`. */
export function paths(file) {
  const ways = [
    ...file.held.map((booking) =>
      fates(booking).map(({ at, probability }) => ({ probability, held: [{ booking, leaves: at }] })),
    ),
    ...slotsOf(file).map((slot) =>
      outcomesOf(slot).flatMap((outcome) =>
        outcome.agent
          ? fates(outcome.agent).map(({ at, probability }) => ({
              probability: probability * outcome.probability,
              arrivals: [{ ...outcome, booking: outcome.agent, leaves: at }],
            }))
          : [outcome],
      ),
    ),
  ];
  return ways.reduce(
    (all, options) =>
      all.flatMap((path) =>
        options.map(({ probability, held = [], arrivals = [] }) => ({
          probability: path.probability * probability,
          held: [...path.held, ...held],
          arrivals: [...path.arrivals, ...arrivals],
        })),
      ),
    [{ probability: 1, held: [], arrivals: [] }],
  );
}

/** What an arrival can be given beside the bookings, each with its worth. */
function grants(file, bookings, { agent, value, clauses }) {
  const options = clauses
    ? subsets(agent.items).map((set) => [set, worth(clauses, set)])
    : [
        [[], 0],
        [[agent], value],
      ];
  return options.filter(([set]) => set.every((one, i) => fits(file, [...bookings, ...set.slice(0, i)], one)));
}

const hindsight = (file, bookings, [first, ...rest]) =>
  first
    ? best(grants(file, bookings, first), ([set, value]) => value + hindsight(file, [...bookings, ...set], rest))
    : 0;

export function prophet(file) {
  const staying = (list) => list.filter(({ leaves }) => leaves === Infinity);
  return sum(
    paths(file),
    ({ probability, held, arrivals }) =>
      probability *
      hindsight(
        file,
        staying(held).map(({ booking }) => booking),
        staying(arrivals),
      ),
  );
}

export function optimal(file, slots = slotsOf(file), bookings = file.held, since = -Infinity) {
  if (slots.length === 0) return 0;
  const now = slots[0][0].at ?? since;
  const choose = (left) => {
    const later = (set) => optimal(file, slots.slice(1), [...left, ...set], now);
    const none = later([]);
    const gain = (outcome) =>
      best(grants(file, left, outcome), ([set, value]) =>
        set.length > 0 ? stay(outcome.agent) * value + later(set) : none,
      );
    return sum(outcomesOf(slots[0]), (outcome) => outcome.probability * (outcome.agent ? gain(outcome) : none));
  };
  function survive([booking, ...rest], left) {
    if (!booking) return choose(left);
    const chance = heldAt(booking, now) / heldAt(booking, since);
    return (
      (chance > 1e-12 ? chance * survive(rest, [...left, booking]) : 0) +
      (chance < 1 ? (1 - chance) * survive(rest, left) : 0)
    );
  }
  return survive(bookings, []);
}
