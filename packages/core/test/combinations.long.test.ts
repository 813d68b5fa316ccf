// Every feature together, measured from outside through live runs.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { atMost, subsets, sum } from '../../../test/support/brute';
import { blockingWeight, fits, stay } from '../../../test/support/brute-bookings';
import { forAll, int } from '../../../test/support/generators';
import { demandAt, isContinuous, measure, priceFor } from '../../../test/support/live-paths';
import { mixtures } from '../../../test/support/mixtures';
import { erratic } from '../../../test/support/rentals';
import {
  createPolicy,
  drawArrivals,
  drawCancellations,
  evaluate,
  guard,
  loadPolicy,
  parseProblem,
  policyNames,
  price,
  savePolicy,
  startRun,
} from '../src';
import { Guard } from '../src/policies/guard';
import { creditBefore } from '../src/policies/guard/accounts';

afterEach(() => vi.restoreAllMocks());

const priced = ({ file, options }) => price(parseProblem(file), options);
const countedBy = ({ options }) => (options.objective === 'revenue' ? 'payments' : 'welfare');
const close = (a, b, scale) => expect(Math.abs(a - b)).toBeLessThanOrEqual(1e-8 * scale + 1e-12);
const expectAtMost = (a, b, scale) => expect(atMost(a, b, scale), `${a} ≤ ${b}`).toBe(true);

/** Advice that gives everything away, refuses everyone, wanders, or does one and then the other. */
const badAdvice = fc.oneof(
  fc.constant(() => 0),
  fc.constant(() => null),
  int(0, 999).map(erratic),
  fc.subarray(['a0', 'a1', 'a2', 'a3', 'a4']).map(
    (served) =>
      ({ id }) =>
        served.includes(id) ? 0 : null,
  ),
);

/** Holds a policy's floor, the bound and `evaluate` to what its live runs earn. */
async function expectTrue(mixture, pricing, policy, live = policy) {
  const { upperBound } = pricing.certificate;
  const measured = measure(mixture, () => startRun(live));
  const earned = measured[countedBy(mixture)];
  expectAtMost(policy.floor ?? 0, earned, upperBound);
  expectAtMost(earned, upperBound, upperBound);

  // Exact evaluation is of the bins of a continuous value, unless only their edges are posted.
  if (countedBy(mixture) === 'payments' || !mixture.file.agents.some(isContinuous)) {
    const [exact] = Object.values(await evaluate(pricing, { exact: true, policies: [policy] }));
    // Only the guard's accounts depend on whether a cancellation has its time.
    const dated =
      policy.rule.type === 'guard' ? measure({ ...mixture, dated: [true] }, () => startRun(live)) : measured;
    close(exact.mean, dated[countedBy(mixture)], upperBound);
    close(exact.payments.mean, dated.payments, upperBound);
  } else {
    const [simulated] = Object.values(await evaluate(pricing, { runs: 2, policies: [policy] }));
    const run = startRun(live);
    const waiting = drawCancellations(pricing.problem, 1);
    const cancelUntil = (time) => {
      for (const { id, at } of waiting.splice(0, waiting.filter(({ at }) => at <= time).length))
        if (run.accepted.includes(id) || mixture.file.held.some((held) => held.id === id)) run.cancel(id, at);
    };
    for (const arrival of drawArrivals(pricing.problem, 1)) {
      cancelUntil(mixture.file.agents.find(({ id }) => id === arrival.agent).at);
      run.decide(arrival);
    }
    cancelUntil(Infinity);
    close(simulated.samples[0], run.welfare, upperBound + run.welfare);
    close(simulated.payments.samples[0], run.payments, upperBound + run.welfare);
  }
}

test('every policy, from its file, keeps its floor, stays under the bound, and earns what evaluate says', () =>
  forAll(mixtures({ most: 4 }), fc.constantFrom(...policyNames), async (mixture, name) => {
    const pricing = await priced(mixture);
    const policy = await createPolicy(pricing, name);
    await expectTrue(mixture, pricing, policy, loadPolicy(savePolicy(policy)));
  }));

test('so does bad advice under the guard', () =>
  forAll(mixtures({ most: 4 }), badAdvice, async (mixture, advice) => {
    const pricing = await priced(mixture);
    await expectTrue(mixture, pricing, guard(await createPolicy(pricing, advice)));
  }));

test("the bound is above what the plan's own shares are worth on the real distributions", () =>
  forAll(mixtures(), async (mixture) => {
    const { x, y, certificate } = await priced(mixture);
    const worth = sum(mixture.file.agents, (agent, t) => {
      if (!isContinuous(agent) || x[t] === 0) return stay(agent) * x[t] * y[t];
      const asked = priceFor(agent, x[t]);
      return stay(agent) * (countedBy(mixture) === 'payments' ? x[t] * asked : demandAt(agent, asked).worth);
    });
    expectAtMost(worth, certificate.upperBound, certificate.upperBound);
  }));

test('the best model moves a resource only if it means "at most so many of these agents"', () =>
  forAll(mixtures(), async ({ file }) => {
    // Nothing moves when anyone may cancel.
    const sure = (bookings) => bookings.map(({ cancels: _, ...booking }) => booking);
    const plain = { ...file, agents: sure(file.agents), held: sure(file.held) };
    const { division } = (await price(parseProblem(plain), { model: 'best' })).certificate;
    for (const resource of [...division.matroid, ...division.graph].filter((name) => name in file.resources)) {
      const alone = { resources: file.resources, held: plain.held };
      const users = plain.agents
        .map(({ id, uses }) => ({ id, uses: uses.filter((use) => use.resource === resource) }))
        .filter(({ uses }) => uses.length > 0);
      const capacity = file.resources[resource].capacity ?? file.resources[resource];
      for (const set of subsets(users))
        expect(set.every((one, i) => fits(alone, [...plain.held, ...set.slice(0, i)], one))).toBe(
          set.length <= capacity,
        );
    }
  }));

describe("the guard's accounts", () => {
  /** Measures a policy, and gives `atEnd` the guard's final bank, and its bank plus credit after each step. */
  function measureAccounts(mixture, policy, atEnd) {
    const started = vi.spyOn(Guard, 'start');
    const watched = new WeakMap();
    function start() {
      const run = startRun(policy);
      const own = started.mock.results.at(-1).value;
      started.mockClear();
      const sums = [];
      // These are called before and after the inventory changes, with the number of slots that have passed.
      for (const method of ['settle', 'update']) {
        const original = own[method].bind(own);
        own[method] = (...given) => {
          original(...given);
          const balance = own.balanceBefore(given.at(-1));
          sums.push({ ...balance, sum: balance.bank + creditBefore(own.situation, 'tight', balance, Infinity) });
        };
      }
      watched.set(run, { own, sums });
      return run;
    }
    return measure(mixture, start, (end) => {
      const { own, sums } = watched.get(end.run);
      atEnd({ ...end, sums, bank: own.balanceBefore(end.offers.length, Infinity).bank });
    });
  }

  test('bank and credit never sum below 0, and the bank is really earned', () =>
    forAll(mixtures(), badAdvice, async (drawn, advice) => {
      const mixture = { ...drawn, dated: [true] };
      const pricing = await priced(mixture);
      const { guardedFloor, upperBound } = pricing.certificate;
      let banked = 0;
      const policy = guard(await createPolicy(pricing, advice));
      const measured = measureAccounts(mixture, policy, ({ probability, bank, sums }) => {
        expectAtMost(0, Math.min(bank, ...sums.map(({ sum: both }) => both)), upperBound);
        banked += probability * bank;
      });
      expectAtMost(guardedFloor + banked, measured[countedBy(mixture)], upperBound);
    }));

  test('the threshold price repays the credit on every path', () =>
    forAll(mixtures(), int(0, 3), async (drawn, careless) => {
      const mixture = { ...drawn, dated: [true] };
      const pricing = await priced(mixture);
      const advice = ({ id, threshold }) => (Number(id.slice(1)) < careless ? 0 : threshold);
      measureAccounts(mixture, guard(await createPolicy(pricing, advice)), ({ bank, sums }) => {
        const sincePaper = sums.filter(({ slot, phase }) => slot >= careless && phase.since === 0);
        for (const { sum: both } of sincePaper) expectAtMost(both, bank, pricing.certificate.upperBound);
      });
    }));

  /** With no matroid, an agent's drift needs only her quote, her distribution and the bookings that stand. */
  function driftOf({ file, options }, { x, y, pi }, { agent, standing, price: asked }) {
    const u = file.agents.indexOf(agent);
    const { chance, worth } = demandAt(agent, asked);
    const gain = stay(agent) * (options.objective === 'revenue' ? chance * (asked ?? 0) : worth) - chance * pi[u];
    const planned = x[u] * Math.max(stay(agent) * y[u] - pi[u], 0);
    const blockers = standing.filter((booking) => !file.held.includes(booking));
    const weight = sum(blockers, ({ id, uses }) => blockingWeight(file, { id, uses }, agent));
    return gain + (planned > 0 ? planned * (weight - 1) : 0);
  }

  test('the drifts, worked out from the quotes, never overdraw the bank on any path, however cancellations are sent', () =>
    forAll(mixtures(), badAdvice, async (drawn, advice) => {
      const mixture = {
        ...drawn,
        file: { ...drawn.file, matroid: undefined },
        options: { ...drawn.options, model: 'written' },
      };
      const pricing = await priced(mixture);
      const { floor, guardedFloor, upperBound } = pricing.certificate;
      measureAccounts(mixture, guard(await createPolicy(pricing, advice)), ({ bank: believed, offers }) => {
        const bank = floor - guardedFloor + sum(offers.flat(), (offer) => driftOf(mixture, pricing, offer));
        expectAtMost(0, bank, upperBound);
        if (mixture.dated.every(Boolean)) close(believed, bank, upperBound);
        else expectAtMost(believed, bank, upperBound);
      });
    }));
});
