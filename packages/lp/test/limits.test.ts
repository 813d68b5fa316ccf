import { expect, test } from 'vitest';
import { range } from '../../../test/support/brute';
import { solveRelaxation } from '../src';
import { loadSolver } from '../src/highs';
import { simplexEngine } from '../src/simplex';
import { Pacer } from '../src/work';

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
  const size = 5000;
  const start = Int32Array.from(range(size + 1));
  const rows = {
    capacity: new Float64Array(size).fill(1),
    start,
    first: new Int32Array(size),
    end: new Int32Array(size).fill(size),
  };
  const demand = { start, value: new Float64Array(size).fill(1), probability: new Float64Array(size).fill(1) };
  await expect(simplexEngine(rows, demand, new Pacer())).rejects.toThrow('more than 20,000,000 nonzeros');
});

test('a gap must be a share', () =>
  expect(solveRelaxation(crowd(2), { gap: 5 })).rejects.toThrow('gap: expected a share'));
