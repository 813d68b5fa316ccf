import { expect, test } from 'vitest';
import { businesses } from '../../../test/support/businesses';
import { forAll } from '../../../test/support/generators';
import { rentals, seeded } from '../../../test/support/rentals';
import { createPolicy, drawArrivals, evaluate, guard, parseProblem, policyNames, price, startRun } from '../src';

test("a rule sees the paper's τ and π, for the forecast's agents and for other requests", () =>
  forAll(businesses(), async (file) => {
    const pricing = await price(parseProblem(file), { model: 'best' });
    let seen = {};
    const rule = (request) => {
      seen = request;
      return request.threshold;
    };
    const own = startRun(await createPolicy(pricing, rule));
    const paper = startRun(await createPolicy(pricing, 'threshold'));
    for (const arrival of drawArrivals(pricing.problem, 1)) {
      const { id: agent, at, uses, cancels } = file.agents.find(({ id }) => id === arrival.agent);
      for (const request of [{ agent, at, uses, cancels }, { agent }]) {
        const { price: asked, tau, pi } = paper.quote(request);
        expect(own.quote(request).price).toBe(asked);
        if (asked !== null) expect(seen).toMatchObject({ tau, pi });
      }
      expect(own.decide(arrival).accepted).toBe(paper.decide(arrival).accepted);
    }
  }));

test.each(policyNames)('%s takes the name that it is given, and prices as before', async (kind) => {
  const pricing = await price(parseProblem(rentals({ agents: 4 })));
  const named = await createPolicy(pricing, kind, { name: 'mine' });
  const results = await evaluate(pricing, { exact: true, policies: [named, kind] });
  expect(results.mine).toEqual(results[kind]);
});

test('a rule that draws random numbers can be simulated, and has no exact value', async () => {
  const pricing = await price(parseProblem(rentals({ agents: 1 })));
  const random = seeded(1);
  const policy = await createPolicy(pricing, () => (random() < 0.5 ? 0 : null));
  for (const policies of [[policy], [guard(policy)]]) {
    await expect(evaluate(pricing, { exact: true, policies })).rejects.toThrow('cannot be evaluated exactly');
    expect(Object.values(await evaluate(pricing, { policies }))[0].mean).toBeGreaterThan(0);
  }
});

test("a rule that first reads the paper's price late in a run sees what the paper would charge", async () => {
  const pricing = await price(
    parseProblem({ ...rentals({ agents: 12, capacity: 9 }), matroid: { type: 'uniform', rank: 4 } }),
  );
  const own = startRun(await createPolicy(pricing, (request) => (request.id === 'a9' ? request.threshold : 0)));
  const paper = startRun(await createPolicy(pricing, 'threshold'));
  for (const run of [own, paper]) for (const agent of ['a0', 'a3']) run.decide({ agent, value: 1e6 });
  const { price: asked, tau } = paper.quote({ agent: 'a9' });
  expect([tau > 0, own.quote({ agent: 'a9' }).price]).toEqual([true, expect.closeTo(asked, 12)]);
});
