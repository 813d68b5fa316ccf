import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, listOf, problems } from '../../../test/support/generators';
import {
  createPolicy,
  drawArrivals,
  evaluate,
  guard,
  loadPolicy,
  parseProblem,
  price,
  savePolicy,
  startRun,
} from '../src';

const sharing = (count, values, more = {}) =>
  parseProblem({
    version: 1,
    agents: brute.range(count).map((i) => ({ id: `a${i}`, values })),
    matroid: { type: 'uniform', rank: 1 },
    ...more,
  });
const stored = (policy) => loadPolicy(savePolicy(policy));

/** What buyers pay a live run, over every way in which they can come. */
function paid(policy, slots, past = []) {
  if (slots.length === 0) return 0;
  const run = startRun(policy);
  for (const sale of past) run.decide(sale);
  const passed = paid(policy, slots.slice(1), past);
  return (
    passed +
    brute.sum(slots[0], ({ id: agent, values }) => {
      const { price: asked } = run.quote({ agent });
      const chance = brute.sum(values, ({ value, probability }) =>
        asked !== null && value >= asked ? probability : 0,
      );
      return chance > 0
        ? chance * (asked + paid(policy, slots.slice(1), [...past, { agent, value: asked }]) - passed)
        : 0;
    })
  );
}

describe('revenue', () => {
  test('a stored policy is paid its mean, which is at least its floor and at most the bound', () =>
    forAll(problems(), async (file) => {
      const pricing = await price(parseProblem(file), { objective: 'revenue' });
      const { floor, guardedFloor, upperBound } = pricing.certificate;
      const slots = [];
      for (const agent of file.agents)
        agent.slot !== undefined && agent.slot === slots.at(-1)?.[0].slot
          ? slots.at(-1).push(agent)
          : slots.push([agent]);
      const policies = [await createPolicy(pricing, 'threshold'), guard(await createPolicy(pricing, 'first-come'))];
      const means = Object.values(await evaluate(pricing, { exact: true, policies }));
      for (const [i, least] of [floor, guardedFloor].entries()) {
        const [payments, slack] = [paid(stored(policies[i]), slots), 1e-7 * upperBound];
        expect(Math.abs(payments - means[i].mean)).toBeLessThanOrEqual(slack);
        expect([payments >= least - slack, payments <= upperBound + slack]).toEqual([true, true]);
      }
    }));

  test('one buyer is asked the monopoly price, whatever must be ironed', () =>
    forAll(listOf(4, fc.tuple(int(1, 30), int(0, 25))), async (pairs) => {
      const values = pairs.map(([value, percent]) => ({ value, probability: percent / 100 }));
      const earned = (asked) =>
        asked * brute.sum(values, ({ value, probability }) => (value >= asked ? probability : 0));
      const pricing = await price(sharing(1, values), { objective: 'revenue' });
      const best = Math.max(...values.map(({ value }) => earned(value)));
      expect(pricing.certificate.upperBound).toBeCloseTo(best, 6);
      expect(earned(startRun(await createPolicy(pricing, 'threshold')).quote({ agent: 'a0' }).price)).toBeCloseTo(
        best,
        9,
      );
    }));

  test("a request outside the forecast gives its own distribution, or names an agent's", async () => {
    const [uses, values] = [[{ resource: 'r' }], { distribution: 'uniform', min: 0, max: 100 }];
    const problem = parseProblem({ version: 1, resources: { r: 5 }, agents: [{ id: 'a', uses, values }] });
    const run = startRun(stored(await createPolicy(await price(problem, { objective: 'revenue' }), 'first-come')));
    expect(run.quote({ agent: 'a', uses }).price).toBeCloseTo(50, 6);
    expect(run.quote({ uses, values: { distribution: 'samples', samples: [1, 9, 10] } }).price).toBe(9);
    expect(run.decide({ id: 'x', uses, values, value: 49 }).reason).toBe('below-price');
    expect(() => run.quote({ uses })).toThrow('her distribution');
  });
});

describe('continuous values', () => {
  // With n agents for one item, the bound is E[V | V in its top 1/n], and for revenue the price at that quantile.
  test.each([
    [{ distribution: 'exponential', mean: 1 }, 10, 1 + Math.log(10), Math.log(10)],
    [{ distribution: 'exponential', mean: 1, probability: 0.5 }, 200, 1 + Math.log(100), Math.log(100)],
    [{ distribution: 'uniform', min: -1, max: 1 }, 8, 0.875, 0.75],
    [{ distribution: 'normal', mean: 0, sd: 1 }, 40, 2.337803, 1.959964],
    [{ distribution: 'lognormal', mu: 0, sigma: 1 }, 10, 6.415894, 3.602224],
    [{ distribution: 'pareto', scale: 1, shape: 1.5 }, 27, 27, 9],
  ])('%j for %i agents has true bounds, within 1%', async (values, count, ...bounds) => {
    for (const [i, objective] of ['welfare', 'revenue'].entries()) {
      const { upperBound, planValue } = (await price(sharing(count, values), { objective })).certificate;
      const ratios = [0.99, planValue / bounds[i], 1 + 1e-6, upperBound / bounds[i] + 2e-6, 1.01];
      expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));
    }
  });

  test('simulation draws from the real distribution, and the floors hold on it', async () => {
    const problem = sharing(10, { distribution: 'exponential', mean: 1 });
    const pricing = await price(problem);
    const hasty = stored(guard(await createPolicy(pricing, 'first-come')));
    const { prophet, threshold } = await evaluate(pricing, { runs: 4000, policies: ['prophet', 'threshold'] });
    const [guarded] = Object.values(await evaluate(hasty.pricing, { runs: 4000, policies: [hasty] }));
    expect(Math.abs(prophet.mean - brute.sum(brute.range(10), (i) => 1 / (i + 1)))).toBeLessThan(4 * prophet.stdErr);
    expect(new Set(prophet.samples).size).toBe(4000);
    expect(prophet.samples[0]).toBe(Math.max(...drawArrivals(problem, 1).map(({ value }) => value)));
    for (const { mean, stdErr, floor } of [threshold, guarded]) expect(mean).toBeGreaterThan(floor - 3 * stdErr);
  });

  test.each([
    [{ distribution: 'gamma' }, 'exponential'],
    [{ distribution: 'pareto', scale: 1, shape: 1 }, 'above 1'],
    [{ distribution: 'normal', mean: 1 }, 'sd'],
    [{ distribution: 'uniform', min: 2, max: 2 }, 'below'],
    [{ distribution: 'lognormal', mu: 0, sigma: 99 }, '1e100'],
    [{ distribution: 'samples', samples: [] }, 'at least one'],
  ])('refuses %j', (values, message) => expect(() => sharing(1, values)).toThrow(message));
});

describe('the best model', () => {
  const nested = fc.tuple(
    listOf(7, fc.tuple(int(1, 1000), int(1, 9))),
    fc.uniqueArray(fc.tuple(int(2, 7), int(1, 3)), { minLength: 1, maxLength: 3 }),
  );

  test('has at least the floor of either plain form, however it is written, and keeps the limits', () =>
    forAll(nested, async ([drawn, limits]) => {
      const agents = drawn.map(([value, tenths], t) => ({
        id: `a${t}`,
        values: [{ value: value + t / 8, probability: tenths / 10 }],
      }));
      const sets = limits.map(([size, capacity]) => ({ members: agents.slice(-size).map(({ id }) => id), capacity }));
      const asMatroid = parseProblem({ version: 1, agents, matroid: { type: 'laminar', sets } });
      const asGraph = parseProblem({
        version: 1,
        resources: Object.fromEntries(sets.map(({ capacity }, i) => [`r${i}`, capacity])),
        agents: agents.map((agent) => ({
          ...agent,
          uses: sets.flatMap(({ members }, i) => (members.includes(agent.id) ? { resource: `r${i}` } : [])),
        })),
      });
      const plain = [await price(asMatroid), await price(asGraph)].map(({ certificate }) => certificate.floor);
      for (const problem of [asMatroid, asGraph]) {
        const pricing = await price(problem, { model: 'best' });
        const { floor, division } = pricing.certificate;
        expect(floor).toBeGreaterThanOrEqual(Math.max(...plain, ...division.others.map((other) => other.floor)) - 1e-6);
        expect(
          (await evaluate(pricing, { exact: true, policies: ['threshold'] })).threshold.mean,
        ).toBeGreaterThanOrEqual(floor - 1e-6);
        const run = startRun(stored(await createPolicy(pricing, 'first-come')));
        for (const { id } of agents) run.decide({ agent: id, value: 1 });
        expect(
          sets.every(({ members, capacity }) => run.accepted.filter((id) => members.includes(id)).length <= capacity),
        ).toBe(true);
      }
    }));

  test('names what it moved, and still holds every request to the limits as they were written', async () => {
    const pricing = await price(sharing(6, { distribution: 'exponential', mean: 1 }), { model: 'best' });
    expect(pricing.certificate.division).toMatchObject({
      matroid: [],
      graph: ['set 1'],
      others: [{ matroid: ['set 1'] }],
    });
    const run = startRun(stored(await createPolicy(pricing, 'threshold')));
    expect(run.decide({ id: 'x', agent: 'a0', uses: [], value: 9 })).toMatchObject({ accepted: true, tau: 0 });
    expect(run.quote({ agent: 'a1' }).reason).toBe('matroid');
    run.cancel('x');
    expect(run.quote({ agent: 'a1' }).price).toBe(pricing.pi[1]);
  });
});
