import { Pacer } from '@prophet/lp/internal/work';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { atMost, sum, turnsOf } from '../../../test/support/brute';
import * as brute from '../../../test/support/brute-bookings';
import { businesses } from '../../../test/support/businesses';
import { forAll, int } from '../../../test/support/generators';
import { erratic, seeded } from '../../../test/support/rentals';
import {
  bestInHindsight,
  createPolicy,
  drawArrivals,
  drawCancellations,
  evaluate,
  explainPi,
  guard,
  loadPolicy,
  parseProblem,
  policyNames,
  price,
  savePolicy,
  startRun,
} from '../src';
import { drawRun } from '../src/game/draws';
import { gameOf } from '../src/game/selection';

const exactly = async (pricing, ...policies) =>
  Object.values(await evaluate(pricing, { exact: true, policies })).map(({ mean }) => mean);
const close = (a, b, { upperBound }) => expect(Math.abs(a - b)).toBeLessThanOrEqual(1e-9 * upperBound + 1e-12);

/** Takes a live run along one path, and holds each answer to what fits. */
function follow(file, policy, { held, arrivals }) {
  const run = startRun(policy);
  let bookings = held;
  const cancelUntil = (time) => {
    const gone = bookings.filter(({ leaves }) => leaves <= time).sort((a, b) => a.leaves - b.leaves);
    for (const { booking, leaves } of gone) run.cancel(booking.id, leaves);
    bookings = bookings.filter((one) => !gone.includes(one));
  };
  for (const arrival of arrivals) {
    cancelUntil(arrival.agent.at);
    const { accepted, reason } = run.decide({ agent: arrival.agent.id, value: arrival.value });
    if (
      ['sold-out', 'conflict', 'matroid'].includes(reason) ===
      brute.fits(
        file,
        bookings.map(({ booking }) => booking),
        arrival.agent,
      )
    )
      throw new Error(`${arrival.agent.id}: ${reason}`);
    if (accepted) bookings = [...bookings, arrival];
  }
  cancelUntil(99);
  return run.welfare;
}

describe('with units, calendars, held bookings and cancellations', () => {
  test('Propositions 1 and 2 hold for every source of the plan, and the bound is above the prophet', () =>
    forAll(businesses(), fc.constantFrom('relaxation', 'relaxation', 'prophet'), async (file, plan) => {
      const pricing = await price(parseProblem(file), { plan });
      const { floor, restrictedProphet, planValue, load, d2, upperBound } = pricing.certificate;
      const [earned] = await exactly(pricing, 'threshold');
      expect(atMost(floor, earned, upperBound)).toBe(true);
      expect(atMost(planValue / (load + 1), restrictedProphet, upperBound)).toBe(true);
      expect(atMost(brute.prophet(file), upperBound, upperBound)).toBe(true);
      if (d2) expect(atMost(load, d2.upper)).toBe(true);
    }));

  test('π and the load are their definitions', () =>
    forAll(businesses(), async (file) => {
      const pricing = await price(parseProblem(file));
      const { x, y, pi, certificate } = pricing;
      const [{ agents }, turns] = [file, turnsOf(file)];
      const b = (t, u) => (turns[t] < turns[u] && x[u] > 0 ? brute.blockingWeight(file, agents[t], agents[u]) : 0);
      pi.forEach((found, t) => {
        close(
          found,
          sum(x, (mass, u) => b(t, u) * mass * Math.max(brute.stay(agents[u]) * y[u] - pi[u], 0)),
          certificate,
        );
        close(
          found,
          sum(explainPi(pricing, agents[t].id), ({ amount }) => amount),
          certificate,
        );
      });
      expect(certificate.load).toBeCloseTo(Math.max(0, ...x.map((_, u) => sum(x, (mass, t) => b(t, u) * mass))), 9);
      close(
        certificate.planValue,
        sum(x, (mass, t) => mass * brute.stay(agents[t]) * y[t]),
        certificate,
      );
    }));

  test('optimal and prophet agree with brute force', () =>
    forAll(businesses(), async (file) => {
      const pricing = await price(parseProblem(file));
      const [optimal, prophet] = await exactly(pricing, 'optimal', 'prophet');
      close(optimal, brute.optimal(file), pricing.certificate);
      close(prophet, brute.prophet(file), pricing.certificate);
    }));

  test('the guard keeps its floor under hostile advice', () =>
    forAll(businesses(), int(0, 999), async (file, seed) => {
      const pricing = await price(parseProblem(file));
      const rules = [() => 0, () => null, erratic(seed)];
      const policies = await Promise.all(
        rules.map(async (rule, i) => guard(await createPolicy(pricing, rule, { name: `${i}` }))),
      );
      for (const earned of await exactly(pricing, ...policies))
        expect(atMost(pricing.certificate.guardedFloor, earned, pricing.certificate.upperBound)).toBe(true);
    }));

  test('every policy, from its file, sells only what fits, and earns what exact evaluation says', () =>
    forAll(businesses({ most: 4 }), fc.constantFrom(...policyNames), async (file, name) => {
      const pricing = await price(parseProblem(file));
      const policy = await createPolicy(pricing, name);
      const stored = loadPolicy(savePolicy(policy));
      const [earned] = await exactly(pricing, policy);
      close(
        earned,
        sum(brute.paths(file), (path) => path.probability * follow(file, stored, path)),
        pricing.certificate,
      );
      expect(atMost(policy.floor ?? 0, earned, pricing.certificate.upperBound)).toBe(true);
    }));

  test('a simulated horizon is that of a live run, and its prophet that of the solver', () =>
    forAll(businesses(), int(0, 99), async (file, seed) => {
      const pricing = await price(parseProblem(file));
      const { problem } = pricing;
      const [arrivals, cancellations] = [drawArrivals(problem, seed), drawCancellations(problem, seed)];
      const fate = (booking) => ({
        booking,
        leaves: cancellations.find(({ id }) => id === booking.id)?.at ?? Infinity,
      });
      const agentOf = (id) => file.agents.find((agent) => agent.id === id);
      const path = {
        held: file.held.map(fate),
        arrivals: arrivals.map(({ agent, value }) => ({ ...fate(agentOf(agent)), agent: agentOf(agent), value })),
      };
      const policy = await createPolicy(pricing, 'threshold');
      const { threshold, prophet } = await evaluate(pricing, { policies: [policy, 'prophet'], runs: 2, seed });
      const best = await bestInHindsight(problem, arrivals, { cancelled: cancellations.map(({ id }) => id) });
      const solved = await gameOf(problem.model).hindsight(drawRun(gameOf(problem.model), seed, 0), new Pacer());
      const scale = { upperBound: sum(arrivals, ({ value }) => value) };
      close(threshold.samples[0], follow(file, policy, path), scale);
      for (const welfare of [best.welfare, solved]) close(prophet.samples[0], welfare, scale);
    }));
});

/** A hotel of 12 rooms with groups, cancellations, a closed wing and some guests on the books. */
function hotel(agents) {
  const random = seeded(5);
  const stay = (from, units) => [{ resource: 'room', from, to: from + 1 + Math.floor(8 * random()), units }];
  return {
    version: 1,
    resources: { room: { capacity: 12, calendar: [{ from: 30, to: 40, capacity: 5 }] } },
    held: Array.from({ length: 10 }, (_, i) => ({
      id: `h${i}`,
      uses: stay(10 + i, 2),
      cancels: [{ at: 5, probability: 0.3 }],
    })),
    agents: Array.from({ length: agents }, (_, t) => {
      const [at, units] = [t / 10, random() < 0.2 ? 3 : 1];
      const uses = stay(Math.ceil(at) + 2 + Math.floor(10 * random()), units);
      const value = units * (uses[0].to - uses[0].from) * (1 + 9 * random() ** 2);
      return {
        id: `a${t}`,
        at,
        uses,
        values: [{ value, probability: 0.7 }],
        cancels: [{ at: at + 1, probability: 0.4 * random() }],
      };
    }),
  };
}

test('on a hotel, adaptive prices beat the others, and the guard keeps them', async () => {
  const pricing = await price(parseProblem(hotel(600)));
  const results = await evaluate(pricing, { runs: 100, policies: ['guarded', 'threshold', 'first-come'] });
  for (const other of [results.threshold, results['first-come']])
    expect(results.guarded.mean - 3 * results.guarded.stdErr).toBeGreaterThan(other.mean + 3 * other.stdErr);
  expect(results.threshold.mean - 3 * results.threshold.stdErr).toBeGreaterThan(results.threshold.floor);
});

test('both solvers find the same bound with units', async () => {
  const problem = parseProblem(hotel(16_000));
  const [near, exact] = [(await price(problem)).certificate, (await price(problem, { gap: 0 })).certificate];
  expect(exact.upperBound).toBeLessThanOrEqual(near.upperBound);
  expect(near.upperBound).toBeLessThan(1.001 * exact.upperBound);
  expect(near.planValue).toBeLessThan(exact.planValue);
  expect(near.planValue).toBeGreaterThan(0.999 * exact.planValue);
});

const base = { id: 'a', at: 1, values: [{ value: 1, probability: 1 }], uses: [{ resource: 'r', from: 4, to: 6 }] };
const cancelling = (at, probability = 0.5) => ({ ...base, cancels: [{ at, probability }] });
test.each([
  [{ agents: [cancelling(5)] }, /"a"\)\.cancels\[0\]: 5 is after the booking starts/],
  [{ agents: [cancelling(1)] }, /cancels\[0\]: 1 is not after/],
  [{ agents: [{ ...cancelling(2), at: undefined }] }, /needs its own "at"/],
  [{ agents: [{ ...base, cancels: [2, 3].map((at) => ({ at, probability: 0.6 })) }] }, /cancels: .* sum to 1.2/],
  [{ agents: [{ ...base, uses: [{ resource: 'r', units: 1.5 }] }] }, /uses\[0\]\.units: expected a whole number/],
  [
    { resources: { r: { capacity: 2, calendar: [{ from: 3, to: 1, capacity: 0 }] } } },
    /calendar\[0\]: it runs from 3 to 1/,
  ],
  [
    { resources: { r: { capacity: 2, calendar: [{ capacity: -1 }] } } },
    /resources\.r\.calendar\[0\]\.capacity: expected/,
  ],
  [{ resources: { r: { capacity: 2, calender: [] } } }, /resources\.r: unknown key "calender"/],
  [{ held: [{ id: 'a', uses: [] }] }, /held\[0\] \("a"\): .* same id/],
  [
    { agents: [cancelling(2)], matroid: { type: 'uniform', rank: 0 } },
    /no proof covers a matroid together with "cancels"/,
  ],
  [
    { agents: [cancelling(3), ...[2, 3].map((at) => ({ id: `s${at}`, at, slot: 's', values: [] }))] },
    /"s2".*between the agents of her slot/,
  ],
])('refuses %j', (part, message) =>
  expect(() => parseProblem({ version: 1, resources: { r: 2 }, agents: [base], ...part })).toThrow(message),
);
