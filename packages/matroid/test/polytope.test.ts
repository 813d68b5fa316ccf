import { expect, test } from 'vitest';
import { best, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import { seeded } from '../../../test/support/rentals';
import {
  decompose,
  fromRank,
  graphic,
  greedy,
  heaviestPoint,
  isIndependent,
  MatroidError,
  round,
  separate,
  uniform,
  violations,
} from '../src';
import { allWays, check, points } from './support';

test('separate finds a most violated constraint', () =>
  check(points, int(0, 2), ({ all, rank, inside, anywhere, ...given }, way) => {
    const matroid = allWays(given.matroid)[way];
    const excess = (set) => sum(set, (e) => anywhere[e]) - rank(set);
    const found = separate(matroid, anywhere);
    expect(separate(matroid, inside)).toBeUndefined();
    expect(found?.excess ?? 0).toBeCloseTo(best(all, excess), 9);
    const many = violations(matroid, anywhere);
    expect(many.at(-1)).toEqual(found);
    for (const { set } of many) expect(excess(set)).toBeGreaterThan(0);
    if (!found) return;
    expect(excess(found.set)).toBeCloseTo(found.excess, 9);
    expect(() => decompose(matroid, anywhere)).toThrow(MatroidError);
  }));

test('decompose gives at most n + 1 independent sets with the right marginals', () =>
  check(points, int(0, 2), ({ size, matroid, sets, inside }, way) => {
    const mixture = decompose(allWays(matroid)[way], inside);
    expect(mixture.length).toBeLessThanOrEqual(size + 1);
    expect(sum(mixture, (part) => part.probability)).toBeCloseTo(1, 10);
    for (const { probability, set } of mixture) {
      expect(probability).toBeGreaterThan(0);
      expect(sets).toContainEqual(set);
    }
    const marginals = inside.map((_, e) => sum(mixture, ({ probability, set }) => (set.includes(e) ? probability : 0)));
    expect(marginals).toEqual(inside.map((mass) => expect.closeTo(mass, 10)));
  }));

test('a point must be a non-negative vector of the right length', () => {
  expect(() => separate(uniform(2, 1), [0.5])).toThrow('1 entries for 2');
  expect(() => decompose(uniform(2, 1), [0.5, -0.5])).toThrow('non-negative');
  expect(() => decompose(uniform(2, 1), [0.5, Number.NaN])).toThrow('finite');
});

test('the heaviest point fills each weight level as far as the rank allows', () =>
  check(points, listOf(7, int(0, 9)), ({ size, matroid, rank, anywhere }, drawn) => {
    const weights = drawn.slice(0, size);
    const z = heaviestPoint(matroid, weights, anywhere);
    for (const level of range(9)) {
      const above = range(size).filter((e) => weights[e] > level);
      const most = -best(subsets(above), (set) => -rank(set) - sum(above, (e) => (set.includes(e) ? 0 : anywhere[e])));
      expect(sum(above, (e) => z[e])).toBeCloseTo(most, 9);
    }
  }));

test('a point on the boundary of a large polytope is decomposed to 1e-9', () => {
  const random = seeded(2);
  const matroid = graphic(range(120).map(() => [Math.floor(30 * random()), Math.floor(30 * random())]));
  const parts = range(60).map(() => ({ weight: random(), set: greedy(matroid, range(120).map(random)) }));
  const x = range(120).map(
    (e) => sum(parts, ({ weight, set }) => (set.includes(e) ? weight : 0)) / sum(parts, (part) => part.weight),
  );
  const mixture = decompose(matroid, x);
  expect(mixture.length).toBeLessThanOrEqual(121);
  expect(mixture.every(({ set }) => isIndependent(matroid, set))).toBe(true);
  expect(x.map((_, e) => sum(mixture, ({ probability, set }) => (set.includes(e) ? probability : 0)))).toEqual(
    x.map((mass) => expect.closeTo(mass, 10)),
  );
  expect(
    separate(
      matroid,
      x.map((mass) => mass * (1 + 1e-7)),
    ).excess,
  ).toBeCloseTo(sum(x) * 1e-7, 10);
});

test('rounding keeps the marginals over seeds', () => {
  const x = [0.9, 0.1, 0.6, 0.4];
  for (const matroid of allWays(uniform(4, 2)).slice(0, 2)) {
    const sets = range(4000).map((seed) => round(matroid, x, seed));
    expect(sets.every((set) => set.length === 2)).toBe(true);
    expect(round(matroid, x, 7)).toEqual(sets[7]);
    for (const e of range(4))
      expect(Math.abs(sum(sets, (set) => (set.includes(e) ? 1 : 0)) / 4000 - x[e])).toBeLessThan(0.03);
  }
});

test('a wrong oracle gives an error or a true mixture, and always ends', () => {
  let errors = 0;
  for (const seed of range(300)) {
    const random = seeded(seed);
    const conflicts = range(6)
      .map(() => [Math.floor(7 * random()), Math.floor(7 * random())])
      .filter(([u, v]) => u !== v);
    const peaceful = (set) => conflicts.every((pair) => !pair.every((e) => set.includes(e)));
    const rank =
      seed % 2
        ? (set) => Math.min(set.length, Math.floor(4 * random()))
        : (set) => best(subsets(set).filter(peaceful), (part) => part.length);
    const x = range(7).map(() => 0.7 * random());
    try {
      const mixture = decompose(fromRank(7, rank), x);
      if (seed % 2 === 0) expect(mixture.every(({ set }) => peaceful(set))).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(MatroidError);
      errors++;
    }
  }
  expect(errors).toBeGreaterThan(100);
});
