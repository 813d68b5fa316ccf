import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../test/support/brute';
import { int, listOf } from '../../../test/support/generators';
import * as g from '../src';

const FUNCTIONS = {
  d2: g.d2,
  independenceNumber: g.independenceNumber,
  edgeCliqueCover: g.edgeCliqueCover,
  vertexCliqueCover: g.vertexCliqueCover,
  'union, first': (graph) => g.d2(g.union(graph, g.fromEdges(graph?.size ?? 0, []))),
  'union, second': (graph) => g.d2(g.union(g.fromEdges(graph?.size ?? 0, []), graph)),
  'union, alone': (graph) => g.d2(g.union(graph)),
};
const matrices = int(1, 7).chain((size) => listOf(size, listOf(size, fc.boolean())));
const graphOf = (size, adjacent) => ({ size, adjacent, neighbours: (v) => range(size).filter((u) => adjacent(v, u)) });

describe.each(Object.entries(FUNCTIONS))('%s', (_, run) => {
  test('refuses what is not a Graph', () => {
    const graphology = { order: 3, size: 0, neighbors: () => [], forEachEdge() {} };
    expect(() => run(graphology)).toThrow(/expected a Graph.*graphology/);
    for (const other of [undefined, null, 3, [[0, 1]], new Map(), { size: 2, adjacent: () => false }])
      expect(() => run(other)).toThrow('expected a Graph');
    expect(() => run({ size: 2, adjacent: () => true, neighbours: () => [7] })).toThrow('7 is not a vertex');
    expect(() => run({ size: 2, adjacent: () => true, neighbours() {} })).toThrow('must return an array');
  });

  test('ignores loops and repeated neighbours', () =>
    fc.assert(
      fc.property(matrices, (matrix) => {
        const looped = graphOf(matrix.length, (u, v) => matrix[Math.min(u, v)][Math.max(u, v)]);
        const repeated = { ...looped, neighbours: (v) => [...looped.neighbours(v), ...looped.neighbours(v)] };
        expect(run(repeated)).toEqual(run(graphOf(matrix.length, (u, v) => u !== v && looped.adjacent(u, v))));
      }),
    ));

  test('ends on any answers, with a result or by naming a one-way edge', () =>
    fc.assert(
      fc.property(matrices, fc.boolean(), (matrix, agree) => {
        const graph = graphOf(matrix.length, (u, v) => matrix[u][v]);
        try {
          run(agree ? graph : { ...graph, adjacent: () => true });
        } catch (error) {
          const [, u, v] = error.message.match(/must be undirected\D+(\d+)\D+(\d+)/);
          expect(matrix[u][v]).not.toBe(matrix[v][u]);
        }
      }),
    ));
});

test('d2 refuses every graph with a one-way edge', () =>
  fc.assert(
    fc.property(matrices, (matrix) => {
      fc.pre(matrix.some((row, u) => row.some((edge, v) => edge !== matrix[v][u])));
      expect(() => g.d2(graphOf(matrix.length, (u, v) => matrix[u][v]))).toThrow('must be undirected');
    }),
  ));
