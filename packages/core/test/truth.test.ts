// Policies that are priced from one problem, and meet the arrivals of another.
import { directSum, labelled, uniform } from '@prophet/matroid';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute-bookings';
import { forAll, int, listOf, values } from '../../../test/support/generators';
import { isContinuous, measure } from '../../../test/support/live-paths';
import { mixtures } from '../../../test/support/mixtures';
import { erratic, rentals } from '../../../test/support/rentals';
import {
  createPolicy,
  evaluate,
  guard,
  loadPolicy,
  parseProblem,
  policyNames,
  price,
  savePolicy,
  startRun,
} from '../src';

/** The same agents with other values, and with their chances of cancelling scaled. */
function truthsOf({ agents, held, ...rest }) {
  const scaled = (booking, factor) => ({
    ...booking,
    cancels: booking.cancels?.map(({ at, probability }) => ({ at, probability: factor * probability })),
  });
  const sharing = ({ slot }) => (slot ? agents.filter((other) => other.slot === slot).length : 1);
  return fc.tuple(listOf(agents.length, values), fc.constantFrom(1, 0.5, 0)).map(([drawn, factor]) => ({
    ...rest,
    held: held.map((booking) => scaled(booking, factor)),
    agents: agents.map((agent, t) => ({
      ...scaled(agent, factor),
      values: drawn[t].map(({ value, probability }) => ({ value, probability: probability / sharing(agent) })),
    })),
  }));
}

const mistaken = mixtures({ most: 4 }).chain((mixture) => fc.tuple(fc.constant(mixture), truthsOf(mixture.file)));

test('a policy earns on the truth what its live runs do, and has no floor', () =>
  forAll(mistaken, fc.constantFrom(...policyNames, 'own'), int(0, 99), async ([mixture, truth], name, seed) => {
    const pricing = await price(parseProblem(mixture.file), mixture.options);
    const policy =
      name === 'own' ? guard(await createPolicy(pricing, erratic(seed))) : await createPolicy(pricing, name);
    const results = await evaluate(pricing, { truth: parseProblem(truth), exact: true, policies: [policy, 'prophet'] });
    const { welfare, payments } = measure({ file: truth, dated: [true] }, () => startRun(policy));
    const isRevenue = mixture.options.objective === 'revenue';
    const near = (amount) => expect.closeTo(amount, 7 - Math.log10(1 + amount));
    expect(results[policy.name]).toEqual({
      mean: near(isRevenue ? payments : welfare),
      stdErr: 0,
      payments: { mean: near(payments), stdErr: 0 },
    });
    if (!isRevenue) expect(results.prophet.mean).toEqual(near(brute.prophet(truth)));
  }));

test('the forecast as its own truth changes nothing but the floors', () =>
  forAll(mixtures({ most: 4 }), async ({ file, options }) => {
    const pricing = await price(parseProblem(file), { ...options, objective: 'welfare' });
    const asked = {
      policies: ['threshold', 'prophet'],
      ...(file.agents.some(isContinuous) ? { runs: 5 } : { exact: true }),
    };
    const plain = await evaluate(pricing, asked);
    const told = await evaluate(pricing, { ...asked, truth: parseProblem(file) });
    for (const name of asked.policies) expect(told[name].mean).toBeCloseTo(plain[name].mean, 9);
    expect([plain.threshold.floor, told.threshold.floor]).toEqual([pricing.certificate.floor, undefined]);
  }));

const file = rentals({ agents: 3, capacity: 2 });
test.each([
  [{ agents: file.agents.slice(1) }, 'it has 2 agents, not 3'],
  [{ agents: file.agents.map((agent) => ({ ...agent, id: `b${agent.id}` })) }, '"ba0" in place of "a0"'],
  [{ agents: file.agents.map((agent) => ({ ...agent, uses: [] })) }, 'the same "uses" for "a0"'],
  [{ resources: { unit: 3 } }, 'the same resources'],
  [{ conflicts: [['a0', 'a1']] }, 'the same conflicts'],
  [{ matroid: { type: 'uniform', rank: 1 } }, 'the same matroid'],
])('a truth with other constraints is refused: %#', async (change, message) => {
  const truth = parseProblem({ ...file, ...change });
  await expect(evaluate(await price(parseProblem(file)), { truth })).rejects.toThrow(message);
});

test.each([
  { distribution: 'normal', mean: 100, sd: 1 },
  { distribution: 'lognormal', mu: 0, sigma: 7 },
])('under revenue, a continuous truth %j is met exactly', async (distribution) => {
  const problem = parseProblem({ version: 1, agents: [{ id: 'a', values: distribution }] });
  const pricing = await price(problem, { objective: 'revenue' });
  const { threshold } = await evaluate(pricing, { truth: problem, exact: true, policies: ['threshold'] });
  expect(threshold.mean / pricing.certificate.floor).toBeCloseTo(1, 9);
});

test('under revenue, buyers with other continuous values pay what live runs charge them', () =>
  forAll(mixtures({ most: 4 }), int(1, 9), async ({ file: forecast }, mean) => {
    const values = { distribution: 'exponential', mean, probability: 0.25 };
    const truth = { ...forecast, agents: forecast.agents.map((agent) => ({ ...agent, values })) };
    const pricing = await price(parseProblem(forecast), { objective: 'revenue' });
    const policy = await createPolicy(pricing, 'threshold');
    const { threshold } = await evaluate(pricing, { truth: parseProblem(truth), exact: true, policies: [policy] });
    expect(threshold.mean).toBeCloseTo(measure({ file: truth, dated: [true] }, () => startRun(policy)).payments, 8);
  }));

test('the truth may write the same matroid in another way', async () => {
  const own = labelled(directSum(uniform(2, 1), uniform(1, 1)), ['a2', 'a1', 'a0']);
  const pricing = await price(parseProblem(file, { matroid: own }));
  const matroid = { type: 'partition', parts: [{ members: ['a1', 'a2'], capacity: 1 }] };
  const { prophet } = await evaluate(pricing, { exact: true, policies: ['prophet'] });
  for (const truth of [parseProblem(file, { matroid: own }), parseProblem({ ...file, matroid })])
    expect(await evaluate(pricing, { truth, exact: true, policies: ['prophet'] })).toEqual({ prophet });
});

test('a policy that was saved and loaded is evaluated with the pricing that it was made from', () =>
  forAll(mixtures({ most: 4 }), async ({ file: drawn, options }) => {
    const pricing = await price(parseProblem(drawn), options);
    const policy = await createPolicy(pricing, 'threshold');
    const loaded = { ...loadPolicy(savePolicy(policy)), name: 'loaded' };
    const results = await evaluate(pricing, { runs: 5, policies: [policy, loaded] });
    expect(results.loaded).toEqual(results.threshold);
  }));

test('payments are the prices of the bookings that stand, also after a restart', async () => {
  const policy = await createPolicy(await price(parseProblem(rentals({ agents: 30, capacity: 3 }))), 'threshold');
  const run = startRun(policy);
  const [first, second] = ['a0', 'a1'].map((agent) => run.decide({ agent, value: 99 }).price);
  run.record({ id: 'elsewhere', uses: [{ resource: 'unit', from: 20, to: 21 }], value: 5 });
  expect(Math.min(first, second)).toBeGreaterThan(0);
  expect(run.payments).toBeCloseTo(first + second, 12);
  run.cancel('a0');
  const moved = run.change('a1', { uses: [{ resource: 'unit', from: 5, to: 15 }], value: 999 });
  expect([run.payments, startRun(policy, run.snapshot()).payments]).toEqual(
    Array(2).fill(expect.closeTo(moved.price, 12)),
  );
});
