import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../test/support/brute';
import { hasMatching } from '../../../test/support/brute-upgrades';
import { stretch } from '../../../test/support/businesses';
import { forAll, int, listOf } from '../../../test/support/generators';
import { createPolicy, evaluate, loadPolicy, parseProblem, price, savePolicy, startRun } from '../src';

const policyOf = async (file, rule) =>
  createPolicy(await price(parseProblem({ version: 1, agents: [], ...file })), rule);

/** Any upgrades without a circle among up to six resources, which are listed in any order. */
const houses = int(1, 6).chain((size) =>
  fc
    .tuple(
      listOf(size, fc.tuple(int(0, 2), listOf(size, int(0, 2)))),
      fc.shuffledSubarray(range(size), { minLength: size }),
    )
    .map(([drawn, order]) =>
      Object.fromEntries(
        order.map((r) => {
          const [capacity, links] = drawn[r];
          return [
            `t${r}`,
            { capacity, upgradesTo: links.flatMap((link, s) => (s > r && link === 2 ? [`t${s}`] : [])) },
          ];
        }),
      ),
    ),
);
const requestsOf = (resources) =>
  fc.array(
    fc
      .tuple(fc.subarray(Object.keys(resources), { minLength: 1 }), int(1, 2), listOf(2, stretch), listOf(2, int(1, 2)))
      .map(([names, most, times, units]) =>
        names.slice(-most).map((resource, i) => ({ resource, ...times[i], units: units[i] })),
      ),
    { maxLength: 12, size: 'max' },
  );
const cases = houses.chain((resources) => fc.tuple(fc.constant(resources), requestsOf(resources)));

test('a request fits exactly when every moment has a matching, and the units left are the most that fit', () =>
  forAll(cases, stretch, int(0, 3), async ([drawn, requests], times, capacity) => {
    const run = startRun(loadPolicy(savePolicy(await policyOf({ resources: drawn }, 'first-come'))));
    const [changed] = Object.keys(drawn);
    run.setCapacity({ resource: changed, ...times, capacity });
    const resources = { ...drawn, [changed]: { ...drawn[changed], calendar: [{ ...times, capacity }] } };
    const sold = [];
    const fits = (uses) => range(16).every((time) => hasMatching({ resources }, [...sold, ...uses], time));
    for (const [i, uses] of requests.entries()) {
      const { resource, from, to } = uses[0];
      const left = run.unitsLeft({ resource, from, to });
      expect([left, left + 1].map((units) => fits([{ resource, from, to, units }]))).toEqual([true, false]);
      const { accepted } = run.decide({ id: `r${i}`, uses, value: 1 });
      expect(accepted).toBe(fits(uses));
      if (accepted) sold.push(...uses);
    }
  }));

test('a rule of your own sees the uses as they were written', () =>
  forAll(cases, async ([given, requests]) => {
    const resources = Object.fromEntries(Object.entries(given).map(([name, spec]) => [name, { ...spec, capacity: 9 }]));
    let seen = [];
    const run = startRun(
      await policyOf({ resources }, ({ uses }) => {
        seen = uses.map(({ free: _, units = 1, ...use }) => ({ ...use, units }));
        return 0;
      }),
    );
    for (const uses of requests) {
      run.quote({ uses });
      expect(new Set(seen)).toEqual(new Set(uses));
    }
  }));

const rooms = { standard: { capacity: 1, upgradesTo: ['suite'] }, suite: 1 };
const guest = (id, resource, value, probability = 1) => ({
  id,
  values: [{ value, probability }],
  uses: [{ resource }],
});

test('an upgrade costs what the better room may still earn', async () => {
  const agents = [guest('a', 'standard', 50), guest('b', 'standard', 50), guest('c', 'suite', 400, 0.5)];
  const run = startRun(await policyOf({ resources: rooms, agents }, 'optimal'));
  expect(run.decide({ agent: 'a', value: 60 }).accepted).toBe(true);
  expect(run.quote({ agent: 'b' }).price).toBe(200);
});

test('a policy file has the written resources, in version 3, and an overbooked suite keeps the room below it', async () => {
  const held = ['h1', 'h2'].map((id) => ({ id, uses: [{ resource: 'suite', from: 0, to: 1 }] }));
  const text = savePolicy(await policyOf({ resources: rooms, held }));
  expect(JSON.parse(text)).toMatchObject({ version: 3, problem: { resources: rooms, held } });
  const run = startRun(loadPolicy(text));
  expect(['standard', 'suite'].map((resource) => run.unitsLeft({ resource, from: 0, to: 1 }))).toEqual([0, -1]);
});

test('a truth with other upgrades is refused', async () => {
  const file = { version: 1, resources: rooms, agents: [guest('a', 'suite', 1)] };
  const truth = parseProblem({ ...file, resources: { standard: 1, suite: 1 } });
  await expect(evaluate(await price(parseProblem(file)), { truth })).rejects.toThrow(/truth.*the same/);
});

const to = (...upgradesTo) => ({ capacity: 1, upgradesTo });
const star = (size) => ({ top: 1, ...Object.fromEntries(range(size).map((i) => [`t${i}`, to('top')])) });
const chain = (size) => Object.fromEntries(range(size).map((i) => [`t${i}`, i + 1 < size ? to(`t${i + 1}`) : 1]));
test.each([
  [{ a: to('b'), b: to('c'), c: to('b') }, /resources\["c"\]\.upgradesTo: .*circle, from "b" to "c" to "b"/],
  [{ a: to('a') }, /circle, from "a" to "a"/],
  [{ a: to('siute'), suite: 1 }, /resources\["a"\]\.upgradesTo: there is no resource "siute"/],
  [{ a: { capacity: 1, upgradesTo: 'b' }, b: 1 }, /a list of resources/],
  [{ a: { capacity: 2 ** 31 - 1, upgradesTo: ['b'] }, b: 1 }, /together have more than/],
  [star(9), /more than 256 pools/],
  [chain(20_000), /more than 256 pools/],
])('bad upgrades are refused with their cause: %#', (resources, message) => {
  expect(() => parseProblem({ version: 1, resources, agents: [] })).toThrow(message);
});

test('the limit is met, and a pool is no resource that a request can name', () => {
  for (const resources of [star(8), chain(256)]) parseProblem({ version: 1, resources, agents: [] });
  const agents = [guest('a', 't0 + t1 + top', 1)];
  expect(() => parseProblem({ version: 1, resources: star(2), agents })).toThrow(/there is no resource/);
});
