import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import { closure, d1, greedy, independentSet, isIndependent, laminar, partition, uniform } from '../src';
import { cases, check } from './support';

/** The matroid, and the same with only its rank function. */
const bothWays = (matroid) => [matroid, { size: matroid.size, rank: matroid.rank }];

test('rank, independence, closure and d1 agree with brute force', () =>
  check(cases, ({ size, matroid, all, rank }) => {
    for (const form of bothWays(matroid)) {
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
    for (const form of bothWays(matroid)) {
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
  expect(() => uniform(3, -1)).toThrow('rank must be');
  expect(() => uniform(3, 1).rank([3])).toThrow('3 is not an element');
  expect(() => independentSet(uniform(3, 1), [0, 1])).toThrow('dependent');
});
