import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import * as m from '../src';
import { cases, casesOf, check, points } from './support';

const twoCases = int(0, 7).chain((size) => fc.tuple(casesOf(size), casesOf(size), listOf(size, int(-1, 6))));
const keys = (sets) => Array.from(sets, String).sort();

test('weighted intersection finds the heaviest common set, and its split proves it', () =>
  check(twoCases, fc.constantFrom(1, 0.1, 1e-200), ([first, second, whole], scale) => {
    const weights = whole.map((weight) => weight * scale);
    const weigh = (by) => (set) => sum(set, (e) => by[e]) / scale;
    const common = first.sets.filter((set) => second.rank(set) === set.length);
    const { set, weight, split } = m.heaviestCommonIndependentSet(first.matroid, second.matroid, weights);
    expect(common).toContainEqual(set);
    expect(weight / scale).toBeCloseTo(best(common, weigh(weights)), 9);
    expect(best(first.sets, weigh(split.first)) + best(second.sets, weigh(split.second))).toBeCloseTo(
      weight / scale,
      9,
    );
    expect(whole).toEqual(whole.map((_, e) => expect.closeTo((split.first[e] + split.second[e]) / scale, 9)));
  }));

test('a union has the rank of the formula of Nash-Williams, and knows its circuits', () =>
  check(twoCases, ([first, second]) => {
    const both = m.union(first.matroid, second.matroid);
    const all = range(first.size);
    expect(both.rank(all)).toBe(
      Math.min(...first.all.map((set) => first.size - set.length + first.rank(set) + second.rank(set))),
    );
    expect(m.checkAxioms(both)).toBeUndefined();
    expect(keys(m.circuits(both))).toEqual(keys(m.circuits(m.fromRank(first.size, both.rank))));
  }));

test('bases, circuits and flats are those of their definitions, once each', () =>
  check(cases, ({ matroid, size, all, sets, rank }) => {
    const isIndependent = (set) => rank(set) === set.length;
    const isCircuit = (set) => !isIndependent(set) && set.every((_, i) => isIndependent(set.toSpliced(i, 1)));
    const isFlat = (set) => range(size).every((e) => set.includes(e) || rank([...set, e]) > rank(set));
    expect(keys(m.bases(matroid))).toEqual(keys(sets.filter((set) => set.length === rank(range(size)))));
    expect(keys(m.circuits(matroid))).toEqual(keys(all.filter(isCircuit)));
    expect(keys(m.flats(matroid))).toEqual(keys(all.filter(isFlat)));
  }));

// The counts follow from the lines and planes in Oxley's Matroid Theory, and K4 has Cayley's 16 trees and Bell's 15 partitions.
test.each([
  ['fano', 28, 14, 16],
  ['non-fano', 29, 17, 18],
  ['vamos', 65, 41, 79],
  ['pappus', 75, 81, 29],
  ['k4', 16, 7, 15],
])('%s is a matroid with %i bases, %i circuits and %i flats', (name, ...counts) => {
  expect(m.checkAxioms(m.named(name))).toBeUndefined();
  expect([m.bases, m.circuits, m.flats].map((all) => [...all(m.named(name))].length)).toEqual(counts);
});

test('the named matroids have their known representations', () => {
  const cube = range(7).map((e) => [1, 2, 4].map((bit) => +((e + 1) & bit && true)));
  const edges = ['01', '02', '03', '12', '13', '23'].map((edge) => [...edge]);
  expect([...m.bases(m.named('fano'))]).toEqual([...m.bases(m.linear(cube, 2))]);
  expect([...m.bases(m.named('non-fano'))]).toEqual([...m.bases(m.linear(cube, 3))]);
  expect([...m.bases(m.named('k4'))]).toEqual([...m.bases(m.graphic(edges))]);
});

test('swap rounding keeps the marginals, and no two elements are positively correlated', () =>
  fc.assert(
    fc.property(points, ({ matroid, size, inside, rank }) => {
      const draws = range(500).map((seed) => m.swapRound(matroid, inside, seed));
      const share = (...elements) =>
        draws.filter((set) => elements.every((e) => set.includes(e))).length / draws.length;
      expect(draws.every((set) => rank(set) === set.length)).toBe(true);
      for (const e of range(size)) {
        // Five standard errors.
        expect(Math.abs(share(e) - inside[e])).toBeLessThan(0.112);
        for (const f of range(e)) expect(share(e, f) - inside[e] * inside[f]).toBeLessThan(0.112);
      }
    }),
    { numRuns: 40 },
  ));

test('where round gives two sets, swapRound gives a new one each time', () => {
  const draws = (rounding) =>
    new Set(range(30).map((seed) => `${rounding(m.uniform(100, 50), new Array(100).fill(0.5), seed)}`));
  expect([draws(m.round).size, draws(m.swapRound).size]).toEqual([2, 30]);
});

test('labels survive minors, and laminar matroids stay laminar', () => {
  const quotas = m.laminar(5, [
    { members: [0, 1, 2, 3], capacity: 2 },
    { members: [0, 1], capacity: 1 },
  ]);
  const reordered = m.restriction(m.labelled(quotas, 'abcde'), [4, 3, 1, 0]);
  const minor = m.truncation(m.contraction(reordered, reordered.elementsOf('d')), 2);
  expect(Array.from(m.bases(minor), minor.labelsOf)).toEqual([
    ['e', 'b'],
    ['e', 'a'],
  ]);
  expect(m.dual(minor).labels).toEqual(['e', 'b', 'a']);
  expect([reordered, minor, m.directSum(minor, quotas)].every(({ forest }) => forest)).toBe(true);
  expect(() => minor.elementsOf('d')).toThrow('no element has the label d');
});
