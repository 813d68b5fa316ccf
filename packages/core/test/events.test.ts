import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as brute from '../../../test/support/brute-bookings';
import { businesses, stretch } from '../../../test/support/businesses';
import { forAll, int } from '../../../test/support/generators';
import { rentals } from '../../../test/support/rentals';
import { createPolicy, loadPolicy, parseProblem, policyNames, price, savePolicy, startRun } from '../src';

const policyOf = async (file, name) => createPolicy(await price(parseProblem(file)), name);
const KINDS = ['decide', 'decide', 'record', 'cancel', 'change', 'capacity'];
const events = fc.array(
  fc.record({ kind: fc.constantFrom(...KINDS), times: stretch, number: int(0, 3), which: int(0, 9) }),
  { maxLength: 10, size: 'max' },
);

test('any events leave what brute force leaves, take effect once, and resume from a snapshot', () =>
  forAll(businesses({ most: 4 }), fc.constantFrom(...policyNames), events, async (drawn, name, steps) => {
    const file = { ...drawn, matroid: undefined, resources: { r: 1, ...drawn.resources } };
    const policy = await policyOf(file, name);
    const [run, curious] = [startRun(policy), startRun(policy)];
    const world = structuredClone({ resources: file.resources });
    const bookings = new Map(file.held.map((booking) => [booking.id, booking]));
    function send(action) {
      curious.quote({ at: 8, uses: [{ resource: 'r', from: 8, to: 9 }] });
      const answer = action(run);
      expect([action(run), action(curious)]).toEqual([answer, answer]);
      return answer;
    }
    steps.forEach(({ kind, times, number, which }, i) => {
      const [id, old] = [`e${i}`, [...bookings.keys()][which % bookings.size]];
      const request = {
        at: Math.floor(i / 3) - 1,
        uses: [{ resource: 'r', ...times, units: Math.max(number, 1) }],
        value: 1 + which,
      };
      const fits = (without) =>
        brute.fits(
          world,
          [...bookings.values()].filter((booking) => booking !== without),
          request,
        );
      if (kind === 'capacity') {
        const spec = world.resources.r;
        world.resources.r = {
          ...spec,
          capacity: spec.capacity ?? spec,
          calendar: [...(spec.calendar ?? []), { ...times, capacity: number }],
        };
        const { overbooked } = send((each) => each.setCapacity({ resource: 'r', ...times, capacity: number }));
        expect(!overbooked).toBe(
          brute.fits(world, [...bookings.values()], { uses: [{ resource: 'r', ...times, units: 0 }] }),
        );
      } else if (kind === 'record') {
        expect(!send((each) => each.record({ id, ...request })).overbooked).toBe(fits());
        bookings.set(id, request);
      } else if (kind === 'decide') {
        const { accepted, reason } = send((each) => each.decide({ id, ...request }));
        expect(reason !== 'sold-out').toBe(fits());
        if (accepted) bookings.set(id, request);
      } else if (kind === 'change' && old) {
        const { accepted, reason } = send((each) => each.change(old, { ...request, value: request.value + i / 100 }));
        expect(reason !== 'sold-out').toBe(fits(bookings.get(old)));
        if (accepted) bookings.set(old, { ...request, value: request.value + i / 100 });
      } else if (old) {
        send((each) => each.cancel(old));
        bookings.delete(old);
      }
    });
    const own = [...bookings].filter(([id]) => id.startsWith('e'));
    expect([run.accepted, run.welfare]).toEqual([
      own.map(([id]) => id),
      expect.closeTo(
        own.reduce((total, [, { value }]) => total + value, 0),
        9,
      ),
    ]);
    const resumed = startRun(loadPolicy(savePolicy(policy)), JSON.parse(JSON.stringify(run.snapshot())));
    const last = { agent: file.agents.at(-1).id };
    const probe = (each) => [
      each.quote({ uses: [{ resource: 'r', from: 5, to: 7 }] }),
      each.accepted,
      file.agents.at(-1).at >= 2 && each.quote(last),
    ];
    expect(probe(resumed)).toEqual(probe(run));
  }));

describe.each([
  ['guarded', 6],
  ['adaptive', 1],
  ['optimal', 3],
])('under %s with %i units', (name, capacity) => {
  const stay = (from, to, units = 1) => [{ resource: 'unit', from, to, units }];
  const file = rentals({ agents: name === 'optimal' ? 14 : 60, capacity, length: 5 * capacity });
  const priceOf = (run) => run.quote({ at: 0, uses: stay(4, 9) }).price ?? Infinity;

  test('later prices move with what is left, and come back', async () => {
    const run = startRun(await policyOf(file, name));
    const opening = priceOf(run);
    run.record({ id: 'x', uses: stay(4, 9, Math.ceil(capacity / 2)) });
    expect(priceOf(run)).toBeGreaterThan(opening);
    run.change('x', { uses: stay(200, 201) });
    expect(priceOf(run)).toBeCloseTo(opening, 9);
    run.cancel('x');
    run.setCapacity({ resource: 'unit', capacity: capacity - 1 });
    expect(priceOf(run)).toBeGreaterThan(opening);
    run.setCapacity({ resource: 'unit', capacity: capacity + 1 });
    expect(priceOf(run)).toBeLessThan(opening);
    run.setCapacity({ resource: 'unit', capacity: capacity - 1 });
    expect(priceOf(run)).toBeGreaterThan(opening);
  });
});

test('a cancellation gives back its place in the matroid, and its τ', async () => {
  const run = startRun(
    await policyOf({ ...rentals({ agents: 8, capacity: 9 }), matroid: { type: 'uniform', rank: 1 } }, 'threshold'),
  );
  const opening = run.quote({ agent: 'a3' });
  run.decide({ agent: 'a0', value: 99 });
  expect(run.quote({ agent: 'a3' }).reason).toBe('matroid');
  expect(run.cancel('a0')).toEqual({ id: 'a0', cancelled: true });
  expect([run.quote({ agent: 'a3' }), run.accepted, run.welfare]).toEqual([opening, [], 0]);
});

test('a request that may cancel pays for what it blocks, out of the times that it stays', async () => {
  const later = { id: 'b', at: 3, values: [{ value: 8, probability: 0.5 }], uses: [{ resource: 'r', from: 5, to: 6 }] };
  const policy = await policyOf({ version: 1, resources: { r: 1 }, agents: [later] }, 'threshold');
  const priceWith = (at) =>
    startRun(policy).quote({ at: 0, uses: later.uses, cancels: [{ at, probability: 0.5 }] }).price;
  expect([priceWith(3), priceWith(4)]).toEqual([4, 8]);
});

test('a bad event is named, and changes nothing', async () => {
  const uses = [{ resource: 'unit', from: 1, to: 3 }];
  const run = startRun(
    await policyOf({ ...rentals({ agents: 5, capacity: 2 }), held: [{ id: 'h', uses }] }, 'guarded'),
  );
  run.decide({ id: 'low', uses, value: -1 });
  expect(run.snapshot().version).toBe(1);
  run.record({ id: 'gone', uses });
  run.cancel('gone');
  const before = [run.snapshot(), run.quote({ agent: 'a1' })];
  for (const [action, message] of [
    [() => run.cancel('nobody'), 'cancel: no booking has the id "nobody"'],
    [() => run.cancel('low'), 'no booking has the id "low"'],
    [() => run.cancel('h', 4), 'at: 4 is after the booking "h" has ended'],
    [() => run.cancel('h', '2026-01-01'), 'one kind'],
    [() => run.change('gone', { uses }), 'has been cancelled'],
    [() => run.change('h', { uses: [{ resource: 'boat' }] }), 'no resource "boat"'],
    [() => run.record({ id: 'h', uses }), 'id of a booking already'],
    [() => run.decide({ id: 'h', uses, value: 99 }), 'id of a booking already'],
    [() => run.record({ uses }), 'id: '],
    [() => run.setCapacity({ resource: 'unit', from: 3, to: 1, capacity: 1 }), 'runs from 3 to 1'],
    [() => run.setCapacity({ resource: 'unit', capacity: 0.5 }), 'capacity: expected a whole number'],
  ])
    expect(action).toThrow(message);
  expect([run.snapshot(), run.quote({ agent: 'a1' })]).toEqual(before);
  expect(before[0].version).toBe(2);
});
