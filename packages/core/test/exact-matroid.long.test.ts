// Under a matroid the paper's price depends on who was accepted, so exact evaluation has ways of its own.
import { Pacer } from '@prophet/lp/internal/work';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, listOf, matroids, problems } from '../../../test/support/generators';
import { createPolicy, evaluate, guard, parseProblem, price, startRun } from '../src';
import { expectByPaths, rankOfFewPaths } from '../src/evaluation/paths';
import { gameOf } from '../src/game/selection';
import { AgentSeller } from '../src/policies/agent-seller';
import { pricerOf } from '../src/policies/policy';

const liveMean = (file, policy) =>
  brute.expectation(file, (arrivals) => {
    const run = startRun(policy);
    for (const { agent, value } of arrivals) run.decide({ agent: agent.id, value });
    return run.welfare;
  });

test('agents who are alike are counted and not told apart, which changes nothing', () => {
  const ids = brute.range(7).map((t) => `a${t}`);
  const kinds = listOf(7, fc.tuple(fc.constantFrom(2, 2, 4, 1), int(1, 2)));
  return forAll(kinds, matroids(ids, ['uniform', 'partition', 'laminar']), async (drawn, matroid) => {
    const agents = drawn.map(([value, thirds], t) => ({ id: ids[t], values: [{ value, probability: thirds / 3 }] }));
    const file = { version: 1, agents, matroid };
    const pricing = await price(parseProblem(file));
    const { threshold } = await evaluate(pricing, { exact: true, policies: ['threshold'] });
    expect(threshold.mean).toBeCloseTo(liveMean(file, await createPolicy(pricing, 'threshold')), 9);
  });
});

test('following every path gives what merging states does', () =>
  forAll(problems(), fc.constantFrom('welfare', 'revenue'), async (file, objective) => {
    const pricing = await price(parseProblem(file), { objective });
    const { model } = pricing.problem;
    for (const policy of [await createPolicy(pricing, 'threshold'), guard(await createPolicy(pricing, () => 0))]) {
      const seller = AgentSeller.start(model, pricerOf(policy));
      const rank = rankOfFewPaths(gameOf(model), seller) ?? file.agents.length;
      const { welfare, payments } = await expectByPaths(gameOf(model), seller, rank, new Pacer(), '');
      const [merged] = Object.values(await evaluate(pricing, { exact: true, policies: [policy] }));
      const slack = 1e-9 * pricing.certificate.upperBound;
      expect(Math.abs(welfare - merged.mean)).toBeLessThanOrEqual(slack);
      expect(Math.abs(payments - merged.payments.mean)).toBeLessThanOrEqual(slack);
    }
  }));

test.each([
  ['alike', 100, 10, () => 10],
  ['all different', 50, 5, (t) => 10 + t / 7],
])('threshold has an exact value on agents who are %s, %i of them under rank %i', async (_, count, rank, high) => {
  const agents = brute.range(count).map((t) => ({
    id: `a${t}`,
    values: [
      { value: 1, probability: 0.5 },
      { value: high(t), probability: 0.1 },
    ],
  }));
  const pricing = await price(parseProblem({ version: 1, agents, matroid: { type: 'uniform', rank } }));
  const { threshold: exact } = await evaluate(pricing, { exact: true, policies: ['threshold'] });
  const { threshold: sampled } = await evaluate(pricing, { runs: 1000, policies: ['threshold'] });
  expect(Math.abs(exact.mean - sampled.mean)).toBeLessThan(4 * sampled.stdErr);
});
