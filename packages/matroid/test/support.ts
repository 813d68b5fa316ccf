import fc from 'fast-check';
import { independent, range, subsets, sum } from '../../../test/support/brute';
import { int, listOf, matroids } from '../../../test/support/generators';
import * as m from '../src';

function build(size, spec) {
  switch (spec.type) {
    case 'free':
      return m.free(size);
    case 'uniform':
      return m.uniform(size, spec.rank);
    case 'partition':
      return m.partition(size, spec.parts);
    case 'laminar':
      return m.laminar(size, spec.sets);
    case 'graphic':
      return m.graphic(range(size).map((e) => spec.edges[e] ?? [e, `end of ${e}`]));
    case 'transversal':
      return m.transversal(range(size).map((e) => spec.options[e] ?? [e]));
    case 'linear': {
      const named = Object.keys(spec.vectors).map(Number);
      const order = [...named, ...range(size).filter((e) => !named.includes(e))];
      const both = m.directSum(m.linear(Object.values(spec.vectors), spec.field), m.free(size - named.length));
      return named.length === size
        ? m.linear(Object.values(spec.vectors), spec.field)
        : m.restriction(
            both,
            range(size).map((e) => order.indexOf(e)),
          );
    }
    case 'bases':
      return m.fromBases(
        size,
        spec.bases.map((basis) => [...basis, ...range(size).filter((e) => !spec.members.includes(e))]),
      );
  }
}

/** The matroid, and the same known only by its rank, or only by a test of independence. */
export const allWays = (matroid) => [
  matroid,
  m.fromRank(matroid.size, matroid.rank),
  m.fromIndependence(matroid.size, (set) => matroid.rank(set) === set.length),
];

/** A matroid of any family, beside its independent sets and rank function by brute force. */
export const casesOf = (size) =>
  matroids(range(size)).map((spec) => {
    const all = subsets(range(size));
    const sets = all.filter((set) => independent(spec, set));
    const rank = (set) => Math.max(...sets.map((other) => other.filter((e) => set.includes(e)).length));
    return {
      size,
      spec,
      matroid: build(size, spec),
      all,
      sets,
      rank,
      [fc.toStringMethod]: () => JSON.stringify({ size, spec }),
    };
  });
export const cases = int(0, 7).chain(casesOf);

/** A case with a point: a mixture of its independent sets, which may then be pushed outside. */
export const points = cases.chain((found) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.constantFrom(...found.sets), int(1, 97)), { minLength: 1, maxLength: 6 }),
      listOf(found.size, int(0, 70)),
    )
    .map(([parts, push]) => {
      const inside = range(found.size).map(
        (e) => sum(parts, ([set, weight]) => (set.includes(e) ? weight : 0)) / sum(parts, (part) => part[1]),
      );
      return { ...found, inside, anywhere: inside.map((mass, e) => mass + push[e] / 100) };
    }),
);

export const check = (...parts) => fc.assert(fc.property(...parts));
