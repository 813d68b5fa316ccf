// One generator for all the features at once: a problem, the options to price it with, and how its run is told of cancellations.
import fc from 'fast-check';
import { range } from './brute';
import { businesses } from './businesses';
import { int, listOf, problems, residuals } from './generators';

const distributions = fc.oneof(
  int(1, 8).map((mean) => ({ distribution: 'exponential', mean })),
  fc.tuple(int(-2, 6), int(1, 9)).map(([min, width]) => ({ distribution: 'uniform', min, max: min + width })),
  fc.tuple(int(1, 4), int(11, 40)).map(([scale, tenths]) => ({ distribution: 'pareto', scale, shape: tenths / 10 })),
);

/** Gives some agents a continuous distribution in place of their list, with a chance of coming that fits their slot. */
function withDistributions(file) {
  const drawn = fc.tuple(fc.constantFrom(true, false, false), distributions, fc.constantFrom(1, 0.5, 0.1));
  return listOf(file.agents.length, drawn).map((choices) => ({
    ...file,
    agents: file.agents.map((agent, t) => {
      const [isContinuous, distribution, chance] = choices[t];
      const sharing = file.agents.filter((other) => other === agent || (agent.slot && other.slot === agent.slot));
      return isContinuous ? { ...agent, values: { ...distribution, probability: chance / sharing.length } } : agent;
    }),
  }));
}

/** Limits of the form "at most so many", which `best` can move. */
const movable = (most) =>
  problems({ families: ['free', 'uniform', 'partition', 'laminar'], most }).map((file) => ({ ...file, held: [] }));

/**
 * Everyone wants some of three small resources on one night. Bookings on different resources then weigh on one request,
 * which is when the guard has credit, and a resource is nearly one that `best` could move.
 */
function crowded(most) {
  const night = (resource) => ({ resource, from: 10, to: 11 });
  const cancels = fc.constantFrom([], [{ at: 1, probability: 0.5 }], [{ at: 2, probability: 0.25 }]);
  const agent = (t, mayCancel) =>
    fc.record({
      id: fc.constant(`a${t}`),
      at: fc.constant(t),
      values: fc.tuple(int(1, 9), int(1, 4)).map(([value, fifths]) => [{ value: value + t, probability: fifths / 5 }]),
      uses: fc
        .subarray([...'rst'], { minLength: t < 2 ? 1 : 2, maxLength: t < 2 ? 1 : 3 })
        .map((all) => all.map(night)),
      cancels: mayCancel ? cancels.map((all) => all.map((one) => ({ ...one, at: t + one.at }))) : fc.constant([]),
    });
  return fc.boolean().chain((mayCancel) =>
    fc.record({
      version: fc.constant(1),
      resources: fc.constantFrom({ r: 1, s: 1, t: 1 }, { r: 2, s: 1, t: 1 }, { r: 2, s: 2, t: 2 }),
      held: fc.constantFrom([], [], [{ id: 'h0', uses: [night('r')] }]),
      agents: fc.tuple(...range(most).map((t) => agent(t, mayCancel))),
    }),
  );
}

export const mixtures = ({ most = 5 } = {}) =>
  fc.record({
    file: fc
      .oneof({ weight: 3, arbitrary: businesses({ most }) }, movable(most), crowded(most))
      .chain((file) => fc.oneof(fc.constant(file), withDistributions(file))),
    options: fc.record({
      objective: fc.constantFrom('welfare', 'welfare', 'revenue'),
      model: fc.constantFrom('written', 'best'),
      residual: residuals,
    }),
    /** For each booking in turn, whether its cancellation is sent with its time. */
    dated: fc.oneof(fc.constant([true]), fc.constant([false]), listOf(3, fc.boolean())),
  });
