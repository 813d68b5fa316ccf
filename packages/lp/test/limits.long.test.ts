import { expect, test } from 'vitest';
import { range, sum } from '../../../test/support/brute';
import { solveRelaxation } from '../src';
import { Pacer } from '../src/base/work';
import { DemandBuilder } from '../src/model/demand';
import { dualBound, valuePlan } from '../src/model/plan';
import { loadSolver } from '../src/solvers/highs';
import { simplexEngine } from '../src/solvers/simplex';

const seat = (value) => ({ values: [{ value, probability: 0.75 }], uses: [{ resource: 0 }] });
const crowd = (size) => ({ capacities: [1], agents: range(size).map((t) => seat(1 + t)) });

test('a solver that runs out of memory gives a clear error, and the next solve works', async () => {
  // Empty columns fill the 2 GB of one instance for real, in ever smaller pieces.
  const highs = await loadSolver();
  const spare = range(3).map(() => highs.createModel());
  const models = range(400).map(() => highs.createModel());
  for (let count = 2 ** 22; count >= 2 ** 10 && models.length > 0; ) {
    try {
      models.pop().addVars(new Float64Array(count), new Float64Array(count));
    } catch {
      count /= 2;
    }
  }
  for (const model of spare) model.dispose();
  await expect(solveRelaxation(crowd(14_000))).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('memory'),
  });
  expect((await solveRelaxation(crowd(2))).upperBound).toBeCloseTo(1.75, 9);
});

test('a model past the limit of nonzeros is refused before it is built', async () => {
  // One element, with a column for each of her values, is in every other row.
  const size = 5000;
  const first = Int32Array.from(range(size), (i) => 2 * i);
  const capacity = new Float64Array(2 * size).fill(1);
  const rows = { capacity, start: Int32Array.of(0, size), first, end: first.map((row) => row + 1) };
  const value = Float64Array.from(range(size), (k) => size - k);
  const demand = { start: Int32Array.of(0, size), value, probability: value.map(() => 1 / size) };
  await expect(simplexEngine(rows, demand, new Pacer())).rejects.toThrow('more than 20,000,000 nonzeros');
});

test('a gap must be a share', () =>
  expect(solveRelaxation(crowd(2), { gap: 5 })).rejects.toThrow('gap: expected a share'));

test('long rentals, of 24 million nonzeros when listed, are solved exactly', async () => {
  // Each of the first 1,200 overlaps the next 1,200, so all the rentals in either half meet.
  const values = range(17).map((k) => ({ value: 1 + k, probability: 1 / 17 }));
  const start = Int32Array.from(range(2401));
  const rows = {
    capacity: new Float64Array(1201).fill(30),
    start,
    first: Int32Array.from(range(2400), (t) => Math.max(0, t - 1199)),
    end: Int32Array.from(range(2400), (t) => Math.min(t + 1, 1201)),
  };
  const builder = new DemandBuilder();
  for (const _ of range(2400)) builder.add(values);
  const demand = builder.build();
  const engine = await simplexEngine(rows, demand, new Pacer());
  const { x, duals } = await engine.solve();
  engine.dispose();
  expect(Math.max(...range(1201).map((row) => sum(x.subarray(row, row + 1200))))).toBeLessThan(30 + 1e-6);
  expect([valuePlan(demand, x).value, dualBound(rows, demand, duals)]).toEqual(
    range(2).map(() => expect.closeTo(2 * 30 * 17, 5)),
  );
});
