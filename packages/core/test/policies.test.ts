import { readFileSync } from 'node:fs';
import { Pacer } from '@prophet/lp/internal/work';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, listOf, problems, residuals } from '../../../test/support/generators';
import { erratic, rentals } from '../../../test/support/rentals';
import { createPolicy, evaluate, guard, loadPolicy, parseProblem, price, savePolicy, startRun } from '../src';
import { gameOf } from '../src/game/selection';

const exactly = async (pricing, ...policies) =>
  Object.values(await evaluate(pricing, { exact: true, policies })).map((result) => result.mean);

describe('the guard', () => {
  test.each([
    ['accept all', () => () => 0],
    ['refuse all', () => () => null],
    ['random', erratic],
  ])('keeps its floor under the advice "%s"', (_, advice) =>
    forAll(problems(), residuals, int(0, 999), async (file, residual, seed) => {
      const pricing = await price(parseProblem(file), { residual });
      const [earned] = await exactly(pricing, guard(await createPolicy(pricing, advice(seed))));
      expect(brute.atMost(pricing.certificate.guardedFloor, earned, pricing.certificate.upperBound)).toBe(true);
    }),
  );

  /** Starts from advice that accepts all, and turns each answer into a refusal where that earns less under the guard. */
  async function worstCase(pricing) {
    const refused = new Set();
    const nameOf = (id, accepted) => `${id} after ${accepted}`;
    const asked = new Set();
    const advice = ({ id }, accepted) => {
      asked.add(nameOf(id, accepted));
      return refused.has(nameOf(id, accepted)) ? null : 0;
    };
    const policy = guard(await createPolicy(pricing, advice));
    let [least] = await exactly(pricing, policy);
    for (const name of asked) {
      refused.add(name);
      const [earned] = await exactly(pricing, policy);
      if (earned < least) least = earned;
      else refused.delete(name);
    }
    return least;
  }

  test('keeps its floor against advice that searches for its weak points', () =>
    forAll(problems({ most: 5 }), residuals, async (file, residual) => {
      const pricing = await price(parseProblem(file), { residual });
      const { guardedFloor, upperBound } = pricing.certificate;
      expect(brute.atMost(guardedFloor, await worstCase(pricing), upperBound)).toBe(true);
    }));

  /** Advice that refuses everyone spends all that the accounts allow. With many small requests, it ends near the floor. */
  test.each([
    ['one item', { matroid: { type: 'uniform', rank: 1 } }, () => []],
    ['two items', { matroid: { type: 'uniform', rank: 2 } }, () => []],
    [
      'two pools',
      { resources: { r: 2, s: 2 } },
      (t) => [['r'], ['s'], ['r', 's']][t < 6 ? t % 2 : 2].map((resource) => ({ resource })),
    ],
  ])('keeps its floor when all its slack is spent, on %s', (_, limits, usesOf) =>
    fc.assert(
      fc.asyncProperty(
        listOf(10, fc.tuple(int(1, 9), int(1, 4))),
        residuals,
        int(0, 10),
        async (drawn, residual, until) => {
          const agents = drawn.map(([value, tenths], t) => ({
            id: `${t}`,
            values: [{ value, probability: tenths / 10 }],
            uses: usesOf(t),
          }));
          const pricing = await price(parseProblem({ version: 1, ...limits, agents }), { residual });
          const [earned] = await exactly(
            pricing,
            guard(await createPolicy(pricing, ({ id }) => (id < until ? 0 : null))),
          );
          expect(brute.atMost(pricing.certificate.guardedFloor, earned, pricing.certificate.upperBound)).toBe(true);
        },
      ),
    ),
  );

  test.each([
    ['on a small problem', { ...rentals({ agents: 6, capacity: 9 }), matroid: { type: 'uniform', rank: 1 } }],
    ['under a matroid alone', { ...rentals({ agents: 300, capacity: 99 }), matroid: { type: 'uniform', rank: 75 } }],
  ])('costs nothing %s, where the accounts of the first release do', async (_, file) => {
    const pricing = await price(parseProblem(file));
    const adaptive = await createPolicy(pricing, 'adaptive');
    const first = { ...adaptive, name: 'first', rule: { type: 'guard', advice: adaptive.rule, accounts: 'plain' } };
    const results = await evaluate(pricing, { policies: ['guarded', adaptive, first], runs: 200 });
    expect(results.guarded.mean / results.adaptive.mean).toBeGreaterThan(0.9995);
    expect(results.first.mean).toBeLessThan(results.guarded.mean);
  });

  test('keeps its floor under the adaptive advice, and never overrides the threshold price', () =>
    forAll(problems(), async (file) => {
      const pricing = await price(parseProblem(file));
      const [guarded, threshold, both] = await exactly(
        pricing,
        'guarded',
        'threshold',
        guard(await createPolicy(pricing, 'threshold')),
      );
      expect(brute.atMost(pricing.certificate.guardedFloor, guarded, pricing.certificate.upperBound)).toBe(true);
      expect(both).toBeCloseTo(threshold, 9);
    }));

  test('follows the advice while it can pay, says when it does not, and is not moved by quotes', async () => {
    const pricing = await price(parseProblem(rentals({ agents: 60, capacity: 3 })));
    const policy = guard(await createPolicy(pricing, () => null));
    const [run, curious] = [startRun(policy), startRun(policy)];
    const answers = pricing.problem.ids.map((agent, t) => {
      curious.quote({ agent: 'a59' });
      const decision = run.decide({ agent, value: 9 });
      expect(curious.decide({ agent, value: 9 })).toEqual(decision);
      if (decision.overridden) expect(decision.price).toBe(pricing.pi[t]);
      return decision;
    });
    expect(answers[0]).toMatchObject({ price: null, reason: 'declined', overridden: false });
    expect(answers.some((answer) => answer.overridden && answer.accepted)).toBe(true);
  });

  test('a rule that gives no number is an error', async () => {
    const policy = await createPolicy(await price(parseProblem(rentals({ agents: 2 }))), () => undefined);
    expect(() => startRun(policy).quote({ agent: 'a0' })).toThrow('gave undefined for "a0"');
  });
});

describe('the baselines', () => {
  test('Example 1 defeats start-over, and threshold is optimal on it', async () => {
    const pricing = await price(
      parseProblem(readFileSync(new URL('../../../examples/example-1.json', import.meta.url))),
    );
    const [startOver, threshold, optimal] = await exactly(pricing, 'start-over', 'threshold', 'optimal');
    expect(startOver).toBeCloseTo(2.02, 9);
    expect([threshold, optimal]).toEqual([expect.closeTo(21.001, 9), expect.closeTo(21.001, 9)]);
  });

  test('bid-price posts the value that the relaxation takes in part', async () => {
    const agents = [
      [5, 0.6],
      [3, 0.6],
      [1, 1],
    ].map(([value, probability]) => ({ id: `${value}`, values: [{ value, probability }] }));
    const run = startRun(
      await createPolicy(
        await price(parseProblem({ version: 1, agents, matroid: { type: 'uniform', rank: 1 } })),
        'bid-price',
      ),
    );
    expect(run.decide({ agent: '3', value: 3 })).toMatchObject({ price: expect.closeTo(3, 6), accepted: true });
  });

  test('on one server, optimal has no limit of size', async () => {
    const pricing = await price(parseProblem(rentals({ agents: 3000, length: 300 })));
    const { optimal, threshold } = await evaluate(pricing, { policies: ['optimal', 'threshold'], runs: 200 });
    expect(optimal.mean).toBeGreaterThan(threshold.mean);
  });

  test('the solver finds the best choice in hindsight', () =>
    forAll(problems({ most: 8 }), async (drawn) => {
      const agents = drawn.agents.map(({ slot: _, ...agent }, t) => ({
        ...agent,
        values: [{ value: 1 + ((t * 5) % 7), probability: 1 }],
      }));
      const file = { ...drawn, agents };
      const found = await gameOf(parseProblem(file).model).hindsight(
        { outcomes: Int32Array.from(agents.keys()), cancellations: [] },
        new Pacer(),
      );
      expect(found).toBe(brute.prophet(file));
    }));
});

describe('adaptive prices', () => {
  const seats = (count, capacity) => ({
    ...rentals({ agents: count, capacity }),
    agents: rentals({ agents: count }).agents.map((agent) => ({ ...agent, uses: [{ resource: 'unit' }] })),
  });

  test('are optimal on a single row, and rise as it fills', async () => {
    const pricing = await price(parseProblem(seats(40, 6)));
    const policy = await createPolicy(pricing, 'adaptive');
    const [adaptive, optimal, threshold] = await exactly(pricing, policy, 'optimal', 'threshold');
    expect(adaptive / optimal).toBeCloseTo(1, 5);
    expect(adaptive).toBeGreaterThan(1.05 * threshold);
    const run = startRun(policy);
    const before = run.quote({ agent: 'a5' }).price;
    run.decide({ agent: 'a0', value: 1000 });
    expect(run.quote({ agent: 'a5' }).price).toBeGreaterThan(before);
  });

  test('beat the threshold on a pool with a matroid and conflicts', async () => {
    const file = rentals({ agents: 200, capacity: 6, length: 30, lead: 20 });
    const conflicts = fc.sample(fc.tuple(int(0, 99), int(100, 199)), 40).map((pair) => pair.map((t) => `a${t}`));
    const pricing = await price(parseProblem({ ...file, conflicts, matroid: { type: 'uniform', rank: 50 } }));
    const { guarded, threshold } = await evaluate(pricing, { policies: ['guarded', 'threshold'], runs: 300 });
    expect(guarded.mean - 3 * guarded.stdErr).toBeGreaterThan(threshold.mean + 3 * threshold.stdErr);
  });

  test('come close to the bound on a very large pool, whose levels are several units', async () => {
    const pricing = await price(parseProblem(seats(10_000, 2000)));
    const { adaptive } = await evaluate(pricing, { policies: ['adaptive'], runs: 10 });
    expect((await createPolicy(pricing, 'adaptive')).rule.tables.levels).toEqual(Int32Array.of(256));
    expect(adaptive.mean).toBeGreaterThan(0.99 * pricing.certificate.upperBound);
  });

  test('follow the exact recursion on a long row, whose steps cover many slots', async () => {
    const [count, capacity] = [12_000, 100];
    const file = seats(count, capacity);
    for (const { values } of file.agents) for (const outcome of values) outcome.probability /= 30;
    const policy = await createPolicy(await price(parseProblem(file)), 'adaptive');
    expect(policy.rule.tables.interpolated).toBe(true);
    let worth = Array(capacity + 1).fill(0);
    const ratios = [];
    for (let t = count - 1; t >= 0; t--) {
      const later = worth;
      const gain = (delta) =>
        file.agents[t].values.reduce((sum, o) => sum + o.probability * Math.max(o.value - delta, 0), 0);
      worth = later.map((value, c) => (c === 0 ? 0 : value + gain(value - later[c - 1])));
      if (t % 1000 === 0 && t <= 6000)
        ratios.push(startRun(policy).quote({ agent: `a${t}` }).price / (later[capacity] - later[capacity - 1]));
    }
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.01);
  });

  test('keep large tables small, and price from their file as from memory', async () => {
    const file = rentals({ agents: 4000, capacity: 30, length: 200, lead: 50 });
    for (const [use] of file.agents.map(({ uses }) => uses))
      Object.assign(use, { from: 20 * Math.ceil(use.from / 20), to: 20 * Math.ceil(use.to / 20) + 20 });
    const policy = await createPolicy(await price(parseProblem(file)), 'adaptive');
    const text = savePolicy(policy);
    const { rule } = JSON.parse(text);
    expect(rule.interpolated).toBe(true);
    expect(rule.deltas.length).toBeLessThan(2_400_000);
    const answers = (from) => {
      const run = startRun(from);
      return file.agents.map(({ id, values }, t) => run.decide({ agent: id, value: values[t % 2].value }));
    };
    const expected = answers(policy);
    expect(new Set(expected.map((answer) => answer.price)).size).toBeGreaterThan(1000);
    expect(answers(loadPolicy(text))).toEqual(expected);
  });

  test('on a pool fall back to the bid prices, with a notice, past their limit', async () => {
    const file = seats(2500, 70);
    const values = brute.range(1000).map((k) => ({ value: 1 + k, probability: 0.001 }));
    const pricing = await price(parseProblem({ ...file, agents: file.agents.map((agent) => ({ ...agent, values })) }));
    const notices = [];
    const policy = await createPolicy(pricing, 'guarded', { onNotice: (text) => notices.push(text) });
    expect([policy.basis, notices]).toEqual(['bid-price', [expect.stringContaining('bid-price prices are used')]]);
  });
});

test('adaptive prices charge a booking more the later it may cancel', async () => {
  const uses = [{ resource: 'room', from: 100, to: 101 }];
  const agents = Array.from({ length: 60 }, (_, at) => ({
    id: `a${at}`,
    at,
    uses,
    values: [{ value: 20 + at, probability: 0.5 }],
  }));
  const run = startRun(
    await createPolicy(await price(parseProblem({ version: 1, resources: { room: 12 }, agents })), 'adaptive'),
  );
  const [sure, early, late] = [[], [{ at: 5, probability: 0.5 }], [{ at: 100, probability: 0.5 }]].map(
    (cancels) => run.quote({ at: 0, uses, cancels }).price,
  );
  expect(early / sure).toBeLessThan(1.01);
  expect(late / sure).toBeGreaterThan(1.2);
});

test('adaptive prices are numbers even when nobody in the forecast can fit', async () => {
  const resources = { r: { capacity: 2, calendar: [{ from: 0, to: 1, capacity: 0 }] } };
  const agents = ['a', 'b'].map((id) => ({
    id,
    values: [{ value: 1, probability: 1 }],
    uses: [{ resource: 'r', units: 2 }],
  }));
  const policy = await createPolicy(await price(parseProblem({ version: 1, resources, agents })), 'adaptive');
  expect(startRun(policy).quote({ uses: [{ resource: 'r', from: 1, to: 2 }] }).price).toBeLessThanOrEqual(1);
});
