// A labelled matroid or graph that is given to a problem, an auction or the relaxation.
import { createPolicy, evaluate, parseProblem, price, startRun } from '@prophet/core';
import { fromLabels } from '@prophet/graph';
import { solveRelaxation } from '@prophet/lp';
import { free, graphic, labelled, partition } from '@prophet/matroid';
import { createAuctionPolicy, parseAuction, priceAuction, startAuction } from '@prophet/xos';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prophet, range } from './support/brute';
import { forAll, int, listOf } from './support/generators';

const sure = (value) => [{ value, probability: 1 }];
const abc = { version: 1, agents: [...'abc'].map((id) => ({ id, values: sure(1) })) };
const oneOfFirstTwo = partition(3, [{ members: [0, 1], capacity: 1 }]);

async function accepted(options) {
  const run = startRun(await createPolicy(await price(parseProblem(abc, options)), 'first-come'));
  return [...'abc'].filter((agent) => run.decide({ agent, value: 1 }).accepted).join('');
}

const cases = int(2, 5).chain((size) => {
  const ids = range(size).map((e) => `a${e}`);
  const order = fc.shuffledSubarray(ids, { minLength: size });
  return fc.record({
    ids: fc.constant(ids),
    values: listOf(size, int(1, 9)),
    ends: listOf(size, fc.shuffledSubarray([0, 1, 2], { minLength: 2, maxLength: 2 })),
    conflicts: fc.subarray(ids.flatMap((id, e) => ids.slice(0, e).map((other) => [id, other]))),
    matroidOrder: order,
    graphOrder: order,
  });
});

test('labels that are the ids mean what those ids mean in a file, in any order', () =>
  forAll(cases, async ({ ids, values, ends, conflicts, matroidOrder, graphOrder }) => {
    const agents = ids.map((id, e) => ({ id, values: [{ value: values[e], probability: 0.75 }] }));
    const edges = Object.fromEntries(ids.map((id, e) => [id, ends[e]]));
    const matroid = labelled(graphic(matroidOrder.map((id) => edges[id])), matroidOrder);
    const problem = parseProblem({ version: 1, agents }, { matroid, graph: fromLabels(graphOrder, conflicts) });
    const found = await evaluate(await price(problem), { policies: ['prophet'], exact: true });
    expect(found.prophet.mean).toBeCloseTo(prophet({ agents, conflicts, matroid: { type: 'graphic', edges } }), 9);
  }));

test('a run keeps the limits that are given by label', async () => {
  expect(await accepted({ graph: fromLabels('cba', ['bc']) })).toBe('ab');
  expect(await accepted({ matroid: labelled(oneOfFirstTwo, 'cba') })).toBe('ab');
});

test('a laminar matroid stays laminar, so it may be larger than any other', () => {
  const ids = range(2500).map(String);
  const matroid = labelled(partition(ids.length, [{ members: [0, 1], capacity: 1 }]), ids.toReversed());
  const agents = ids.map((id) => ({ id, values: sure(1) }));
  expect(parseProblem({ version: 1, agents }, { matroid }).ids).toEqual(ids);
});

test('labels that are no ids leave the elements in their positions', async () => {
  expect(await accepted({ graph: fromLabels('zyx', ['zy']) })).toBe('ac');
  expect(await accepted({ matroid: labelled(oneOfFirstTwo, [2, 1, 0]) })).toBe('ac');
  expect(await accepted({ matroid: labelled(free(3), 'cba'), graph: fromLabels('zyx', ['zy']) })).toBe('ac');
});

test('a graph follows a matroid whose labels it shares, when they are no ids', async () => {
  expect(await accepted({ matroid: labelled(free(3), 'xyz'), graph: fromLabels('zyx', ['zy']) })).toBe('ab');
});

test('labels that match only in part are refused, and one of each kind is named', () => {
  const refusal = (message) => expect.objectContaining({ code: 'invalid', message: expect.stringContaining(message) });
  expect(() => parseProblem(abc, { graph: fromLabels('cxa', []) })).toThrow(
    refusal(`The graph's label "c" is among the agents' ids, but "x" is not.`),
  );
  expect(() => parseProblem(abc, { matroid: labelled(free(3), 'cxa') })).toThrow(
    refusal(`The matroid's label "c" is among the agents' ids, but "x" is not.`),
  );
  expect(() => parseProblem(abc, { matroid: labelled(free(3), 'xyz'), graph: fromLabels('yxw', []) })).toThrow(
    refusal(`The graph's label "y" is among the matroid's labels, but "w" is not.`),
  );
});

test("an auction matches labels to its items' ids", async () => {
  const bid = (item) => [{ [item]: 1 }];
  const agents = [...'abc'].map((item) => ({
    id: `for ${item}`,
    items: [{ id: item }],
    valuations: [{ probability: 1, clauses: bid(item) }],
  }));
  for (const options of [{ graph: fromLabels('cba', ['bc']) }, { matroid: labelled(oneOfFirstTwo, 'cba') }]) {
    const pricing = await priceAuction(parseAuction({ version: 1, kind: 'auction', agents }, options));
    const run = startAuction(await createAuctionPolicy(pricing, 'first-come'));
    const sold = [...'abc'].flatMap((item) => run.decide({ agent: `for ${item}`, clauses: bid(item) }).bundle);
    expect(sold).toEqual(['a', 'b']);
  }
});

test("the relaxation matches a graph's labels to the matroid's", async () => {
  const agents = [1, 2, 4].map((value) => ({ values: sure(value) }));
  const solve = (graph) => solveRelaxation({ agents, matroid: labelled(free(3), 'abc'), graph });
  expect((await solve(fromLabels('cba', ['bc']))).upperBound).toBeCloseTo(5, 9);
  expect((await solve(fromLabels('zyx', ['zy']))).upperBound).toBeCloseTo(6, 9);
  await expect(solve(fromLabels('cxa', []))).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringContaining('the label a is shared, but b is not'),
  });
});
