import fc from 'fast-check';
import { expect, test } from 'vitest';
import { best, range, subsets } from '../../../test/support/brute';
import { int } from '../../../test/support/generators';
import * as g from '../src';

/** Two graphs on the same names, each in an order of its own. */
const cases = int(0, 7).chain((size) => {
  const names = range(size).map((v) => `v${v}`);
  const pairs = names.flatMap((name, v) => names.slice(0, v).map((other) => [name, other]));
  const graph = fc.record({ labels: fc.shuffledSubarray(names, { minLength: size }), edges: fc.subarray(pairs) });
  return fc.tuple(graph, graph);
});

test('a union matches vertices by label, and is numbered and labelled as the first labelled graph', () => {
  fc.assert(
    fc.property(cases, ([first, second]) => {
      const { labels } = first;
      const all = range(labels.length);
      const edges = [...first.edges, ...second.edges];
      const adjacent = (u, v) => u !== v && edges.some((edge) => edge.includes(labels[u]) && edge.includes(labels[v]));
      const a = g.fromLabels(labels, first.edges);
      const b = g.fromLabels(second.labels, second.edges);
      const empty = g.fromEdges(a.size, []);
      for (const united of [g.union(a, b), g.union(empty, a, b), g.union(g.union({ ...a }), { ...b })]) {
        expect(united.labelsOf(all)).toEqual(labels);
        const bounds = united.blockerBounds(all);
        for (const v of all) {
          const around = all.filter((u) => adjacent(u, v));
          expect(all.filter((u) => united.adjacent(u, v))).toEqual(around);
          expect(united.neighbours(v).toSorted()).toEqual(around);
          const blockers = subsets(around.filter((u) => u < v)).filter((set) =>
            set.every((u) => !set.some((other) => adjacent(u, other))),
          );
          expect(bounds[v]).toBeGreaterThanOrEqual(best(blockers, (set) => set.length));
        }
      }
    }),
  );
});

test('graphs with no label in common are matched by position', () => {
  const first = g.fromLabels('abc', ['ab']);
  for (const second of [g.fromEdges(3, [[0, 2]]), g.fromLabels('zyx', ['zx']), g.fromLabels([2, 1, 0], [[2, 0]])])
    expect(g.union(first, second).neighbours(0)).toEqual([1, 2]);
  expect(g.union(first, g.fromLabels('xyz', []), g.fromLabels('zyx', ['zy'])).neighbours(2)).toEqual([1]);
  expect(g.union(g.fromEdges(3, []), g.fromEdges(3, [])).labels).toBeUndefined();
});

test('labels that are shared only in part are refused, unless they stand in the same places', () => {
  expect(() => g.union(g.fromLabels('abc', []), g.fromLabels('cxa', []))).toThrow(
    'the label a is shared, but b is not',
  );
  expect(g.union(g.fromLabels('abc', []), g.fromLabels('axc', ['ax'])).adjacent(0, 1)).toBe(true);
});
