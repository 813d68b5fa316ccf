// Measures a policy from outside, by taking a live run along every path. It shares no code with the packages.
import { slotsOf, sum } from './brute';
import { fits, stay } from './brute-bookings';

/** P(V ≥ p) and E[V; V ≥ p] for p ≥ 0, once she has come, and the price that a share of such buyers take. */
const LAWS = {
  exponential: ({ mean }) => ({
    chance: (p) => Math.exp(-p / mean),
    worth: (p) => (p + mean) * Math.exp(-p / mean),
    priceFor: (share) => -mean * Math.log(share),
  }),
  uniform: ({ min, max }) => {
    const within = (p) => Math.min(Math.max(p, min), max);
    return {
      chance: (p) => (max - within(p)) / (max - min),
      worth: (p) => (max ** 2 - within(p) ** 2) / 2 / (max - min),
      priceFor: (share) => max - share * (max - min),
    };
  },
  pareto: ({ scale, shape }) => {
    const chance = (p) => (scale / Math.max(p, scale)) ** shape;
    return {
      chance,
      worth: (p) => (chance(p) * Math.max(p, scale) * shape) / (shape - 1),
      priceFor: (share) => scale * share ** (-1 / shape),
    };
  },
};

export const isContinuous = ({ values }) => !Array.isArray(values);

/** The chance that an agent comes and meets a price, her expected value when she does, and the chance that she comes. */
export function demandAt({ values }, price) {
  const least = price ?? Infinity;
  if (Array.isArray(values)) {
    const buying = values.filter(({ value }) => value > 0 && value >= least);
    return {
      chance: sum(buying, ({ probability }) => probability),
      worth: sum(buying, ({ value, probability }) => value * probability),
      comes: sum(values, ({ probability }) => probability),
    };
  }
  const law = LAWS[values.distribution](values);
  const comes = values.probability;
  if (least === Infinity) return { chance: 0, worth: 0, comes };
  return { chance: comes * law.chance(least), worth: comes * law.worth(least), comes };
}

/** The price that an agent with a continuous distribution meets with this chance. */
export const priceFor = ({ values }, chance) =>
  Math.max(LAWS[values.distribution](values).priceFor(Math.min(chance / values.probability, 1)), 0);

const fatesOf = (booking) =>
  [...(booking.cancels ?? []), { at: Infinity, probability: stay(booking) }].filter(
    ({ probability }) => probability > 1e-15,
  );

/**
 * Calls `atEnd` with each way in which a horizon can go: its probability, the run, and what each slot was offered.
 * The run hears only of the agents who come, and of each cancellation when it happens.
 * Returns the expected sum of the values of the bookings that stand, and of their prices.
 */
export function measure({ file, dated }, start, atEnd = () => {}) {
  const slots = slotsOf(file);
  const everyone = [...file.held, ...file.agents];
  const total = { welfare: 0, payments: 0 };
  const replay = (calls) => {
    const run = start();
    for (const call of calls) call(run);
    return run;
  };

  function follow({ probability, calls, bookings, offers, welfare }) {
    const slot = slots[offers.length];
    const now = slot ? slot.at(-1).at : Number.MAX_VALUE;
    const gone = bookings.filter(({ leaves }) => leaves <= now).sort((a, b) => a.leaves - b.leaves);
    const cancellations = gone.map(({ booking, leaves }) => {
      const at = dated[everyone.indexOf(booking) % dated.length] ? leaves : undefined;
      return (run) => run.cancel(booking.id, at);
    });
    const before = [...calls, ...cancellations];
    const run = replay(before);
    if (!slot) {
      total.welfare += probability * welfare;
      total.payments += probability * run.payments;
      atEnd({ probability, run, offers });
      return;
    }

    const kept = bookings.filter((one) => !gone.includes(one));
    const standing = kept.map(({ booking }) => booking);
    const quoted = slot.map((agent) => ({ agent, standing, ...run.quote({ agent: agent.id }) }));
    const next = { calls: before, bookings: kept, offers: [...offers, quoted], welfare };
    let nobody = 1;
    for (const { agent, price, reason } of quoted) {
      if (['sold-out', 'conflict', 'matroid'].includes(reason) === fits(file, standing, agent))
        throw new Error(`${agent.id} was told ${reason}.`);
      const offering = (value, isAccepted) => [
        ...before,
        (live) => {
          const answer = live.decide({ agent: agent.id, value });
          if (answer.accepted !== isAccepted || answer.price !== price)
            throw new Error(`${agent.id} was quoted ${price}, and then told ${JSON.stringify(answer)}.`);
        },
      ];
      const { chance, worth, comes } = demandAt(agent, price);
      nobody -= comes;
      if (comes > chance) follow({ ...next, probability: probability * (comes - chance), calls: offering(0, false) });
      for (const fate of chance > 0 ? fatesOf(agent) : []) {
        follow({
          ...next,
          probability: probability * chance * fate.probability,
          calls: offering(price + 1, true),
          bookings: [...kept, { booking: agent, leaves: fate.at }],
          welfare: welfare + (fate.at === Infinity ? worth / chance : 0),
        });
      }
    }
    if (nobody > 1e-15) follow({ ...next, probability: probability * nobody });
  }

  function withHeld(bookings, probability) {
    const booking = file.held[bookings.length];
    if (!booking) return follow({ probability, calls: [], bookings, offers: [], welfare: 0 });
    for (const fate of fatesOf(booking))
      withHeld([...bookings, { booking, leaves: fate.at }], probability * fate.probability);
  }
  withHeld([], 1);
  return total;
}
