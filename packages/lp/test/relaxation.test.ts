import { uniform } from '@prophet/matroid';
import { expect, test, vi } from 'vitest';
import { sum } from '../../../test/support/brute';
import { seeded } from '../../../test/support/rentals';
import { solveRelaxation } from '../src';
import { Program } from '../src/program';

const seat = (...pairs) => ({
  values: pairs.map(([value, probability]) => ({ value, probability })),
  uses: [{ resource: 0 }],
});
const seats = (scale = 1) => ({
  capacities: [1],
  agents: [seat([scale, 0.9]), seat([5 * scale, 0.3], [2 * scale, 0.3]), seat([scale, 0.3])],
});

test.each([1e-30, 1, 1e30])('fills a seat from the top, at a scale of %s, and shares a tie', async (scale) => {
  const { x, y, value, upperBound } = await solveRelaxation(seats(scale));
  expect([...x]).toEqual([0.3, 0.6, 0.1].map((mass) => expect.closeTo(mass, 12)));
  expect([y[1], value, upperBound].map((amount) => amount / scale)).toEqual(
    [3.5, 2.5, 2.5].map((amount) => expect.closeTo(amount, 12)),
  );
});

test('a rare large value does not hide the small ones', async () => {
  const agents = [seat([1e15, 1e-15]), seat([1, 1]), seat([2, 0.5])].map(({ values }) => ({ values }));
  const { value, upperBound } = await solveRelaxation({ agents, matroid: uniform(3, 1) });
  expect([value, upperBound]).toEqual([expect.closeTo(2.5, 9), expect.closeTo(2.5, 9)]);
});

test('the plan is feasible and the bound is true even when the solver is wrong', async () => {
  const random = seeded(4);
  const noisy = (numbers) => numbers.map((number) => number + random() - 0.2);
  const { solve } = Program.prototype;
  const spy = vi.spyOn(Program.prototype, 'solve').mockImplementation(async function (...args) {
    const { primal, duals } = await solve.apply(this, args);
    return { primal: noisy(primal), duals: noisy(duals) };
  });
  for (let round = 0; round < 30; round++) {
    const { x, value, upperBound } = await solveRelaxation(seats());
    expect(sum(x)).toBeLessThanOrEqual(1 + 1e-12);
    expect(value).toBeLessThanOrEqual(2.5 + 1e-12);
    expect(upperBound).toBeGreaterThanOrEqual(2.5 - 1e-12);
  }
  expect(spy).toHaveBeenCalled();
  spy.mockRestore();
});

test.each([
  [{ agents: [seat([1, 1])] }, 'no capacity'],
  [{ agents: [seat([1, 0.8], [2, 0.8])], capacities: [1] }, 'more than 1'],
  [{ agents: [], capacities: [0.5] }, 'whole number'],
  [{ agents: [], matroid: uniform(1, 1) }, 'one element for each'],
])('refuses %j', (input, message) => expect(solveRelaxation(input)).rejects.toThrow(message));
