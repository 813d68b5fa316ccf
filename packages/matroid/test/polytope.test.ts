import { expect, test } from 'vitest';
import { best, sum } from '../../../test/support/brute';
import { decompose, MatroidError, separate, uniform } from '../src';
import { check, points } from './support';

test('separate finds a most violated constraint', () =>
  check(points, ({ matroid, all, rank, inside, anywhere }) => {
    const excess = (set) => sum(set, (e) => anywhere[e]) - rank(set);
    const found = separate(matroid, anywhere);
    expect(separate(matroid, inside)).toBeUndefined();
    expect(found?.excess ?? 0).toBeCloseTo(best(all, excess), 9);
    if (!found) return;
    expect(excess(found.set)).toBeCloseTo(found.excess, 9);
    expect(() => decompose(matroid, anywhere)).toThrow(MatroidError);
  }));

test('decompose gives at most n + 1 independent sets with the right marginals', () =>
  check(points, ({ size, matroid, sets, inside }) => {
    const mixture = decompose(matroid, inside);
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
