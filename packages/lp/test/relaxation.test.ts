import { graphic, uniform } from '@prophet/matroid';
import { expect, test, vi } from 'vitest';
import { range, subsets, sum } from '../../../test/support/brute';
import { seeded } from '../../../test/support/rentals';
import { solveRelaxation } from '../src';
import { boundAbove } from '../src/model/plan';
import { Program } from '../src/solvers/program';

const seat = (...pairs) => ({
  values: pairs.map(([value, probability]) => ({ value, probability })),
  uses: [{ resource: 0 }],
});
const seats = (scale = 1) => ({
  capacities: [1],
  agents: [seat([scale, 0.9]), seat([5 * scale, 0.3], [2 * scale, 0.3]), seat([scale, 0.3])],
});

test.each([1e-30, 1, 1e30, 1e279])('fills a seat from the top, at a scale of %s, and shares a tie', async (scale) => {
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
  [{ agents: [], conflicts: [] }, 'input: unknown key "conflicts"'],
  [{ agents: [{ values: [], use: [] }] }, 'agents[0]: unknown key "use"'],
  [{ agents: [{ values: [{ value: 1, p: 1 }] }] }, 'agents[0].values[0]: unknown key "p"'],
  [{ agents: [{ values: [], uses: [{ resource: 0, until: 1 }] }], capacities: [1] }, 'uses[0]: unknown key "until"'],
  [{ agents: [{ values: [], uses: [{ resource: 'length' }] }], capacities: [1] }, 'no capacity'],
  [{ agents: [{ values: [], uses: [{ resource: 0, from: '1' }] }], capacities: [1] }, 'from: expected a number'],
  [{ agents: [{ values: [], uses: [{ resource: 0 }, { resource: 0, to: 1 }] }], capacities: [2] }, 'twice at once'],
  [{ agents: [seat([1e308, 1])], capacities: [1] }, 'at most 1e+280'],
  [{ agents: [seat([1, '1'])], capacities: [1] }, 'probability: expected a number'],
  [null, 'input: expected an object'],
  [{}, 'agents: expected a list'],
  [{ agents: [null] }, 'agents[0]: expected an object'],
  [{ agents: [{}] }, 'values: expected a list'],
  [{ agents: [], matroid: { type: 'uniform', size: 0 } }, 'expected a matroid'],
  [{ agents: [], graph: [] }, 'expected a Graph'],
  [{ agents: [{ values: [] }], graph: { size: 1, adjacent: () => false, neighbours: () => [4] } }, 'from 0 to 0'],
])('refuses %j', (input, message) => expect(solveRelaxation(input)).rejects.toThrow(message));

test.each([
  [{ gpa: 0.1 }, 'options: unknown key "gpa"'],
  [0.1, 'options: expected an object'],
  [{ signal: new AbortController() }, 'expected an AbortSignal'],
  [{ onProgress: true }, 'expected a function'],
])('refuses the options %j', (options, message) => expect(solveRelaxation(seats(), options)).rejects.toThrow(message));

test('a bound is raised to its plan by rounding, and no further', () => {
  expect([boundAbove(1, 2), boundAbove(1, 1 - 1e-12)]).toEqual([2, 1]);
  for (const bound of [1 - 1e-7, Number.NaN]) expect(() => boundAbove(1, bound)).toThrow('below its own plan');
});

test('under a graphic matroid, a plan stops at its gap and keeps every rank', async () => {
  const random = seeded(2);
  const edges = range(70).map((t) => [t % 12, ((t % 12) + 1 + Math.floor(2 * random())) % 12]);
  const agents = edges.map(([u]) => ({ values: [{ value: 1 + u + 9 * random(), probability: 0.7 }] }));
  const [exact, loose] = await Promise.all(
    [undefined, 0.3].map((gap) => solveRelaxation({ agents, matroid: graphic(edges) }, { gap })),
  );
  expect(exact.value / exact.upperBound).toBeCloseTo(1, 9);
  expect(loose.value).toBeLessThan(0.999 * loose.upperBound);
  expect(loose.value).toBeGreaterThanOrEqual(0.7 * loose.upperBound);
  expect(loose.upperBound).toBeGreaterThanOrEqual(exact.value - 1e-9);
  const excess = (nodes) =>
    sum(edges, ([u, v], t) => (nodes.includes(u) && nodes.includes(v) ? loose.x[t] : 0)) -
    Math.max(nodes.length - 1, 0);
  expect(Math.max(...subsets(range(12)).map(excess))).toBeLessThanOrEqual(1e-9);
});
