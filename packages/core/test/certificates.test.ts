// Small problems on which a certificate or an exact value is easy to get wrong.
import { describe, expect, test } from 'vitest';
import { measure } from '../../../test/support/live-paths';
import { createPolicy, evaluate, guard, loadPolicy, parseProblem, price, savePolicy, startRun } from '../src';

const exactly = async (pricing, policy) =>
  Object.values(await evaluate(pricing, { exact: true, policies: [policy] }))[0].mean;
const sure = (value) => [{ value, probability: 1 }];

describe.each([
  ['after the rare request', [{ at: 2, probability: 1 }]],
  ['rarely, and before it', [{ at: 0, probability: 0.01 }]],
  ['before it or after', [0, 2].map((at) => ({ at, probability: at ? 0.99 : 0.01 }))],
])('the only room is held by a booking that cancels %s', (_, cancels) => {
  const uses = [{ resource: 'room', from: 5, to: 6 }];
  const file = {
    version: 1,
    resources: { room: 1 },
    held: [{ id: 'h', uses, cancels }],
    agents: [
      { id: 'rare', at: 1, uses, values: [{ value: 100, probability: 0.01 }] },
      { id: 'sure', at: 3, uses: [], values: sure(1) },
    ],
  };

  test('advice that waits for the rare request keeps the floor, whether or not the cancellation has a time', async () => {
    const pricing = await price(parseProblem(file));
    const policy = guard(await createPolicy(pricing, ({ id }) => (id === 'rare' ? 0 : null)));
    const [dated, undated] = [true, false].map(
      (has) => measure({ file, dated: [has] }, () => startRun(policy)).welfare,
    );
    expect(policy.floor).toBeCloseTo(1, 9);
    expect(Math.min(dated, undated)).toBeGreaterThanOrEqual(policy.floor - 1e-9);
    expect(await exactly(pricing, policy)).toBeCloseTo(dated, 9);
  });
});

test('guarded keeps accounts when its advice alone would miss the floor', async () => {
  // The simulations that choose the advice never see the rare value.
  const agents = [
    { id: 'absent', values: [] },
    { id: 'sure', values: sure(0.1) },
    { id: 'rare', values: [{ value: 5000, probability: 1e-4 }] },
  ].map((agent, at) => ({ ...agent, at, uses: [{ resource: 'r', from: at, to: at + 1 }] }));
  const matroid = { type: 'partition', parts: [{ members: ['sure', 'rare'], capacity: 1 }] };
  const pricing = await price(parseProblem({ version: 1, resources: { r: 1 }, agents, matroid }));
  const { guardedFloor } = pricing.certificate;
  expect(await exactly(pricing, 'adaptive')).toBeLessThan(guardedFloor);
  expect(await exactly(pricing, 'guarded')).toBeGreaterThanOrEqual(guardedFloor);
});

test('the exact value of start-over counts a held booking that only its prophet can still meet', async () => {
  const on = (from, to, units = 1) => [{ resource: 'r', from, to, units }];
  const file = {
    version: 1,
    resources: { r: 1 },
    held: [{ id: 'h', uses: on(3, 7, 2), cancels: [{ at: 0, probability: 0.875 }] }],
    agents: [
      { id: 'long', at: 0, values: sure(0.3), uses: on(2, 8), cancels: [{ at: 1, probability: 0.25 }] },
      { id: 'absent', at: 1, values: [], uses: [] },
      { id: 'late', at: 2, values: sure(0.1), uses: on(7, 8) },
    ],
  };
  const pricing = await price(parseProblem(file));
  const policy = await createPolicy(pricing, 'start-over');
  const { welfare } = measure({ file, dated: [true] }, () => startRun(policy));
  expect(await exactly(pricing, policy)).toBeCloseTo(welfare, 9);
});

test("under the best model, a run still has the problem's own resources and reasons", async () => {
  const agents = Array.from({ length: 8 }, (_, t) => ({
    id: `a${t}`,
    values: [{ value: 1 + t, probability: 0.6 }],
    uses: t < 4 ? [{ resource: 'pool' }] : [],
  }));
  const problem = parseProblem({ version: 1, resources: { pool: 2 }, agents, matroid: { type: 'uniform', rank: 3 } });
  const pricing = await price(problem, { model: 'best' });
  expect(pricing.certificate.division.graph).toContain('set 1');
  const run = startRun(loadPolicy(savePolicy(await createPolicy(pricing, 'guarded'))));
  const offer = (agent) => run.decide({ agent, value: 1e6 }).reason;
  expect(run.setCapacity({ resource: 'pool', capacity: 1 })).toEqual({ resource: 'pool', capacity: 1 });
  expect(['a0', 'a1', 'a4', 'a5', 'a6'].map(offer)).toEqual([
    'accepted',
    'sold-out',
    'accepted',
    'accepted',
    'matroid',
  ]);
  expect(run.unitsLeft({ resource: 'pool' })).toBe(0);
});

test('under the best model, a rise in one capacity does not give another away', async () => {
  const resources = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`p${i}`, i + 1]));
  const from = (first) =>
    Object.keys(resources)
      .slice(first)
      .map((resource) => ({ resource }));
  const values = [100, 1].map((value) => ({ value, probability: value > 1 ? 0.05 : 0.95 }));
  const agents = [
    { id: 'first', values: sure(3), uses: from(0) },
    { id: 'second', values: sure(0.01), uses: from(0) },
    ...Array.from({ length: 24 }, (_, i) => ({ id: `a${i}`, values, uses: from(8 - Math.floor(i / 3)) })),
  ];
  const pricing = await price(parseProblem({ version: 1, resources, agents }), { model: 'best' });
  const run = startRun(await createPolicy(pricing, 'threshold'));
  run.setCapacity({ resource: 'p0', capacity: 9 });
  expect([pricing.certificate.d1, run.decide({ agent: 'first', value: 1e3 }).accepted]).toEqual([1, true]);
  expect(run.quote({ agent: 'second' }).price).toBeGreaterThan(1);
});
