// One generator for all the features at once: a problem, the options to price it with, and how its run is told of cancellations.
import fc from 'fast-check';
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

export const mixtures = ({ most = 5 } = {}) =>
  fc.record({
    file: fc
      .oneof({ weight: 3, arbitrary: businesses({ most }) }, movable(most))
      .chain((file) => fc.oneof(fc.constant(file), withDistributions(file))),
    options: fc.record({
      objective: fc.constantFrom('welfare', 'welfare', 'revenue'),
      model: fc.constantFrom('written', 'best'),
      residual: residuals,
    }),
    /** For each booking in turn, whether its cancellation is sent with its time. */
    dated: fc.oneof(fc.constant([true]), fc.constant([false]), listOf(3, fc.boolean())),
  });
