import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import { seeded } from '../../../test/support/rentals';
import * as g from '../src';

const pairs = (size) => range(size).flatMap((u) => range(u).map((v) => [u, v]));
const use = fc
  .tuple(fc.constantFrom('r', 's'), int(0, 9), int(1, 4))
  .map(([resource, from, length]) => ({ resource, from, to: from + length }));

/** Listed edges, uses of resources, or their union, with adjacency by brute force. */
const cases = int(0, 10)
  .chain((size) => fc.tuple(fc.subarray(pairs(size)), listOf(size, fc.array(use, { maxLength: 2 })), int(1, 3)))
  .map(([edges, uses, kinds]) => {
    const parts = [
      kinds & 1 && g.fromEdges(uses.length, [...edges, ...edges.map(([u, v]) => [v, u])]),
      kinds & 2 && g.fromResources(uses),
    ];
    const listed = (u, v) => edges.some((edge) => edge.includes(u) && edge.includes(v));
    const shared = (u, v) =>
      uses[u].some((a) => uses[v].some((b) => a.resource === b.resource && a.from < b.to && b.from < a.to));
    const matrix = uses.map((_, u) =>
      uses.map((_, v) => Boolean(u !== v && ((kinds & 1 && listed(u, v)) || (kinds & 2 && shared(u, v))))),
    );
    const apart = (set) => set.every((u) => set.every((v) => !matrix[u][v]));
    const alpha = (vertices) => best(subsets(vertices).filter(apart), (set) => set.length);
    return { graph: g.union(...parts.filter(Boolean)), all: range(uses.length), matrix, apart, alpha };
  });
const check = (...parts) => fc.assert(fc.property(...parts));
const budgets = fc.constantFrom(0, 300, 2000, Infinity);

test('adjacency is that of the definitions', () =>
  check(cases, ({ graph, all, matrix }) => {
    expect(all.map((u) => all.map((v) => graph.adjacent(u, v)))).toEqual(matrix);
    expect(all.map((u) => graph.neighbours(u).toSorted())).toEqual(all.map((u) => all.filter((v) => matrix[u][v])));
  }));

test('the independence number lies between its bounds, which meet when the budget lasts', () =>
  check(cases, budgets, ({ graph, all, apart, alpha }, budget) => {
    const { lower, upper, set } = g.independenceNumber(graph, { budget });
    expect([apart(set), new Set(set).size]).toEqual([true, lower]);
    expect(upper).toBeGreaterThanOrEqual(alpha(all));
    if (budget === Infinity) expect(upper).toBe(lower);
  }));

test('d2 lies between its bounds, and its witness proves the lower', () =>
  check(cases, budgets, ({ graph, all, matrix, apart, alpha }, budget) => {
    const { lower, upper, vertex, blockers } = g.d2(graph, { budget });
    expect([apart(blockers), new Set(blockers).size]).toEqual([true, lower]);
    expect(blockers.every((v) => v < vertex && matrix[v][vertex])).toBe(true);
    expect(upper).toBeGreaterThanOrEqual(Math.max(0, ...all.map((u) => alpha(range(u).filter((v) => matrix[u][v])))));
    if (budget === Infinity) expect(upper).toBe(lower);
  }));

test('the clique covers are cliques, and cover', () =>
  check(cases, ({ graph, all, matrix }) => {
    const [ofEdges, ofVertices] = [g.edgeCliqueCover(graph), g.vertexCliqueCover(graph)];
    for (const clique of [...ofEdges, ...ofVertices])
      expect(clique.every((u) => clique.every((v) => u === v || matrix[u][v]))).toBe(true);
    expect(
      all.map((u) => all.map((v) => u !== v && ofEdges.some((clique) => clique.includes(u) && clique.includes(v)))),
    ).toEqual(matrix);
    expect(ofVertices.flat().sort()).toEqual(all);
  }));

test('the heaviest intervals are the heaviest', () =>
  check(fc.array(fc.tuple(use, int(-2, 9)), { maxLength: 9 }), fc.boolean(), (drawn, closed) => {
    const [intervals, weights] = [0, 1].map((part) => drawn.map((pair) => pair[part]));
    const before = (a, b) => (closed ? a.to < b.from : a.to <= b.from);
    const apart = (set) =>
      set.every((i) =>
        set.every((j) => i === j || before(intervals[i], intervals[j]) || before(intervals[j], intervals[i])),
      );
    const { weight, set } = g.heaviestIntervals(intervals, weights, { closed });
    expect([apart(set), sum(set, (i) => weights[i])]).toEqual([true, weight]);
    expect(weight).toBe(best(subsets(range(drawn.length)).filter(apart), (other) => sum(other, (i) => weights[i])));
  }));

test('the Kneser graph K(9, 3) has the independence number of Erdős, Ko and Rado, under any budget', () => {
  const triples = subsets(range(9)).filter((set) => set.length === 3);
  const graph = g.fromEdges(
    84,
    pairs(84).filter(([u, v]) => triples[u].every((e) => !triples[v].includes(e))),
  );
  expect(g.independenceNumber(graph)).toMatchObject({ lower: 28, upper: 28 });
  for (const budget of [4e4, 6e4, 1e5])
    expect(g.independenceNumber(graph, { budget }).upper).toBeGreaterThanOrEqual(28);
});

test('a hard graph ends with honest bounds, and a long path is exact', () => {
  const random = seeded(1);
  const hard = g.fromEdges(
    90,
    pairs(90).filter(() => random() < 0.15),
  );
  const [short, full] = [1e5, Infinity].map((budget) => g.independenceNumber(hard, { budget }));
  expect(short.lower).toBeLessThanOrEqual(full.lower);
  expect(short.upper).toBeGreaterThan(full.upper);
  expect(
    g.independenceNumber(
      g.fromEdges(
        20_001,
        range(20_000).map((v) => [v, v + 1]),
      ),
    ),
  ).toMatchObject({ lower: 10_001, upper: 10_001 });
});

test('a component too large to branch on is bounded by a matching', () => {
  const cycle = (size) =>
    g.fromEdges(
      size,
      range(size).map((v) => [v, (v + 1) % size]),
    );
  expect(g.independenceNumber(cycle(5000))).toMatchObject({ lower: 2500, upper: 2500 });
  expect(g.independenceNumber(cycle(5001))).toMatchObject({ lower: 2500, upper: 2501 });
  const threeHubs = g.fromEdges(
    5003,
    range(5000).flatMap((v) => range(3).map((hub) => [hub, v + 3])),
  );
  expect(g.independenceNumber(threeHubs)).toMatchObject({ lower: 5000, upper: 5000 });
});

test('d2 of a large complete graph is exact', () => {
  expect(g.d2(g.fromEdges(600, pairs(600)))).toMatchObject({ lower: 1, upper: 1 });
});

test('bad input names its fault', () => {
  expect(() => g.fromEdges(2, [[0, 2]])).toThrow('2 is not a vertex');
  expect(() => g.fromEdges(2, [[1, 1]])).toThrow('loop');
  expect(() => g.union(g.fromEdges(1, []), g.fromEdges(2, []))).toThrow('1 and 2 vertices');
  expect(() => g.d2(g.fromEdges(2, []), { slotOf: [1, 0] })).toThrow('decreases');
});
