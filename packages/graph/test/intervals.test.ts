import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets } from '../../../test/support/brute';
import { int } from '../../../test/support/generators';
import { seeded } from '../../../test/support/rentals';
import { d2, fromIntervals, maximalOverlaps } from '../src';

const intervals = fc.array(
  fc.tuple(int(0, 12), int(1, 8)).map(([from, length]) => ({ from, to: from + length })),
  { maxLength: 9 },
);
const meet = (a, b, closed) => (closed ? a.from <= b.to && b.from <= a.to : a.from < b.to && b.from < a.to);

test('intervals are adjacent when they meet', () =>
  fc.assert(
    fc.property(intervals, fc.boolean(), (list, closed) => {
      const graph = fromIntervals(list, { closed });
      for (const u of range(list.length)) {
        const expected = range(list.length).filter((v) => v !== u && meet(list[u], list[v], closed));
        expect(graph.neighbours(u).toSorted()).toEqual(expected);
        expect(range(list.length).filter((v) => graph.adjacent(u, v))).toEqual(expected);
      }
    }),
  ));

test('the maximal overlaps are the maximal cliques', () =>
  fc.assert(
    fc.property(intervals, fc.boolean(), (list, closed) => {
      const { count, first, end } = maximalOverlaps(
        { from: list.map((i) => i.from), to: list.map((i) => i.to) },
        { closed },
      );
      const all = range(list.length);
      const joins = (set, u) => set.every((v) => meet(list[u], list[v], closed));
      const cliques = subsets(all).filter(
        (set) => set.length > 0 && all.every((u) => joins(set, u) === set.includes(u)),
      );
      expect(
        range(count)
          .map((k) => all.filter((i) => first[i] <= k && k < end[i]))
          .sort(),
      ).toEqual(cliques.sort());
    }),
  ));

test('d2 of one resource is exact, with a witness, also when it is large', () => {
  for (const seed of range(40)) {
    const random = seeded(seed);
    const list = range(5 * seed)
      .map(() => random() * 100)
      .map((from) => ({ from, to: from + 0.1 + 90 * random() ** 6 }));
    const blockersOf = (u) => {
      const earlier = list.slice(0, u).filter((other) => meet(other, list[u], false));
      return earlier
        .sort((a, b) => a.to - b.to)
        .reduce((kept, next) => (next.from < kept.at(-1)?.to ? kept : kept.concat(next)), []).length;
    };
    const { lower, upper, vertex, blockers } = d2(fromIntervals(list));
    expect([lower, upper, blockers.length]).toEqual(
      new Array(3).fill(Math.max(0, best(range(list.length), blockersOf))),
    );
    for (const u of blockers) {
      expect(u < vertex && meet(list[u], list[vertex], false)).toBe(true);
      expect(blockers.filter((v) => meet(list[u], list[v], false))).toEqual([u]);
    }
  }
});

test('vertices of one slot do not block each other', () => {
  const graph = fromIntervals([
    { from: 0, to: 1 },
    { from: 1, to: 2 },
    { from: 0, to: 2 },
  ]);
  expect(
    [
      [0, 1, 2],
      [0, 1, 1],
      [0, 0, 0],
    ].map((slotOf) => d2(graph, { slotOf }).upper),
  ).toEqual([2, 1, 0]);
});

test('an empty interval is an error, but a closed point is not', () => {
  expect(() => fromIntervals([{ from: 1, to: 1 }])).toThrow('interval 0');
  expect(
    fromIntervals(
      [
        { from: 1, to: 1 },
        { from: 0, to: 1 },
      ],
      { closed: true },
    ).adjacent(0, 1),
  ).toBe(true);
});
