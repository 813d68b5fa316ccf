// The time to price a problem, and to simulate one horizon, under each family of matroid.
import { evaluate, parseProblem, price } from '../packages/core/dist/index.js';
import { fromRank, graphic, heaviestCommonIndependentSet, partition } from '../packages/matroid/dist/index.js';
import { seconds } from './measure.mjs';
import { stream, times, workload } from './workloads.mjs';

const problemOf = (agents, matroid) => workload({ agents, resources: 3, longest: 6, matroid });

/** A graphic matroid of which only the rank function is known. */
function oracle(agents) {
  const { matroid, ...file } = problemOf(agents, 'graphic');
  return parseProblem(file, { matroid: fromRank(agents, graphic(Object.values(matroid.edges)).rank) });
}

/** Any 3 of the first 20 agents, as a list of 1,140 bases. */
function listed(agents) {
  const members = times(20, (t) => `a${t}`);
  const bases = members.flatMap((a, i) =>
    members.slice(0, i).flatMap((b, j) => members.slice(0, j).map((c) => [a, b, c])),
  );
  return parseProblem({ ...problemOf(agents), matroid: { type: 'bases', members, bases } });
}

const SIZES = {
  uniform: [2000],
  graphic: [300, 600],
  transversal: [300, 600],
  binary: [200],
  linear: [200],
  listed: [100],
  oracle: [100],
};

for (const [family, sizes] of Object.entries(SIZES)) {
  for (const agents of sizes) {
    const problem = { oracle, listed }[family]?.(agents) ?? parseProblem(problemOf(agents, family));
    const priced = await seconds(() => price(problem));
    const played = await seconds(() => evaluate(priced.value, { policies: ['threshold'], runs: 20 }));
    console.log(
      `${family}, ${agents} agents: priced in ${priced.time.toFixed(1)} s, ${(50 * played.time).toFixed(0)} ms a run`,
    );
  }
}

for (const [family, agents] of Object.entries({ uniform: 240, graphic: 240, transversal: 240, binary: 120 })) {
  const pricing = await price(parseProblem(problemOf(agents, family)));
  const { guarded, adaptive } = await evaluate(pricing, { policies: ['guarded', 'adaptive'], runs: 60 });
  console.log(`${family}, ${agents} agents: guarded earns ${(guarded.mean / adaptive.mean).toFixed(4)} of adaptive`);
}

const { random, below } = stream(3);
const forests = graphic(times(1000, () => [below(400), below(400)]));
const colours = partition(
  1000,
  times(250, (part) => ({ members: times(4, (i) => 4 * part + i), capacity: 1 + (part % 2) })),
);
const weights = times(1000, random);
const common = await seconds(() => heaviestCommonIndependentSet(forests, colours, weights));
console.log(
  `weighted intersection of a graphic and a partition matroid on 1,000 elements: ${common.time.toFixed(2)} s`,
);
