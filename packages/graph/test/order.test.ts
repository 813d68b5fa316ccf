import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import { seeded } from '../../../test/support/rentals';
import * as g from '../src';

const pairs = (size) => range(size).flatMap((u) => range(u).map((v) => [u, v]));
const cases = int(0, 9)
  .chain((size) =>
    fc.tuple(fc.subarray(pairs(size)), fc.shuffledSubarray(range(size), { minLength: size }), listOf(size, int(-2, 9))),
  )
  .map(([edges, order, weights]) => {
    const joined = new Set(edges.flatMap(([u, v]) => [`${u} ${v}`, `${v} ${u}`]));
    const adjacent = (u, v) => joined.has(`${u} ${v}`);
    const apart = (set) => set.every((u) => set.every((v) => !adjacent(u, v)));
    const blockers = (v, earlier) =>
      best(subsets(earlier.filter((u) => adjacent(u, v))).filter(apart), (set) => set.length);
    const d2Of = (list) => Math.max(0, ...list.map((v, i) => blockers(v, list.slice(0, i))));
    const known = new Map([['', 0]]);
    function least(set) {
      const lastIs = (v, i) => Math.max(blockers(v, set), least(set.toSpliced(i, 1)));
      if (!known.has(set.join())) known.set(set.join(), Math.min(...set.map(lastIs)));
      return known.get(set.join());
    }
    return {
      graph: g.fromEdges(order.length, edges),
      all: range(order.length),
      order,
      weights,
      adjacent,
      apart,
      d2Of,
      least,
    };
  });
const check = (...parts) => fc.assert(fc.property(...parts));
const budgets = fc.constantFrom(0, 300, 2000, 20_000, Infinity);

test('d2 under any order is that of Definition 2', () =>
  check(cases, ({ graph, order, d2Of }) => {
    expect(g.d2(graph, { order })).toMatchObject({ lower: d2Of(order), upper: d2Of(order) });
  }));

test('the bounds of the best order are true, and meet when the budget lasts', () =>
  check(cases, budgets, ({ graph, all, d2Of, least }, budget) => {
    const { order, d2 } = g.bestOrder(graph, { budget });
    expect(order.toSorted()).toEqual(all);
    expect([d2.lower <= least(all), d2Of(order) <= d2.upper]).toEqual([true, true]);
    if (budget === Infinity || least(all) <= 1) expect(d2.lower).toBe(d2.upper);
  }));

test('a graph has an order with d2 of at most 1, or a cycle with no chord', () =>
  check(cases, ({ graph, adjacent, d2Of }) => {
    const { chordal, order, cycle } = g.chordality(graph);
    if (chordal) return void expect([order.length, d2Of(order) <= 1]).toEqual([graph.size, true]);
    expect(new Set(cycle).size).toBeGreaterThanOrEqual(4);
    for (const [i, j] of pairs(cycle.length))
      expect(adjacent(cycle[i], cycle[j])).toBe(i - j === 1 || i - j === cycle.length - 1);
  }));

test('the heaviest independent set lies between its bounds, which meet when the budget lasts', () =>
  check(cases, budgets, ({ graph, all, weights, apart }, budget) => {
    const weigh = (set) => sum(set, (v) => weights[v]);
    const { set, weight, upper } = g.heaviestIndependentSet(graph, weights, { budget });
    expect([apart(set), weight, upper >= best(subsets(all).filter(apart), weigh)]).toEqual([true, weigh(set), true]);
    if (budget === Infinity) expect(upper).toBe(weight);
  }));

test('on larger graphs it agrees with the searches for intervals and for equal weights', () => {
  const random = seeded(3);
  const stays = range(400)
    .map(() => 100 * random())
    .map((from) => [from, from + 0.1 + 5 * random()]);
  const weights = stays.map(random);
  const { weight } = g.heaviestIntervals(stays, weights);
  expect(g.heaviestIndependentSet(g.fromIntervals(stays), weights)).toMatchObject({
    weight: expect.closeTo(weight, 9),
    upper: expect.closeTo(weight, 9),
  });
  expect(g.bestOrder(g.fromIntervals(stays)).d2).toEqual({ lower: 1, upper: 1 });
  const graph = g.fromEdges(
    70,
    pairs(70).filter(() => random() < 0.2),
  );
  expect(g.heaviestIndependentSet(graph, new Array(70).fill(1)).upper).toBe(g.independenceNumber(graph).lower);
});

test('labels go in and come out, also from graphology', () => {
  const around = { a: ['b', 'a'], b: ['a'], c: [] };
  const graph = g.fromGraphology({ nodes: () => Object.keys(around), neighbors: (node) => around[node] });
  expect(graph.labelsOf(g.heaviestIndependentSet(graph, [1, 2, 1]).set)).toEqual(['b', 'c']);
  expect(() => graph.verticesOf(['d'])).toThrow('no vertex has the label d');
  expect(() => g.fromLabels('aa', [])).toThrow('given twice');
  expect(() => g.d2(graph, { order: [0, 0, 1] })).toThrow('vertex 0 twice');
});
