import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import * as m from '../src';
import { casesOf, check, points } from './support';

const shuffled = (size) => fc.shuffledSubarray(range(size), { minLength: size });
const namesOf = (numbers, prefix = 'e') => numbers.map((e) => `${prefix}${e}`);

/** Two matroids with the same labels. Element i of the second has the label of element `order[i]` of the first. */
const pairs = int(0, 6)
  .chain((size) => fc.tuple(casesOf(size), casesOf(size), shuffled(size), listOf(size, int(-1, 6))))
  .map(([first, second, order, weights]) => ({
    first,
    second,
    weights,
    a: m.labelled(first.matroid, namesOf(range(first.size))),
    b: m.labelled(second.matroid, namesOf(order)),
    secondRank: (set) => second.rank(set.map((e) => order.indexOf(e))),
  }));

const unionRank = (firstRank, secondRank, set) =>
  -best(subsets(set), (part) => -(set.length - part.length + firstRank(part) + secondRank(part)));

test('both intersections match elements by label, and answer in the numbers of the first matroid', () =>
  check(pairs, ({ first, a, b, secondRank, weights }) => {
    const common = first.sets.filter((set) => secondRank(set) === set.length);
    const { set, cover } = m.maxCommonIndependentSet(a, b);
    expect(common).toContainEqual(set);
    expect(secondRank(cover) + first.rank(range(a.size).filter((e) => !cover.includes(e)))).toBe(set.length);

    const heaviest = m.heaviestCommonIndependentSet(a, b, weights);
    expect(common).toContainEqual(heaviest.set);
    expect(heaviest.weight).toBe(best(common, (other) => sum(other, (e) => weights[e])));
  }));

test('a union matches elements by label, also after a matroid with no labels or other ones', () =>
  check(pairs, ({ first, a, b, secondRank }) => {
    const loops = m.uniform(a.size, 0);
    const strangers = m.labelled(loops, namesOf(range(a.size), 'other'));
    const ranks = first.all.map((set) => unionRank(first.rank, secondRank, set));
    for (const united of [m.union(a, b), m.union(loops, a, b), m.union(m.union(loops, a), b), m.union(strangers, a, b)])
      expect(first.all.map((set) => united.rank(set))).toEqual(ranks);
    expect(m.union(a, b).labels).toEqual(a.labels);
    expect(m.union(loops, loops).labels).toBeUndefined();
  }));

test('matroids with no label in common are matched by position', () =>
  check(pairs, ({ first, second, a }) => {
    const common = first.sets.filter((set) => second.rank(set) === set.length);
    for (const other of [second.matroid, m.labelled(second.matroid, range(a.size).reverse())]) {
      const { set } = m.maxCommonIndependentSet(a, other);
      expect(common).toContainEqual(set);
      expect(set.length).toBe(best(common, (each) => each.length));
    }
  }));

test('labels that are shared only in part are refused, unless they stand in the same places', () => {
  const first = m.labelled(m.free(3), 'abc');
  const second = m.labelled(m.free(3), 'cxa');
  const message = 'the label a is shared, but b is not';
  expect(() => m.union(first, second)).toThrow(message);
  expect(() => m.union(m.free(3), first, second)).toThrow(message);
  expect(() => m.maxCommonIndependentSet(first, second)).toThrow(message);
  expect(() => m.heaviestCommonIndependentSet(first, second, [1, 1, 1])).toThrow(message);
  expect(m.maxCommonIndependentSet(first, m.labelled(m.uniform(3, 1), 'axc')).set).toEqual([0]);
});

test('a direct sum keeps labels when every element has one of its own', () => {
  const first = m.labelled(m.uniform(2, 1), 'ab');
  const both = m.directSum(first, m.labelled(m.uniform(2, 1), 'cd'));
  expect(both.labels).toEqual([...'abcd']);
  expect(both.forest).toBeDefined();
  expect(m.directSum(first, m.labelled(m.graphic([[0, 1]]), 'c')).labels).toEqual([...'abc']);
  for (const plain of [m.directSum(first, first), m.directSum(first, m.free(1)), m.directSum()])
    expect(plain.labels).toBeUndefined();
});

test("a renumbered matroid keeps its family's own routines, in the new numbers", () =>
  check(
    points.chain((found) => fc.tuple(fc.constant(found), shuffled(found.size))),
    ([{ matroid, all, rank, inside, anywhere }, order]) => {
      const members = ['forest', 'violatedSets', 'mixture', 'pick'];
      const withoutForest = { ...matroid, forest: undefined };
      for (const given of [matroid, withoutForest]) {
        const renumbered = m.restriction(given, order);
        expect(members.filter((key) => renumbered[key])).toEqual(members.filter((key) => given[key]));
        const old = (set) => set.map((e) => order[e]);
        const excess = (set) => sum(old(set), (e) => anywhere[e]) - rank(old(set));
        const worst = renumbered.violatedSets?.(order.map((e) => anywhere[e])).at(-1);
        if (worst) expect(excess(worst)).toBeCloseTo(best(all, excess), 7);

        const x = order.map((e) => inside[e]);
        const mixture = m.decompose(renumbered, x);
        for (const e of order)
          expect(sum(mixture, ({ set, probability }) => (set.includes(e) ? probability : 0))).toBeCloseTo(x[e], 7);
        const drawn = m.round(renumbered, x, 1);
        expect(rank(old(drawn))).toBe(drawn.length);
        expect(drawn.filter((e) => x[e] === 0)).toEqual([]);
      }
    },
  ));

test('a weight below the 50 bits that are kept of the largest counts as zero', () => {
  const heaviest = (small) => m.heaviestCommonIndependentSet(m.free(2), m.free(2), [1, small]).set;
  expect(heaviest(2 ** -50)).toEqual([0, 1]);
  expect(heaviest(2 ** -52)).toEqual([0]);
});
