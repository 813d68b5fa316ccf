import { constraintsOf } from '@prophet/core/internal/market';
import { Pacer } from '@prophet/lp/internal/work';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { auction } from '../../../bench/workloads.mjs';
import * as brute from '../../../test/support/brute';
import { auctions, forAll, int, listOf } from '../../../test/support/generators';
import { seeded } from '../../../test/support/rentals';
import * as x from '../src';
import { gameOf } from '../src/game';

const { range, subsets, sum, best } = brute;
const names = [...'abcd'];
const table = listOf(4, int(0, 9)).map((values) => Object.fromEntries(names.map((name, i) => [name, values[i]])));
const check = (...parts) => fc.assert(fc.property(...parts));

test('(18): no part of a bundle is worth less than its share of the supporting clause', () =>
  check(fc.array(table, { maxLength: 4 }), fc.subarray(names), (clauses, bundle) => {
    const clause = x.supportingClause(x.xos(clauses), bundle);
    const worth = (set) =>
      brute.worth(
        clauses,
        set.map((id) => ({ id })),
      );
    expect([x.bundleValue({ clauses }, bundle), sum(bundle, (item) => clause[item] ?? 0)]).toEqual([
      worth(bundle),
      worth(bundle),
    ]);
    for (const part of subsets(bundle))
      expect(worth(part)).toBeGreaterThanOrEqual(sum(part, (item) => clause[item] ?? 0));
  }));

test('the constructors value a bundle by its best k items, and demand finds the best bundle', () =>
  check(table, table, int(0, 5), (values, prices, k) => {
    for (const [valuation, count] of [
      [x.additive(values), 4],
      [x.unitDemand(values), 1],
      [x.bestItems(values, k), k],
    ]) {
      const worth = (set) =>
        sum(
          set
            .map((item) => values[item])
            .sort()
            .reverse()
            .slice(0, count),
        );
      const utility = (set) => worth(set) - sum(set, (item) => prices[item]);
      expect(subsets(names).map((set) => x.bundleValue(valuation, set))).toEqual(subsets(names).map(worth));
      const { bundle, surplus } = x.demand(valuation, prices);
      expect([surplus, utility(bundle)]).toEqual([best(subsets(names), utility), surplus]);
    }
  }));

test('the integer program finds the best allocation in hindsight', () =>
  forAll(auctions(), async (file) => {
    const { model } = x.parseAuction(file);
    const arrivals = brute.slotsOf(file).map(([agent]) => ({ agent, ...agent.valuations[0] }));
    const found = await gameOf(model).hindsight(
      { outcomes: gameOf(model).outcomeStart.slice(0, -1), cancellations: [] },
      new Pacer(),
    );
    expect(Math.abs(found - brute.hindsight(file, arrivals))).toBeLessThanOrEqual(1e-7 * found);
  }));

test.each([
  { bidders: 120, goods: 6, terms: 3 },
  { bidders: 14, goods: 4, terms: 2, quota: 2, longest: 6 },
])('a larger plan is feasible, and within its gap: %j', async (shape) => {
  const problem = x.parseAuction(auction(shape));
  const pricing = await x.priceAuction(problem, { gap: 0.03 });
  const { planValue, upperBound, floor } = pricing.certificate;
  const closer = (await x.priceAuction(problem, { gap: shape.quota ? 0.02 : 0 })).certificate;
  expect(1 - planValue / upperBound).toBeLessThanOrEqual(0.03);
  expect([planValue <= closer.upperBound, closer.planValue <= upperBound]).toEqual([true, true]);
  const { supply } = constraintsOf(problem.model);
  const holds = (i, j) =>
    supply.useResource[i] === supply.useResource[j] &&
    supply.useFrom[i] <= supply.useFrom[j] &&
    supply.useFrom[j] < supply.useTo[i];
  expect(
    best(range(pricing.x.length), (j) => sum(pricing.x, (mass, i) => (holds(i, j) ? mass : 0))),
  ).toBeLessThanOrEqual(1 + 1e-9);
  const { threshold, prophet } = await x.evaluateAuction(pricing, { policies: ['threshold', 'prophet'], runs: 4 });
  expect(threshold.samples.every((welfare, run) => welfare <= prophet.samples[run] + 1e-9)).toBe(true);
  const { mean, stdErr } = (await x.evaluateAuction(pricing, { policies: ['threshold'], runs: 100 })).threshold;
  expect(mean - 4 * stdErr).toBeGreaterThan(floor);
});

const bidder = (id, clause) => ({ id, items: [{ id: `${id}1` }], valuations: [{ probability: 1, clauses: [clause] }] });
const file = (...agents) => ({ version: 1, kind: 'auction', agents });

test.each([
  [file(bidder('a', { a1: -2 })), /\("a"\)\.valuations\[0\]\.clauses\[0\]\.a1: expected a value of at least 0.*-2/],
  [file(bidder('a', {}), bidder('b', { a1: 2 })), /\("b"\).*"a1" is not one of this bidder's items/],
  [file(bidder('a', {}), { ...bidder('a', {}), items: [] }), /same id/],
  [file(bidder('a', {}), { ...bidder('b', {}), items: [{ id: 'a1' }] }), /items\[0\] \("a1"\): an earlier item/],
  [{ ...file(bidder('a', {})), conflicts: [['a', 'a1']] }, /no item has the id "a"/],
  [{ version: 1, agents: [] }, /"kind": "auction"/],
])('%j is refused', (source, message) => {
  expect(() => x.parseAuction(source)).toThrow(message);
});

test('a bad bid changes nothing, and an empty auction is worth 0', async () => {
  const run = x.startAuction(
    await x.createAuctionPolicy(await x.priceAuction(x.parseAuction(file(bidder('a', { a1: 1 })))), 'threshold'),
  );
  expect(() => run.decide({ agent: 'a', clauses: [{ a1: -1 }] })).toThrow('at least 0');
  expect(() => run.decide({ agent: 'a', clauses: [{ b1: 1 }] })).toThrow('"b1"');
  expect(run.decide({ agent: 'a', clauses: [{ a1: 7 }] })).toMatchObject({ bundle: ['a1'], value: 7, price: 0 });
  expect((await x.priceAuction(x.parseAuction(file()))).certificate.upperBound).toBe(0);
});

test('a choice past the limit of branches is a clear refusal', async () => {
  const random = seeded(1);
  const ids = range(90).map((i) => `i${i}`);
  const conflicts = ids.flatMap((a, i) => ids.slice(0, i).flatMap((b) => (random() < 0.08 ? [[a, b]] : [])));
  const valuations = [{ probability: 1, clauses: [Object.fromEntries(ids.map((id) => [id, 1]))] }];
  const hard = { ...file({ id: 'picky', items: ids.map((id) => ({ id })), valuations }), conflicts };
  await expect(x.priceAuction(x.parseAuction(hard))).rejects.toThrow(/"picky" needs more than 200,000 branches/);
});

test('a catalogue makes an item for each bidder and good, kept or rented', () => {
  const goods = { drill: { rented: true }, bit: { capacity: 3 } };
  const ann = {
    id: 'ann',
    from: 1,
    to: 3,
    goods: ['bit'],
    valuations: [{ probability: 1, ...x.additive({ drill: 5 }) }],
  };
  expect(x.fromCatalogue({ goods, bidders: [ann] })).toMatchObject({
    resources: { drill: 1, bit: 3 },
    agents: [
      {
        items: [
          { id: 'ann/drill', uses: [{ resource: 'drill', from: 1, to: 3 }] },
          { id: 'ann/bit', uses: [{ resource: 'bit' }] },
        ],
        valuations: [{ clauses: [{ 'ann/drill': 5 }] }],
      },
    ],
  });
  expect(() => x.fromCatalogue({ goods: { drill: { rent: true } }, bidders: [] })).toThrow('unknown key "rent"');
  expect(() => x.fromCatalogue({ goods, bidders: [{ ...ann, to: undefined }] })).toThrow('"drill" is rented');
  expect(() => x.fromCatalogue({ goods, bidders: [{ ...ann, goods: ['saw'] }] })).toThrow('no good "saw"');
});
