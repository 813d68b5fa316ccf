import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int, listOf, problems, shapes, uses } from '../../../test/support/generators';
import { rentals } from '../../../test/support/rentals';
import { createPolicy, loadPolicy, parseProblem, policyNames, price, savePolicy, startRun } from '../src';

const policyOf = async (file, name) => createPolicy(await price(parseProblem(file)), name);

/** A problem, and a stream in which some of its agents come, among requests that are not in the forecast. */
const streams = fc.constantFrom(...Object.keys(shapes)).chain((shape) =>
  problems({ shapeNames: [shape], most: 5 }).chain((file) =>
    fc
      .tuple(...file.agents.map((_, t) => fc.tuple(uses(shapes[shape], t + 0.5), listOf(2, int(0, 12)))))
      .map((drawn) => ({
        file,
        requests: brute.slotsOf(file).flatMap((slot) => {
          const { id, at } = slot.at(-1);
          const [held, values] = drawn[at];
          const standsFor =
            file.matroid.type === 'free' ? {} : { agent: file.agents[(at + 2) % file.agents.length].id };
          return [
            { agent: id, value: values[0] },
            { id: `w${at}`, at: at + 0.5, uses: held, value: values[1], ...standsFor },
          ].filter(({ value }) => value > 0);
        }),
      })),
  ),
);

test.each(policyNames)('%s never oversells to walk-ins, and answers the same from a file and a snapshot', (name) =>
  forAll(streams, int(0, 9), async ({ file, requests }, cut) => {
    const policy = await policyOf(file, name);
    const run = startRun(policy);
    const answers = requests.map((request) => run.decide(request));
    const sold = requests
      .filter((_, i) => answers[i].accepted)
      .map(({ id, agent, uses: held }) => ({
        id: agent ?? id,
        uses: held ?? file.agents.find((a) => a.id === agent).uses,
      }));
    expect(brute.feasible({ ...file, conflicts: [] }, sold)).toBe(true);
    expect(file.conflicts.filter((pair) => pair.every((id) => sold.some((request) => request.id === id)))).toEqual([]);

    const before = startRun(policy);
    for (const request of requests.slice(0, cut)) before.decide(request);
    const after = startRun(loadPolicy(savePolicy(policy)), JSON.parse(JSON.stringify(before.snapshot())));
    expect(requests.map((request) => after.decide(request))).toEqual(answers);
    expect([after.accepted, after.welfare]).toEqual([run.accepted, run.welfare]);
  }),
);

test("a walk-in's π is equation (5) over the agents still to come", () =>
  forAll(
    problems({ shapeNames: ['pools'], families: ['free'] }),
    uses(shapes.pools, 1.5),
    int(0, 5),
    async (file, held, at) => {
      const policy = await policyOf(file, 'threshold');
      const { x, y, pi } = policy.pricing;
      const ahead = brute
        .slotsOf(file)
        .filter((slot) => slot.at(-1).at >= at)
        .flat();
      const expected = brute.sum(
        ahead,
        (u) => brute.blockingWeight(file, { uses: held }, u) * x[u.at] * Math.max(y[u.at] - pi[u.at], 0),
      );
      expect(startRun(policy).quote({ at, uses: held }).price).toBeCloseTo(expected, 9);
    },
  ));

test('under optimal, a walk-in pays what it costs the best policy', () =>
  forAll(
    fc
      .constantFrom('server', 'pools')
      .chain((shape) =>
        fc.tuple(
          problems({ shapeNames: [shape], families: ['free'], most: 5 }),
          uses({ ...shapes[shape], ahead: true }, 0.5),
        ),
      ),
    async ([file, held]) => {
      const { price: posted } = startRun(await policyOf(file, 'optimal')).quote({ uses: held });
      expect(posted).toBeCloseTo(
        brute.optimal(file) - brute.optimal(file, brute.slotsOf(file), [{ id: 'w', uses: held }]),
        7,
      );
    },
  ));

test.each(['adaptive', 'threshold', 'bid-price'])('%s prices a copy of an agent as it does the agent', async (name) => {
  const file = rentals({ agents: 80, capacity: 3, length: 12, lead: 5 });
  const run = startRun(await policyOf(file, name));
  for (const { id, at, uses: held } of file.agents) {
    expect(run.quote({ at: at + 0.5, uses: held }).price).toBeCloseTo(run.quote({ agent: id }).price, 9);
  }
});

test('a date with no time is priced at noon, and leaves the day open', async () => {
  const stay = [{ resource: 'room', from: '2026-05-01', to: '2026-05-02' }];
  const agents = ['06', '18'].map((hour) => ({
    id: hour,
    at: `2026-01-01T${hour}:00`,
    values: [{ value: 10, probability: 0.5 }],
    uses: stay,
  }));
  const run = startRun(await policyOf({ version: 1, resources: { room: 1 }, agents }, 'threshold'));
  expect(['2026-01-01T00:00', '2026-01-01', '2026-01-02'].map((at) => run.quote({ at, uses: stay }).price)).toEqual([
    7.5, 5, 0,
  ]);
  run.decide({ id: 'w', at: '2026-01-01', uses: stay, value: 1 });
  expect(run.decide({ agent: '06', value: 1 }).price).toBe(5);
  expect(() => run.quote({ at: '2025-12-31', uses: stay })).toThrow('order of arrival');
  expect(() => run.quote({ at: 3, uses: stay })).toThrow('one kind');
});

test('a zoned policy refuses a use with no zone, a mistyped year is an error, and a far request is marked', async () => {
  const stay = (day, zone = '+11:00') => [
    { resource: 'room', from: `2026-05-${day}T10:00${zone}`, to: `2026-05-${day}T13:00${zone}` },
  ];
  const file = {
    version: 1,
    resources: { room: 1 },
    agents: [{ id: 'a', values: [{ value: 8, probability: 0.5 }], uses: stay(10) }],
  };
  const run = startRun(loadPolicy(savePolicy(await policyOf(file, 'threshold'))));
  expect(() => run.quote({ uses: stay(10, '') })).toThrow('has none');
  expect(() => run.decide({ id: 'w', at: '2062-01-01', uses: stay(10), value: 1 })).toThrow('after the whole forecast');
  expect(run.quote({ at: '2026-01-01', uses: stay(10) })).toEqual({
    id: '',
    price: 4,
    reason: 'quoted',
    tau: 0,
    pi: 4,
  });
  expect(run.quote({ uses: stay(20) })).toMatchObject({ price: 0, outsideForecast: true });
});

test('what cannot be trusted is refused', async () => {
  const policy = await policyOf(rentals({ agents: 4 }), 'threshold');
  const text = savePolicy(policy);
  expect(() => loadPolicy(text.replace('"unit":1', '"unit":2'))).toThrow('changed or damaged');
  expect(() => loadPolicy(text.replace('"version":1', '"version":4'))).toThrow('newer release');
  expect(() => loadPolicy(rentals({ agents: 4 }))).toThrow('not a policy file');
  expect(savePolicy(loadPolicy(JSON.stringify(JSON.parse(text), null, 2)))).toBe(text);
  const custom = await createPolicy(policy.pricing, () => 1);
  expect(() => savePolicy(custom)).toThrow('cannot be saved');
  expect(() => startRun(custom, startRun(policy).snapshot())).toThrow('another policy');

  const sale = (id) => ({
    request: { id, uses: [{ resource: 'unit' }], value: 1 },
    answer: { id, accepted: true, price: 0, reason: 'accepted' },
  });
  expect(() => startRun(policy, { ...startRun(policy).snapshot(), decisions: [sale('a'), sale('b')] })).toThrow(
    /decision 2.*does not fit/,
  );
  const limited = await policyOf({ ...rentals({ agents: 4 }), matroid: { type: 'uniform', rank: 1 } }, 'threshold');
  expect(() => startRun(limited).decide(sale('a').request)).toThrow('stands for');
});
