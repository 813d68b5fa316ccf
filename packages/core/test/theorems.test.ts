import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, problems, residuals } from '../../../test/support/generators';
import { createPolicy, evaluate, parseProblem, price, startRun } from '../src';
import { emptyResidual } from '../src/pricing/price';

const { atMost, sum } = brute;

async function solve(file, residual = undefined) {
  const pricing = await price(parseProblem(file), { residual });
  const { threshold } = await evaluate(pricing, { exact: true, policies: ['threshold'] });
  return { pricing, policy: await createPolicy(pricing, 'threshold'), earned: threshold.mean, ...pricing.certificate };
}

function residualOf(pricing, accepted) {
  const residual = emptyResidual(pricing).fork();
  for (const t of accepted) residual.add(t);
  return residual.value();
}

/** Plays one path, and measures the sides of Lemmas 1 and 2. */
function follow(file, { pricing, policy }, arrivals) {
  const run = startRun(policy);
  // τ is asked of a twin without the graph, since the lemmas need it for blocked agents too.
  const twin = emptyResidual(pricing)?.fork();
  const tau = (t) => {
    if (!brute.independent(file.matroid, [...run.accepted, file.agents[t].id])) return Infinity;
    return twin ? twin.loss(t) / 2 : 0;
  };
  let [bound, surplus] = [0, 0];
  for (const slot of brute.slotsOf(file)) {
    for (const t of slot.map((agent) => file.agents.indexOf(agent))) {
      bound += pricing.x[t] * Math.max(pricing.y[t] - tau(t) - pricing.pi[t], 0);
    }
    const arrival = arrivals.find(({ agent }) => slot.includes(agent));
    const decision = arrival && run.decide({ agent: arrival.agent.id, value: arrival.value });
    if (!decision?.accepted) continue;
    surplus += arrival.value - decision.tau;
    twin?.add(file.agents.indexOf(arrival.agent));
  }
  return { bound, surplus, residual: twin?.value() ?? pricing.certificate.restrictedProphet };
}

describe('the paper, by exact evaluation', () => {
  test('Proposition 1: the algorithm earns 1/(d1+1) of the restricted prophet', () =>
    forAll(problems(), residuals, async (file, residual) => {
      const { earned, restrictedProphet, d1, floor, upperBound } = await solve(file, residual);
      expect(d1).toBe(
        brute.independent(
          file.matroid,
          file.agents.map((agent) => agent.id),
        )
          ? 0
          : 1,
      );
      expect(floor).toBe(restrictedProphet / (d1 + 1));
      expect(atMost(floor, earned, upperBound)).toBe(true);
    }));

  test('Proposition 2: the restricted prophet earns 1/(load+1) of the plan, and load ≤ d2', () =>
    forAll(problems(), async (file) => {
      const { restrictedProphet, planValue, load, d2 } = await solve(file);
      expect(atMost(planValue / (load + 1), restrictedProphet, planValue)).toBe(true);
      if (!d2) return;
      expect(d2).toEqual({ lower: brute.d2(file), upper: brute.d2(file) });
      expect(atMost(load, d2.upper)).toBe(true);
    }));

  test('Proposition 3: with d resources from arrival, the algorithm earns 1/((d1+1)(d+1)) of the relaxation', () =>
    forAll(problems({ shapeNames: ['none', 'server', 'bundles', 'pool'] }), residuals, async (file, residual) => {
      const { earned, upperBound, d1 } = await solve(file, residual);
      const d = brute.best(file.agents, (agent) => agent.uses.length);
      expect(atMost(upperBound / ((d1 + 1) * (d + 1)), earned, upperBound)).toBe(true);
    }));

  test('Proposition 5: the relaxation bounds the prophet, and its plan attains it', () =>
    forAll(problems(), async (file) => {
      const { upperBound, planValue } = await solve(file);
      expect(atMost(brute.prophet(file), upperBound, upperBound)).toBe(true);
      expect(atMost(upperBound, planValue, 10 * upperBound)).toBe(true);
    }));

  test('Theorem 1: the algorithm earns 1/((d1+1)(d2+1)) of the prophet', () =>
    forAll(problems(), residuals, async (file, residual) => {
      const { earned, d1, d2, load, upperBound } = await solve(file, residual);
      expect(atMost(brute.prophet(file) / ((d1 + 1) * ((d2 ? brute.d2(file) : load) + 1)), earned, upperBound)).toBe(
        true,
      );
    }));

  test('Lemma 1 holds on every path, and Lemma 2 in expectation', () =>
    forAll(problems({ most: 5 }), residuals, async (file, residual) => {
      const solved = await solve(file, residual);
      const paths = brute
        .paths(file)
        .map(({ arrivals, probability }) => ({ probability, ...follow(file, solved, arrivals) }));
      for (const path of paths)
        expect(atMost(path.residual / (solved.d1 + 1), path.bound, solved.upperBound)).toBe(true);
      const mean = (side) => sum(paths, (path) => path.probability * path[side]);
      expect(atMost(mean('bound'), mean('surplus'), solved.upperBound)).toBe(true);
    }));

  test('the residual starts at R(∅), decreases, and is submodular', () =>
    forAll(problems({ most: 5 }), residuals, async (file, residual) => {
      const { pricing, d1, restrictedProphet, upperBound } = await solve(file, residual);
      fc.pre(d1 === 1);
      const sets = brute.subsets(brute.range(file.agents.length)).filter((set) =>
        brute.independent(
          file.matroid,
          set.map((t) => `a${t}`),
        ),
      );
      const R = new Map(sets.map((set) => [`${set}`, residualOf(pricing, set)]));
      expect(Math.abs(R.get('') - restrictedProphet)).toBeLessThanOrEqual(1e-9 * upperBound);
      for (const set of sets) {
        const without = (...gone) => R.get(`${set.filter((t) => !gone.includes(t))}`);
        for (const a of set) {
          expect(atMost(without(), without(a), upperBound)).toBe(true);
          for (const b of set)
            if (a < b) expect(atMost(without() + without(a, b), without(a) + without(b), upperBound)).toBe(true);
        }
      }
    }));
});

describe('the formulas, against brute force', () => {
  test('π is equation (5), and the load is its definition', () =>
    forAll(problems(), async (file) => {
      const { pricing, load, upperBound } = await solve(file);
      const { x, y, pi } = pricing;
      const turns = brute.turnsOf(file);
      const b = (t, u) => (turns[t] < turns[u] ? brute.blockingWeight(file, file.agents[t], file.agents[u]) : 0);
      pi.forEach((found, t) => {
        const expected = sum(x, (mass, u) => b(t, u) * mass * Math.max(y[u] - pi[u], 0));
        expect(Math.abs(found - expected)).toBeLessThanOrEqual(1e-12 * upperBound);
      });
      expect(load).toBeCloseTo(
        Math.max(0, ...x.map((mass, u) => (mass > 0 ? sum(x, (other, t) => b(t, u) * other) : 0))),
        12,
      );
    }));

  test('each residual is its definition, with S disjoint from Y', () =>
    forAll(problems({ most: 5 }), residuals, async (file, residual) => {
      const { pricing, d1, upperBound } = await solve(file, residual);
      fc.pre(d1 === 1);
      const { x, y, pi } = pricing;
      const w = y.map((mean, t) => Math.max(mean - pi[t], 0));
      const rank = (set) =>
        brute.rank(
          file.matroid,
          set.map((t) => `a${t}`),
        );
      const all = brute.range(x.length);
      for (const Y of brute.subsets(all).filter((set) => rank(set) === set.length)) {
        const outside = (set) => set.filter((t) => !Y.includes(t));
        const heaviest = (set) =>
          brute.best(brute.subsets(outside(set)), (S) =>
            rank([...S, ...Y]) === S.length + Y.length ? sum(S, (t) => w[t]) : 0,
          );
        const massOf = (set) =>
          -brute.best(
            brute.subsets(set),
            (S) => Y.length - rank([...S, ...Y]) - sum(set, (t) => (S.includes(t) ? 0 : x[t])),
          );
        const order = outside(all).sort((a, b) => w[b] - w[a]);
        const expected =
          residual === 'decomposition'
            ? sum(pricing.detail.mixture, ({ probability, set }) => probability * heaviest(set))
            : sum(order, (t, i) => (w[t] - (w[order[i + 1]] ?? 0)) * massOf(order.slice(0, i + 1)));
        // The stored mixture's probabilities are rounded, and the reference multiplies that by the weights.
        expect(Math.abs(residualOf(pricing, Y) - expected)).toBeLessThanOrEqual(1e-9 * upperBound + 1e-15 * sum(w));
      }
    }));
});

describe('the tight cases', () => {
  const pair = (value, probability, constraint) => ({
    version: 1,
    resources: { server: 1 },
    agents: [
      {
        id: 'sure',
        values: [{ value: 1, probability: 1 }],
        uses: constraint === 'graph' ? [{ resource: 'server' }] : [],
      },
      { id: 'rare', values: [{ value, probability }], uses: constraint === 'graph' ? [{ resource: 'server' }] : [] },
    ],
    matroid: constraint === 'matroid' ? { type: 'uniform', rank: 1 } : { type: 'free' },
  });

  test.each(['decomposition', 'fractional'])(
    'two agents break footnote 4, and not the %s residual',
    async (residual) => {
      const { policy, earned, restrictedProphet, floor } = await solve(pair(190, 0.01, 'matroid'), residual);
      expect(restrictedProphet).toBeCloseTo(2.89, 12);
      // Were the prophet allowed to take "sure" again, τ would be 0.95, and the policy would earn 1 < 1.445.
      expect(startRun(policy).quote({ agent: 'sure' }).tau).toBeCloseTo(1.445, 12);
      expect(floor).toBeCloseTo(1.445, 12);
      expect(earned).toBeCloseTo(1.9, 12);
    },
  );

  test.each(['matroid', 'graph'])('the ratio approaches 1/2 on a %s', async (constraint) => {
    for (const epsilon of [0.1, 1e-3, 1e-6]) {
      const file = pair(1 / epsilon, epsilon, constraint);
      const { earned } = await solve(file);
      expect(earned / brute.prophet(file)).toBeCloseTo(1 / (2 - epsilon), 9);
    }
  });

  test.each(['decomposition', 'fractional'])(
    'a probability of 1e-20 still counts in the %s residual',
    async (residual) => {
      const { earned, floor } = await solve(pair(5e20, 1e-20, 'matroid'), residual);
      expect(floor).toBeCloseTo(3, 9);
      expect(earned).toBeCloseTo(5, 9);
    },
  );

  test('the generator reaches cases where Proposition 1 is tight', async () => {
    let tight = 0;
    for (const file of fc.sample(problems(), 300)) {
      const { earned, floor, d1 } = await solve(file);
      if (d1 === 1 && floor > 0 && earned < 1.25 * floor) tight++;
    }
    expect(tight).toBeGreaterThan(0);
  });
});
