import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import {
  closure,
  d1,
  fromBases,
  fromRank,
  fundamentalCircuit,
  graphic,
  greedy,
  independentSet,
  isIndependent,
  laminar,
  linear,
  partition,
  timeDependentCapacity,
  uniform,
} from '../src';
import { allWays, cases, check } from './support';

test('rank, independence, closure and d1 agree with brute force', () =>
  check(cases, ({ size, matroid, all, rank }) => {
    for (const form of allWays(matroid)) {
      expect(all.map((set) => form.rank(set))).toEqual(all.map(rank));
      expect(all.map((set) => isIndependent(form, set))).toEqual(all.map((set) => rank(set) === set.length));
      for (const set of all.filter((_, i) => i % 7 === 0)) {
        expect(closure(form, set)).toEqual(range(size).filter((e) => rank([...set, e]) === rank(set)));
      }
      expect(d1(form)).toBe(rank(range(size)) === size ? 0 : 1);
    }
  }));

test('greedy finds the heaviest independent set', () =>
  check(cases, listOf(7, int(-3, 9)), ({ size, matroid, sets }, weights) => {
    const chosen = greedy(matroid, weights.slice(0, size));
    expect(sets).toContainEqual(chosen.toSorted());
    expect(sum(chosen, (e) => weights[e])).toBe(best(sets, (set) => sum(set, (e) => weights[e])));
  }));

test('an incremental set keeps its members and circuits through additions, deletions and clones', () =>
  check(cases, fc.array(int(0, 6), { maxLength: 25, size: 'max' }), ({ size, matroid, rank }, steps) => {
    for (const form of allWays(matroid)) {
      let set = independentSet(form);
      let members = [];
      for (const e of steps.filter((step) => step < size)) {
        const [original, before] = [set, members];
        if (e % 2) set = set.clone();
        if (members.includes(e)) {
          set.delete(e);
          members = members.filter((other) => other !== e);
        } else {
          const fits = rank([...members, e]) > members.length;
          const circuit = [...members, e].filter(
            (out) => rank([...members, e].filter((other) => other !== out)) === members.length,
          );
          expect(set.circuit(e)?.sort()).toEqual(fits ? undefined : circuit.sort());
          expect([set.canAdd(e), set.add(e)]).toEqual([fits, fits]);
          if (fits) members = [...members, e];
        }
        expect(set.elements().sort()).toEqual(members.toSorted());
        if (e % 2) expect(original.elements().sort()).toEqual(before.toSorted());
      }
    }
  }));

test('bad input names its fault', () => {
  const quota = (...members) => ({ members, capacity: 1 });
  expect(() => laminar(3, [quota(0, 1), quota(1, 2)])).toThrow('sets 0 and 1 share element 1');
  expect(() => partition(3, [quota(0, 1), quota(1)])).toThrow('element 1 is in parts 0 and 1');
  expect(() => linear([[1]], 4)).toThrow('prime');
  expect(() => linear([[1], [0.5]])).toThrow('vector 1 must hold whole numbers');
  expect(() =>
    fromBases(4, [
      [0, 1],
      [2, 3],
    ]),
  ).toThrow('no element of basis 1 can replace element 0');
  expect(() => fromRank(2, () => 7).rank([0])).toThrow('given as 7');
  expect(() => uniform(3, -1)).toThrow('rank must be');
  expect(() => uniform(3, 1).rank([3])).toThrow('3 is not an element');
  expect(() => independentSet(uniform(3, 1), [0, 1])).toThrow('dependent');
});

test('time-dependent capacity is constraint (3)', () =>
  check(listOf(6, int(0, 6)), listOf(3, int(0, 4)), fc.boolean(), (ends, capacities, closed) => {
    const matroid = timeDependentCapacity(
      ends,
      capacities.map((capacity, i) => ({ from: 2 * i, capacity })),
      { closed },
    );
    for (const set of subsets(range(6))) {
      const served = (time) => set.filter((e) => (closed ? time <= ends[e] : time < ends[e])).length;
      expect(isIndependent(matroid, set)).toBe(
        range(7).every((time) => served(time) <= capacities[Math.min(2, time >> 1)]),
      );
    }
  }));

test('linear algebra is exact where floating point is not', () => {
  const big = 10n ** 30n;
  expect(
    linear([
      [big, big + 1n],
      [big + 1n, big + 2n],
    ]).rank([0, 1]),
  ).toBe(2);
  const triangle = [
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
  ];
  expect([2, 3, 'rational'].map((field) => linear(triangle, field).rank([0, 1, 2]))).toEqual([2, 3, 3]);
});

test('a fundamental circuit of a forest is its cycle', () => {
  const matroid = graphic(['ab', 'bc', 'cd', 'ac'].map((edge) => [...edge]));
  expect(fundamentalCircuit(matroid, [0, 1, 2], 3)).toEqual([0, 1, 3]);
  expect(fundamentalCircuit(matroid, [0, 2], 3)).toBeUndefined();
});
