import { describe, expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, problems } from '../../../test/support/generators';
import { rentals } from '../../../test/support/rentals';
import { createPolicy, evaluate, parseProblem, policyNames, price, startRun } from '../src';

describe('exact evaluation', () => {
  test('optimal and prophet agree with brute force', () =>
    forAll(problems(), async (file) => {
      const pricing = await price(parseProblem(file));
      const results = await evaluate(pricing, { exact: true, policies: ['optimal', 'prophet'] });
      const slack = 1e-9 * pricing.certificate.upperBound;
      expect(Math.abs(results.optimal.mean - brute.optimal(file))).toBeLessThanOrEqual(slack);
      expect(Math.abs(results.prophet.mean - brute.prophet(file))).toBeLessThanOrEqual(slack);
    }));

  test.each(policyNames)('%s never accepts an infeasible set, and merging states changes nothing', (name) =>
    forAll(problems({ most: 5 }), async (file) => {
      const pricing = await price(parseProblem(file));
      const policy = await createPolicy(pricing, name);
      const expected = brute.expectation(file, (arrivals) => {
        const run = startRun(policy);
        const taken = [];
        for (const { agent, value } of arrivals) {
          const { accepted, reason } = run.decide({ agent: agent.id, value });
          expect(['sold-out', 'conflict', 'matroid'].includes(reason)).toBe(!brute.feasible(file, [...taken, agent]));
          if (accepted) taken.push(agent);
        }
        expect(brute.feasible(file, taken)).toBe(true);
        return run.welfare;
      });
      const results = await evaluate(pricing, { exact: true, policies: [policy] });
      expect(Math.abs(results[name].mean - expected)).toBeLessThanOrEqual(1e-9 * pricing.certificate.upperBound);
    }),
  );

  test('with no policies named, it compares those that suit the problem', async () => {
    const names = async (file, options) => Object.keys(await evaluate(await price(parseProblem(file)), options));
    const always = ['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'];
    expect(await names(rentals({ agents: 6 }), { exact: true })).toEqual([
      ...always,
      'start-over',
      'optimal',
      'prophet',
    ]);
    expect(await names(rentals({ agents: 200, capacity: 12, length: 60 }), { runs: 2 })).toEqual(always);
  });

  test('merging carries it through 300 agents on one server', async () => {
    const pricing = await price(parseProblem(rentals({ agents: 300 })));
    const { threshold, optimal } = await evaluate(pricing, { exact: true, policies: ['threshold', 'optimal'] });
    expect(threshold.mean).toBeGreaterThan(pricing.certificate.floor);
    expect(optimal.mean).toBeGreaterThan(threshold.mean);
  });
});

describe('simulation', () => {
  const small = () => price(parseProblem(rentals({ agents: 8, capacity: 2 })));
  const policies = ['threshold', 'first-come', 'optimal', 'prophet'];

  test('agrees with the exact value within its standard error, on common draws', async () => {
    const pricing = await small();
    const exact = await evaluate(pricing, { policies, exact: true });
    const sampled = await evaluate(pricing, { policies, runs: 4000, seed: 5 });
    for (const name of policies) {
      expect(Math.abs(sampled[name].mean - exact[name].mean)).toBeLessThan(4 * sampled[name].stdErr);
      expect(sampled[name].stdErr).toBeLessThan(0.02 * exact[name].mean);
      expect(sampled[name].samples.every((welfare, run) => welfare <= sampled.prophet.samples[run] + 1e-9)).toBe(true);
    }
    const { payments } = sampled.threshold;
    expect(Math.abs(payments.mean - exact.threshold.payments.mean)).toBeLessThan(4 * payments.stdErr);
  });

  test('depends on the seed alone', async () => {
    const pricing = await small();
    const mean = async (seed, others = []) =>
      (await evaluate(pricing, { policies: [...others, 'threshold'], seed })).threshold.mean;
    expect(await mean(3, ['first-come'])).toBe(await mean(3));
    expect(await mean(4)).not.toBe(await mean(3));
    expect(await mean(2 ** 32 + 3)).not.toBe(await mean(3));
  });

  test('reports progress and can be cancelled', async () => {
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    const work = evaluate(await small(), {
      policies: ['threshold'],
      runs: 10_000_000,
      signal: controller.signal,
      onProgress,
    });
    await expect(work).rejects.toThrow('enough');
  });

  test.each([{ runs: 1 }, { runs: 2.5 }, { seed: -1 }, { policies: ['psychic'] }])('refuses %j', async (options) => {
    await expect(evaluate(await small(), options)).rejects.toMatchObject({ code: 'invalid' });
  });
});
