import { parseProblem, price } from '@prophet/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { auctions, forAll, int, listOf, problems } from '../../../test/support/generators';
import {
  auctionPolicyNames,
  createAuctionPolicy,
  evaluateAuction,
  parseAuction,
  priceAuction,
  startAuction,
} from '../src';

const { atMost, sum } = brute;
const budgets = fc.constantFrom(undefined, undefined, 1, 2);

async function solve(file, budget = undefined) {
  const pricing = await priceAuction(parseAuction(file), { budget });
  const { threshold } = await evaluateAuction(pricing, { exact: true, policies: ['threshold'] });
  return { pricing, earned: threshold.mean, ...pricing.certificate };
}

test('Propositions 7 and 8 hold, and the bound is true, even for a plan that is cut short', () =>
  forAll(auctions(), budgets, async (file, budget) => {
    const { earned, restrictedProphet, planValue, upperBound, d1, load } = await solve(file, budget);
    expect(atMost(restrictedProphet / (d1 + 1), earned, upperBound)).toBe(true);
    expect(atMost(planValue / (load + 1), restrictedProphet, upperBound)).toBe(true);
    expect(atMost(brute.prophet(file), upperBound, upperBound)).toBe(true);
    if (!budget) expect(upperBound - planValue).toBeLessThanOrEqual(1e-6 * upperBound);
  }));

test('Theorem 2: the algorithm earns 1/((d1+1)(d2+1)) of the prophet', () =>
  forAll(auctions(), async (file) => {
    const { earned, d1, d2, load, upperBound } = await solve(file);
    if (d2) expect([d2.lower, d2.upper, atMost(load, d2.upper)]).toEqual([brute.d2(file), brute.d2(file), true]);
    expect(atMost(brute.prophet(file) / ((d1 + 1) * ((d2?.upper ?? load) + 1)), earned, upperBound)).toBe(true);
  }));

test('Proposition 6: items that hold d resources from arrival have d2 ≤ d', () =>
  forAll(auctions({ shapeNames: ['server', 'bundles'] }), async (file) => {
    const { d2 } = await solve(file);
    expect(d2.upper).toBeLessThanOrEqual(brute.best(brute.elementsOf(file), (item) => item.uses.length));
  }));

test('π is equation (19), and τ is the residual of Section 3 with S disjoint from Y', () =>
  forAll(auctions(), async (file) => {
    const { pricing, d1, upperBound } = await solve(file);
    fc.pre(d1 === 1);
    const { pi, detail } = pricing;
    const [items, turns] = [brute.elementsOf(file), brute.turnsOf(file)];
    const mean = (f) =>
      sum(
        detail.scenarios,
        (s) => s.probability * f(s.items.map((i, k) => ({ i, ...items[i], hat: Math.max(s.values[k] - pi[i], 0) }))),
      );
    items.forEach((item, i) => {
      const blocked = mean((sold) =>
        sum(sold, (other) =>
          turns[other.i] > turns[i] ? brute.blockingWeight(file, item, items[other.i]) * other.hat : 0,
        ),
      );
      expect(Math.abs(pi[i] - blocked)).toBeLessThanOrEqual(1e-9 * upperBound);
    });
    const R = (Y) =>
      mean((sold) =>
        brute.best(brute.subsets(sold.filter(({ id }) => !Y.includes(id))), (S) =>
          brute.independent(file.matroid, [...Y, ...S.map(({ id }) => id)]) ? sum(S, ({ hat }) => hat) : 0,
        ),
      );
    const run = startAuction(await createAuctionPolicy(pricing, 'threshold'));
    for (const { id: agent, items: own, valuations } of brute.slotsOf(file).map(([first]) => first)) {
      for (const bundle of brute.subsets(own.map(({ id }) => id))) {
        const { price: posted, tau } = run.quote({ agent, bundle });
        if (posted !== null)
          expect(Math.abs(tau - (R(run.accepted) - R([...run.accepted, ...bundle])) / 2)).toBeLessThanOrEqual(
            1e-9 * upperBound,
          );
      }
      run.decide({ agent, clauses: valuations[0].clauses });
    }
  }));

test.each(auctionPolicyNames)(
  'under %s a bidder gets her best feasible bundle, so misreporting gains nothing',
  (name) =>
    forAll(auctions(), listOf(5, fc.array(listOf(4, int(0, 12)), { maxLength: 3 })), async (file, drawn) => {
      const policy = await createAuctionPolicy(await priceAuction(parseAuction(file)), name);
      const bidders = brute.slotsOf(file).map((slot) => slot.at(-1));
      const bids = bidders.map(({ id, items }, t) => ({
        agent: id,
        clauses: drawn[t].map((values) => Object.fromEntries(items.map((item, i) => [item.id, values[i]]))),
      }));
      bidders.forEach(({ id: agent, items, valuations }, t) => {
        const replay = () => {
          const run = startAuction(policy);
          for (const bid of bids.slice(0, t)) run.decide(bid);
          return run;
        };
        const run = replay();
        const sold = brute.elementsOf(file).filter(({ id }) => run.accepted.includes(id));
        const utility = (bundle, paid) =>
          brute.worth(
            bids[t].clauses,
            bundle.map((id) => ({ id })),
          ) - (paid ?? 0);
        const menu = brute.subsets(items).map((set) => {
          const quote = run.quote({ agent, bundle: set.map(({ id }) => id) });
          expect(quote.price !== null).toBe(brute.feasible(file, [...sold, ...set]));
          return quote;
        });
        const honest = run.decide(bids[t]);
        const gain = utility(honest.bundle, honest.price);
        expect(honest.price ?? 0).toBeCloseTo(menu.find(({ bundle }) => `${bundle}` === `${honest.bundle}`).price, 9);
        expect(gain).toBeCloseTo(
          brute.best(menu, (quote) => (quote.price === null ? 0 : utility(quote.bundle, quote.price))),
          9,
        );
        const lie = replay().decide({ agent, clauses: valuations[0].clauses });
        expect(atMost(utility(lie.bundle, lie.price), gain)).toBe(true);
      });
    }),
);

test('exact evaluation agrees with brute force, in welfare and in payments', () =>
  forAll(auctions({ mostItems: 2 }), async (file) => {
    const pricing = await priceAuction(parseAuction(file));
    const policy = await createAuctionPolicy(pricing, 'threshold');
    const results = await evaluateAuction(pricing, { exact: true, policies: [policy, 'optimal', 'prophet'] });
    const mean = (field) =>
      brute.expectation(file, (arrivals) => {
        const run = startAuction(policy);
        for (const { agent, clauses } of arrivals) run.decide({ agent: agent.id, clauses });
        return run[field];
      });
    expect([
      results.threshold.mean,
      results.threshold.payments.mean,
      results.optimal.mean,
      results.prophet.mean,
    ]).toEqual(
      [mean('welfare'), mean('payments'), brute.optimal(file), brute.prophet(file)].map((value) =>
        expect.closeTo(value, 7),
      ),
    );
  }));

test('one item a bidder gives the same π as core', () =>
  forAll(problems(), async (drawn) => {
    // Distinct values make the plan unique.
    const agents = drawn.agents.map((agent, t) => ({
      ...agent,
      values: agent.values.map((o) => ({ ...o, value: Math.max(o.value, 0) * (1 + 0.1 * Math.sqrt(2 + 7.3 * t * t)) })),
    }));
    const bidders = agents.map(({ values, uses, ...agent }) => ({
      ...agent,
      items: [{ id: agent.id, uses }],
      valuations: values.map(({ value, probability }) => ({ probability, clauses: [{ [agent.id]: value }] })),
    }));
    const { pricing, planValue, upperBound } = await solve({ ...drawn, kind: 'auction', agents: bidders });
    const same = await price(parseProblem({ ...drawn, agents }), { plan: pricing.x });
    expect(Math.abs(same.certificate.planValue - planValue)).toBeLessThanOrEqual(1e-7 * upperBound);
    // (5) takes the positive part of the mean value, and (19) of each value, so they agree while none is below π.
    fc.pre(
      agents.every(
        ({ values }, t) => values.length === 1 || values.every(({ value }) => value === 0 || value >= same.pi[t]),
      ),
    );
    expect([...pricing.pi]).toEqual([...same.pi].map((pi) => expect.closeTo(pi, 6)));
  }));
