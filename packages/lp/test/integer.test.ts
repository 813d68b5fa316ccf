import { free, graphic } from '@prophet/matroid';
import { expect, test, vi } from 'vitest';
import { range } from '../../../test/support/brute';
import { seeded } from '../../../test/support/rentals';
import { Pacer } from '../src/base/work';
import { buildConstraints } from '../src/model/constraints';
import { Separator } from '../src/model/separator';
import { solvePacking } from '../src/solvers/integer';
import { SparseMatrix } from '../src/solvers/program';

function conflicting(slots, pairs, matroid = free(slots.length)) {
  const [none, never] = [new Int32Array(), new Float64Array()];
  const uses = { useStart: new Int32Array(slots.length + 1), useResource: none, useFrom: never, useTo: never };
  const conflicts = Int32Array.from(pairs.flat());
  return buildConstraints({ ...uses, slotOf: Int32Array.from(slots), capacity: none, conflicts }, matroid);
}

function pack(constraints, values, options, limits) {
  const columns = new SparseMatrix();
  for (const value of values) columns.closeColumn(value, 1);
  const model = { elements: range(values.length), columns, integers: values.length, rows: new SparseMatrix() };
  return solvePacking(constraints, model, [], new Pacer(options), limits);
}

const randomPairs = (size, density, random) =>
  range(size).flatMap((u) => range(u).flatMap((v) => (random() < density ? [[u, v]] : [])));

function hardPacking(size) {
  const random = seeded(3);
  return [conflicting(range(size), randomPairs(size, 0.1, random)), range(size).map(() => 1 + 0.3 * random())];
}

test('a search that is cut short returns an independent set, and a true bound', async () => {
  // Two pentagons of conflicts. The linear program takes half of everyone, and so never meets the parallel pair 0 and 5.
  const pentagons = range(10).map((e) => [e, e - (e % 5) + ((e + 1) % 5)]);
  const constraints = conflicting(range(10), pentagons, graphic(range(10).map((e) => [-1, e === 5 ? 0 : e])));
  const values = range(10).map((e) => (e % 5 === 0 ? 1.1 : 1));
  const { primal, bound } = await pack(constraints, values, {}, { searches: 1 });
  expect([primal[0] + primal[5], bound]).toEqual([expect.closeTo(1), expect.closeTo(4.2)]);
  expect((await pack(constraints, values)).bound).toBeCloseTo(4.1);
});

test('an abort gets into an integer search', async () => {
  // Left alone, this search outlasts the test.
  const signal = AbortSignal.timeout(500);
  await expect(pack(...hardPacking(300), { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a search gives the same answer however often it is begun again', async () => {
  const problem = hardPacking(45);
  const straight = await pack(...problem);
  let [now, reports] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    now += 150;
    return now;
  });
  const onProgress = () => reports++;
  const interrupted = await pack(...problem, { signal: new AbortController().signal, onProgress }).finally(() =>
    clock.mockRestore(),
  );
  expect(reports).toBeGreaterThan(4);
  expect(interrupted).toEqual(straight);
});

test('a row (9) allows every independent set, even where α is too hard to find', () => {
  // All 300 come in one slot, and conflict with the last. The first 60 are independent.
  const among = randomPairs(300, 0.05, seeded(1)).filter(([u]) => u >= 60);
  const constraints = conflicting([...range(300).fill(0), 1], [...among, ...range(300).map((u) => [u, 300])]);
  const rows = new Separator(constraints, new Pacer()).blockerRows(new Float64Array(301).fill(1));
  expect(rows.map(({ members }) => members.length)).toEqual([300]);
  expect(rows[0].capacity).toBeGreaterThanOrEqual(60);
});
