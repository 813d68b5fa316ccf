// In one process and on one thread: the time of a threshold quote, and the rate of simulated decisions.
import { createPolicy, evaluate, parseProblem, price, startRun } from '../packages/core/dist/index.js';
import { seconds } from './measure.mjs';
import { LARGE, workload } from './workloads.mjs';

const BATCH = 10;

/** The mean time of a quote, in µs, all through a run. Each agent is quoted once, shortly before her turn. */
function quoteTime(policy, agents) {
  const run = startRun(policy);
  let spent = 0;
  for (let first = 0; first < agents.length; first += BATCH) {
    const batch = agents.slice(first, first + BATCH);
    const start = performance.now();
    for (const { id } of batch) run.quote({ agent: id });
    spent += performance.now() - start;
    for (const [i, { id, values }] of batch.entries())
      if (values[i % 4]) run.decide({ agent: id, value: values[i % 4].value });
  }
  return (1000 * spent) / agents.length;
}

for (const name of ['server', 'bundles', 'pool', 'quota']) {
  const file = workload(LARGE[name]);
  const pricing = await price(parseProblem(file));
  const policy = await createPolicy(pricing, 'threshold');
  quoteTime(policy, file.agents);
  const quote = quoteTime(policy, file.agents);
  const runs = 1e7 / file.agents.length;
  const { time } = await seconds(() => evaluate(pricing, { policies: [policy], runs }));
  // Three agents in four come, and only they count as decisions.
  console.log(`${name}: a quote takes ${quote.toFixed(2)} µs; ${(7.5 / time).toFixed(1)} million decisions a second`);
}
