import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, problems } from '../../../test/support/generators';
import { bestInHindsight, drawArrivals, evaluate, explainPi, parseProblem, price } from '../src';

test("a draw is evaluation's first run, and the prophet's choice for it is the best", () =>
  forAll(problems(), int(0, 99), async (file, seed) => {
    const problem = parseProblem(file);
    const arrivals = drawArrivals(problem, seed);
    const { accepted, welfare } = await bestInHindsight(problem, arrivals);
    const find = (id) => file.agents.find((agent) => agent.id === id);
    const { prophet } = await evaluate(await price(problem), { policies: ['prophet'], runs: 2, seed });
    const best = brute.hindsight(
      file,
      arrivals.map(({ agent, value }) => ({ agent: find(agent), value })),
    );
    expect([welfare, prophet.samples[0]]).toEqual([expect.closeTo(best, 9), expect.closeTo(best, 9)]);
    expect(brute.feasible(file, accepted.map(find))).toBe(true);
  }));

test('the terms of π add up to it', () =>
  forAll(problems(), async (file) => {
    const pricing = await price(parseProblem(file));
    const sums = file.agents.map(({ id }) => brute.sum(explainPi(pricing, id), ({ amount }) => amount));
    expect(sums).toEqual([...pricing.pi].map((pi) => expect.closeTo(pi, 9)));
  }));
