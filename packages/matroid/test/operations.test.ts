import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets } from '../../../test/support/brute';
import { int } from '../../../test/support/generators';
import * as m from '../src';
import { cases, casesOf, check } from './support';

const family = (matroid) => subsets(range(matroid.size)).filter((set) => m.isIndependent(matroid, set));
const grown = (matroid) =>
  subsets(range(matroid.size)).filter(
    (set) =>
      m.greedy(
        matroid,
        range(matroid.size).map((e) => (set.includes(e) ? 1 : 0)),
      ).length === set.length,
  );

test('minors, duals, truncations and sums have the independent sets of their definitions', () =>
  check(cases, fc.subarray(range(7)), int(0, 3), ({ size, matroid, all, sets, rank }, some, k) => {
    const taken = some.filter((e) => e < size);
    const rest = range(size).filter((e) => !taken.includes(e));
    const within = (holds) => subsets(range(rest.length)).filter((set) => holds(set.map((i) => rest[i])));
    const bases = sets.filter((set) => set.length === rank(range(size)));
    for (const [derived, expected] of [
      [m.restriction(matroid, rest), within((set) => rank(set) === set.length)],
      [m.contraction(matroid, taken), within((set) => rank([...set, ...taken]) === set.length + rank(taken))],
      [m.dual(matroid), all.filter((set) => bases.some((basis) => set.every((e) => !basis.includes(e))))],
      [m.truncation(matroid, k), sets.filter((set) => set.length <= k)],
      [
        m.directSum(matroid, m.uniform(2, 1)),
        [[], [size], [size + 1]].flatMap((more) => sets.map((set) => [...set, ...more])),
      ],
    ]) {
      expect(family(derived)).toEqual(expected);
      expect(grown(derived)).toEqual(expected);
    }
  }));

test('a maximum common independent set comes with its proof', () =>
  check(
    int(0, 7).chain((size) => fc.tuple(casesOf(size), casesOf(size))),
    ([a, b]) => {
      const { set, cover } = m.maxCommonIndependentSet(a.matroid, b.matroid);
      expect([a.rank(set), b.rank(set)]).toEqual([set.length, set.length]);
      expect(b.rank(cover) + a.rank(range(a.size).filter((e) => !cover.includes(e)))).toBe(set.length);
    },
  ));

test('intersection undoes a greedy start, to match a long path perfectly', () => {
  const edges = [...range(9).map((i) => [i + 1, i]), ...range(10).map((i) => [i, i])];
  const [left, right] = [0, 1].map((side) => m.transversal(edges.map((edge) => [edge[side]])));
  expect(m.maxCommonIndependentSet(left, right).set).toHaveLength(10);
});

test('every family keeps the axioms', () =>
  check(cases, ({ matroid }) => {
    expect(m.checkAxioms(matroid)).toBeUndefined();
    expect(m.checkAxioms(m.directSum(matroid, m.uniform(13, 4)), { trials: 4 })).toBeUndefined();
  }));

test.each([3, 12, 60])('a conflict graph on %i vertices gets a counterexample', (size) => {
  const peaceful = (set) => set.every((v) => !set.includes(v + 1));
  const {
    axiom,
    sets: [small, large],
  } = m.checkAxioms(m.fromIndependence(size, peaceful));
  expect([axiom, peaceful(small), peaceful(large), small.length < large.length]).toEqual([
    'exchange',
    true,
    true,
    true,
  ]);
  expect(large.some((v) => !small.includes(v) && peaceful([...small, v]))).toBe(false);
});

test('so do a family that is not closed under subsets, and a rank that is not its largest set', () => {
  expect(m.checkAxioms(m.fromRank(2, (set) => (set.length === 2 ? 2 : 0))).axiom).toBe('subset');
  expect(m.checkAxioms(m.fromRank(3, (set) => best([0, set.length - 1], (size) => size))).axiom).toBe('rank');
});
