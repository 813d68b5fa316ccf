import { searchD2 } from '@prophet/lp/internal/model';
import { relax } from '@prophet/lp/internal/solvers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { capacityAt, covers, pooled } from '../../../test/support/brute-upgrades';
import { forAll, problems } from '../../../test/support/generators';
import { rentals } from '../../../test/support/rentals';
import { parseProblem, price } from '../src';
import { constraintsOf } from '../src/problem/market';

const { atMost, sum } = brute;
const asLarge = () => ({ small: false, direct: false });

test('the large-scale solver gives a feasible plan, and holds the optimum of HiGHS within its gap', () =>
  forAll(
    problems({ families: ['free', 'uniform', 'partition', 'laminar'], most: 9 }),
    fc.constantFrom(0.2, 0.01, 0.001, 0),
    async (file, gap) => {
      const { model } = parseProblem(file);
      const constraints = constraintsOf(model);
      const exact = await relax(constraints, model.values.outcomes);
      const { x, value, upperBound } = await relax(constraints, model.values.outcomes, { gap }, asLarge);
      const mass = (holds) => sum(file.agents, (agent, t) => (holds(agent, t) ? x[t] : 0));

      for (const [t, agent] of file.agents.entries()) {
        expect(
          x[t] >= 0 &&
            atMost(
              x[t],
              sum(agent.values, (o) => (o.value > 0 ? o.probability : 0)),
              1e-4,
            ),
        ).toBe(true);
        for (const { resource, from = -1 } of pooled(file, agent.uses)) {
          const unitsOf = (use) => (use.resource === resource && covers(use, from) ? (use.units ?? 1) : 0);
          const held = sum(file.agents, (other, s) => x[s] * sum(pooled(file, other.uses), unitsOf));
          expect(atMost(held, capacityAt(file, resource, from), 1e-3)).toBe(true);
        }
        const blocking = mass(
          (other, s) => brute.turnsOf(file)[s] < brute.turnsOf(file)[t] && brute.adjacent(file, other, agent),
        );
        expect(atMost(blocking, searchD2(constraints).upper, 1e-3)).toBe(true);
      }
      for (const pair of file.conflicts)
        expect(
          atMost(
            mass(({ id }) => pair.includes(id)),
            1,
            1e-3,
          ),
        ).toBe(true);
      const { rank, parts, sets } = file.matroid;
      for (const { members, capacity } of parts ?? sets ?? [{ capacity: rank ?? Infinity }]) {
        expect(
          atMost(
            mass(({ id }) => members?.includes(id) ?? true),
            capacity,
            1e-3,
          ),
        ).toBe(true);
      }

      expect(atMost(exact.value, upperBound, upperBound)).toBe(true);
      expect(atMost((1 - gap) * upperBound, value, 10 * upperBound)).toBe(true);
      expect(atMost(value, exact.upperBound, upperBound)).toBe(true);
    },
  ));

test('a large problem stops at its gap, and reaches the optimum at 0', async () => {
  const problem = parseProblem(rentals({ agents: 9000, capacity: 5, length: 80, lead: 30 }));
  const [loose, usual, exact] = await Promise.all(
    [0.05, undefined, 0].map(async (gap) => (await price(problem, { gap })).certificate),
  );
  expect(exact.planValue / exact.upperBound).toBeCloseTo(1, 9);
  for (const [{ planValue, upperBound }, gap] of [
    [loose, 0.05],
    [usual, 0.001],
  ]) {
    expect([planValue < exact.planValue, exact.planValue < upperBound, planValue >= (1 - gap) * upperBound]).toEqual([
      true,
      true,
      true,
    ]);
  }
  expect(loose.planValue).toBeLessThan(usual.planValue);
});

test('many identical requests merge, and stay exact', async () => {
  const agents = brute
    .range(40_000)
    .map((t) => ({ id: `${t}`, values: [{ value: 1 + (t % 4), probability: 0.01 }], uses: [{ resource: 'seat' }] }));
  const { certificate } = await price(parseProblem({ version: 1, resources: { seat: 150 }, agents }));
  expect([certificate.planValue, certificate.upperBound]).toEqual([expect.closeTo(550, 6), expect.closeTo(550, 6)]);
});

test('long pricing reports progress, and can be cancelled', async () => {
  const problem = parseProblem(rentals({ agents: 60_000, capacity: 30, length: 400 }));
  const controller = new AbortController();
  const onProgress = ({ stage }) => setTimeout(() => controller.abort(new Error(stage)));
  await expect(price(problem, { gap: 0, signal: controller.signal, onProgress })).rejects.toThrow(
    'Solving the relaxation',
  );
});
