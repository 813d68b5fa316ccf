// Bounds and plans for continuous values, against a scan of the prices with formulas of its own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../test/support/brute';
import { forAll, int } from '../../../test/support/generators';
import { createPolicy, parseProblem, price, startRun } from '../src';

/** P(Z > z), by Simpson's rule on the density, so that a far tail keeps its relative accuracy. */
function normalTail(z) {
  if (z < 0) return 1 - normalTail(-z);
  const steps = 200;
  const width = 12 / (1 + z / 2) / steps;
  let sum = 0;
  for (let i = 0; i <= steps; i++)
    sum += (i % steps === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-((z + i * width) ** 2) / 2);
  return (sum * width) / 3 / Math.sqrt(2 * Math.PI);
}

const between = (low, high, count) => range(count + 1).map((i) => low + ((high - low) * i) / count);
const SCORES = between(-6, 14, 1000).map((z) => ({ z, chance: normalTail(z) }));
const CHANCES = between(0, -12, 1000).map(Math.exp);

/** Many prices, each with the chance that she takes it. */
function scan({ distribution, ...given }) {
  if (distribution === 'normal') return SCORES.map(({ z, chance }) => [given.mean + given.sd * z, chance]);
  if (distribution === 'lognormal')
    return SCORES.map(({ z, chance }) => [Math.exp(given.mu + given.sigma * z), chance]);
  if (distribution === 'uniform')
    return CHANCES.map((chance) => [given.max - chance * (given.max - given.min), chance]);
  if (distribution === 'pareto') return CHANCES.map((chance) => [given.scale * chance ** (-1 / given.shape), chance]);
  return CHANCES.map((chance) => [-given.mean * Math.log(chance), chance]);
}

const size = int(-30, 60).map((tenths) => 10 ** (tenths / 10));
const distributions = fc.oneof(
  fc.tuple(size, int(-2, 300)).map(([sd, scores]) => ({ distribution: 'normal', mean: scores * sd, sd })),
  fc.tuple(int(-40, 40), int(1, 1200)).map(([mu, sigma]) => ({ distribution: 'lognormal', mu, sigma: sigma / 100 })),
  fc.tuple(size, int(-20, 19)).map(([max, low]) => ({ distribution: 'uniform', min: (max * low) / 20, max })),
  fc.tuple(size, size).map(([scale, more]) => ({ distribution: 'pareto', scale, shape: 1 + Math.min(more, 100) })),
  size.map((mean) => ({ distribution: 'exponential', mean })),
);

/** So many buyers for one item. The relaxation gives each the best price, or mix of two, that she takes once in `count`. */
async function expectTight(values, count) {
  const agents = range(count).map((i) => ({ id: `a${i}`, values, uses: [{ resource: 'item' }] }));
  const pricing = await price(parseProblem({ version: 1, resources: { item: 1 }, agents }), { objective: 'revenue' });
  const { upperBound, planValue } = pricing.certificate;
  const posted = Math.max(...scan(values).map(([asked, chance]) => asked * Math.min(count * chance, 1)));
  expect(upperBound).toBeGreaterThanOrEqual(posted * (1 - 1e-5));
  expect(planValue).toBeGreaterThanOrEqual(0.99 * upperBound);
  expect(planValue).toBeLessThanOrEqual(1.02 * posted);
  return pricing;
}

test('the bound on revenue is above every posted price, and the plan is within 1% of it', () =>
  forAll(distributions, fc.constantFrom(1, 1, 2, 7, 30), async (values, count) => {
    await expectTight(values, count);
  }));

test.each([
  [{ distribution: 'lognormal', mu: 0, sigma: 7 }, (asked) => normalTail(Math.log(asked) / 7)],
  [{ distribution: 'normal', mean: 100, sd: 1 }, (asked) => normalTail(asked - 100)],
])('one buyer with %j is asked a price that earns the floor', async (values, chanceAt) => {
  const pricing = await expectTight(values, 1);
  const asked = startRun(await createPolicy(pricing, 'threshold')).quote({ agent: 'a0' }).price;
  expect((asked * chanceAt(asked)) / pricing.certificate.floor).toBeCloseTo(1, 4);
});

test('the plan for welfare is within 1% of its bound', () =>
  forAll(distributions, fc.constantFrom(1, 2, 7, 30), async (values, count) => {
    const agents = range(count).map((i) => ({ id: `a${i}`, values }));
    const problem = parseProblem({ version: 1, agents, matroid: { type: 'uniform', rank: 1 } });
    const { upperBound, planValue } = (await price(problem)).certificate;
    expect(planValue).toBeGreaterThanOrEqual(0.99 * upperBound);
  }));
