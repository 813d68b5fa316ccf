import { describe, expect, test } from 'vitest';
import { rentals } from '../../../test/support/rentals';
import { createPolicy, evaluate, explainPi, loadPolicy, parseProblem, price, savePolicy, startRun } from '../src';

const agent = (id, value, probability) => ({ id, values: [{ value, probability }] });
const many = (item, count = 200_000) => Array.from({ length: count }, (_, i) => item(i));

describe('a simulation', () => {
  const rare = {
    version: 1,
    agents: [agent('a', 1, 1), agent('b', 20_000, 1e-4)],
    matroid: { type: 'uniform', rank: 1 },
  };
  async function simulate(file, runs) {
    const notices = [];
    const options = { policies: ['threshold'], runs, onNotice: (text) => notices.push(text) };
    return { ...(await evaluate(await price(parseProblem(file)), options)).threshold, notices };
  }

  test('says when undrawn outcomes carry the value, and its interval holds the floor', async () => {
    const { mean, stdErr, floor, notices } = await simulate(rare, 1000);
    expect([mean, notices]).toEqual([0, [expect.stringMatching(/1,000 runs may never draw.*67%/)]]);
    expect(mean + 1.96 * stdErr).toBeGreaterThan(floor);
  });

  test('says so too when they carry little, but more than the error', async () => {
    const { mean, stdErr, floor, notices } = await simulate(
      { version: 1, agents: [agent('a', 1, 1), agent('b', 5e4, 1e-6)] },
      1000,
    );
    expect([mean, notices.length]).toEqual([1, 1]);
    expect(mean + 1.96 * stdErr).toBeGreaterThan(floor);
  });

  test('says nothing when the runs are enough', async () => {
    expect((await simulate(rare, 100_000)).notices).toEqual([]);
    expect((await simulate(rentals({ agents: 50 }), 100)).notices).toEqual([]);
  });
});

test('nothing that is handed out can change a policy', async () => {
  const file = { ...rentals({ agents: 30, capacity: 3 }), matroid: { type: 'uniform', rank: 9 } };
  async function behaviour(meddle) {
    const pricing = await price(parseProblem(file));
    meddle(pricing);
    const policy = await createPolicy(pricing, 'guarded');
    const loaded = loadPolicy(savePolicy(policy));
    meddle(loaded.pricing);
    const answers = [policy, loaded].map((each) => {
      const run = startRun(each);
      return file.agents.map(({ id }) => run.decide({ agent: id, value: 7 }));
    });
    return [answers, savePolicy(policy), explainPi(pricing, 'a0')];
  }
  const meddled = await behaviour(({ x, y, pi, certificate, problem }) => {
    for (const list of [x, y, pi, problem.ids]) list.reverse();
    certificate.floor = 1e9;
  });
  expect(meddled).toEqual(await behaviour(() => {}));
});

describe('large or deep input gets a named error', () => {
  test.each([
    ['escapes', `{"id": "${'a\\n'.repeat(3_300_000)}`, 'line 1, column 8'],
    ['brackets', '['.repeat(1_000_000), 'ends too soon'],
    ['a control character', '{\r\n"a": "\u0001"}', 'line 2, column 6'],
  ])('text with %s', (_, text, message) => expect(() => parseProblem(text)).toThrow(message));

  test.each([
    ['conflicts[0][0]', { conflicts: many((i) => [i, i + 1]) }],
    ['conflicts[0][1]', { conflicts: many(() => ['a', '']) }],
    ['resources.r0', { resources: Object.fromEntries(many((i) => [`r${i}`, -1])) }],
    ['matroid.bases[0][0]', { matroid: { type: 'bases', members: [], bases: many(() => many((i) => i, 500), 500) } }],
    [
      'values[70000].probability',
      { agents: [{ id: 'a', values: many((i) => ({ value: 1, probability: i < 70_000 ? 0 : 2 })) }] },
    ],
  ])('many faults from %s on', (place, part) => {
    expect(() => parseProblem({ version: 1, agents: [], ...part })).toThrow(place);
  });

  test('too many conflicts are refused before they are read', () => {
    const cutShort = `{"version": 1, "conflicts": [${'["a,\\"]","b"],'.repeat(5_000_000)}["a"`;
    expect(() => parseProblem(cutShort)).toThrow('There are 5,000,001 conflicts');
    expect(() => parseProblem({ version: 1, agents: [], conflicts: new Array(5_000_001) })).toThrow(
      'the limit is 5,000,000',
    );
  });

  test('a deeply nested policy file or journal', async () => {
    const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
    expect(() => loadPolicy(`{"format":"prophet-policy","version":1,"plan":${deep}}`)).toThrow('damaged');
    const policy = await createPolicy(await price(parseProblem(rentals({ agents: 2 }))), 'threshold');
    const run = startRun(policy);
    run.decide({ agent: 'a0', value: 1 });
    const snapshot = run.snapshot();
    snapshot.decisions[0].answer.more = JSON.parse(deep);
    expect(() => startRun(policy, snapshot)).toThrow('damaged');
  });
});

test('what is not a graph, or has an edge one way only, is refused', () => {
  const file = { version: 1, agents: [agent('a', 1, 1), agent('b', 1, 1)] };
  const graphology = { order: 2, size: 2, neighbors: () => [], hasEdge: () => false, forEachNode() {} };
  const oneWay = { size: 2, adjacent: (u, v) => u > v, neighbours: (v) => (v === 1 ? [0] : []) };
  for (const graph of [graphology, oneWay]) expect(() => parseProblem(file, { graph })).toThrow(/^graph: /);
});
