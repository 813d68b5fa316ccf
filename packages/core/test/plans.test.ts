import { fromEdges } from '@prophet/graph';
import { fromIndependence, fromRank } from '@prophet/matroid';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, listOf, problems } from '../../../test/support/generators';
import { evaluate, parseProblem, price } from '../src';

const { atMost } = brute;
const earned = async (pricing) => (await evaluate(pricing, { exact: true, policies: ['threshold'] })).threshold.mean;
const sure = (size) => ({
  version: 1,
  agents: brute.range(size).map((t) => ({ id: `a${t}`, values: [{ value: 1, probability: 1 }] })),
});
const cycle = (size) =>
  fromEdges(
    size,
    brute.range(size).map((v) => [v, (v + 1) % size]),
  );

test("the prophet's plan lies between hindsight and the relaxation, and keeps Theorem 1", () =>
  forAll(problems(), async (file) => {
    const problem = parseProblem(file);
    const pricing = await price(problem, { plan: 'prophet' });
    const { planValue, upperBound, guardedFloor } = pricing.certificate;
    const relaxed = (await price(problem)).certificate.upperBound;
    expect(atMost(brute.prophet(file), planValue, relaxed)).toBe(true);
    expect(atMost(planValue, relaxed, relaxed)).toBe(true);
    expect(atMost(upperBound, planValue, relaxed)).toBe(true);
    expect(atMost(guardedFloor, await earned(pricing), relaxed)).toBe(true);
  }));

test('on a cycle of five the prophet takes 2, where the relaxation allows 2.5', async () => {
  const problem = parseProblem(sure(5), { graph: cycle(5) });
  expect((await price(problem)).certificate.upperBound).toBeCloseTo(2.5, 9);
  expect((await price(problem, { plan: 'prophet' })).certificate.upperBound).toBeCloseTo(2, 9);
});

test('rows (9) keep the load within d2 where cliques do not', async () => {
  const wheel = brute.range(10).map((i) => [i % 5, i < 5 ? (i + 1) % 5 : 5]);
  const file = { ...sure(6), conflicts: wheel.map((pair) => pair.map((v) => `a${v}`)) };
  file.agents[5].values = [{ value: 1e6, probability: 1e-6 }];
  const { certificate, witness } = await price(parseProblem(file));
  expect(certificate).toMatchObject({ d2: { lower: 2, upper: 2 }, load: expect.closeTo(2, 9) });
  expect(witness.blockers).toHaveLength(2);
});

test('any feasible plan of the caller keeps its own floor', () =>
  forAll(problems(), listOf(6, int(0, 4)), async (file, quarters) => {
    const problem = parseProblem(file);
    const best = await price(problem);
    const plan = best.x.map((mass, t) => (mass * quarters[t]) / 4);
    const pricing = await price(problem, { plan });
    expect([...pricing.x]).toEqual([...plan].map((mass) => expect.closeTo(mass, 8)));
    expect(atMost(pricing.certificate.floor, await earned(pricing), best.certificate.upperBound)).toBe(true);
  }));

test("the caller's own matroid and graph price as the file's do", () =>
  forAll(problems({ most: 5 }), async ({ matroid, conflicts, ...rest }) => {
    const size = rest.agents.length;
    const listed = (u, v) => u !== v && conflicts.some((pair) => pair.includes(`a${u}`) && pair.includes(`a${v}`));
    const own = {
      matroid: fromRank(size, (set) =>
        brute.rank(
          matroid,
          set.map((t) => `a${t}`),
        ),
      ),
      graph: { size, adjacent: listed, neighbours: (u) => brute.range(size).filter((v) => listed(u, v)) },
    };
    const pricing = await price(parseProblem(rest, own));
    const { upperBound, d1, d2 } = (await price(parseProblem({ ...rest, matroid, conflicts }))).certificate;
    expect(pricing.certificate).toMatchObject({ d1, d2, upperBound: expect.closeTo(upperBound, 6) });
    expect(atMost(pricing.certificate.floor, await earned(pricing), upperBound)).toBe(true);
  }));

test.each([
  [{}, [1, 1], '2 entries for 3'],
  [{}, [1, 1.5, 0], '"a1"'],
  [{ conflicts: [['a0', 'a2']] }, [0.6, 1, 0.6], '1.2 of "a0", "a2"'],
  [{ matroid: { type: 'uniform', rank: 1 } }, [0.5, 0.5, 0.5], 'room for 1'],
  [{ matroid: { type: 'graphic', edges: { a0: [0, 1], a1: [1, 2], a2: [2, 0] } } }, [0.75, 0.75, 0.75], 'room for 2'],
])('an infeasible plan is refused: %j %j', (more, plan, message) =>
  expect(price(parseProblem({ ...sure(3), ...more }), { plan })).rejects.toThrow(message),
);

test('a conflict graph passed as a matroid is refused with a counterexample', () => {
  const matroid = fromIndependence(3, (set) => set.every((v) => !set.includes(v + 1)));
  expect(() => parseProblem(sure(3), { matroid })).toThrow('{"a1"} and {"a0", "a2"} break the exchange axiom');
});
