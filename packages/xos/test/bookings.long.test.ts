import { expect, test } from 'vitest';
import { atMost } from '../../../test/support/brute';
import * as brute from '../../../test/support/brute-bookings';
import { auctionBusinesses } from '../../../test/support/businesses';
import { forAll } from '../../../test/support/generators';
import * as x from '../src';

test('with units, calendars and held bookings, Propositions 7 and 8 hold, and evaluation agrees with brute force', () =>
  forAll(auctionBusinesses(), async (file) => {
    const pricing = await x.priceAuction(x.parseAuction(file));
    const { floor, guardedFloor, upperBound } = pricing.certificate;
    const stored = x.loadAuctionPolicy(x.saveAuctionPolicy(await x.createAuctionPolicy(pricing)));
    const { threshold, optimal, prophet } = await x.evaluateAuction(stored.pricing, {
      exact: true,
      policies: [stored, 'optimal', 'prophet'],
    });
    const [best, most] = [brute.optimal(file), brute.prophet(file)];
    const chain = [
      guardedFloor,
      floor,
      threshold.mean,
      optimal.mean,
      best,
      optimal.mean,
      prophet.mean,
      most,
      prophet.mean,
      upperBound,
    ];
    expect(chain.filter((value, i) => i > 0 && !atMost(chain[i - 1], value, upperBound))).toEqual([]);
  }));

const item = (id, units) => ({ id, uses: [{ resource: 'r', units }] });
const lumps = {
  version: 1,
  kind: 'auction',
  resources: { r: 4 },
  agents: [
    { id: 'small', items: [item('s', 1)], valuations: [{ probability: 0.01, clauses: [{ s: 70 }] }] },
    {
      id: 'pairs',
      items: [item('p', 2), item('q', 2)],
      valuations: [{ probability: 0.99, clauses: [{ p: 100, q: 100 }] }],
    },
  ],
};

test('one unit is priced by the whole lump of a bundle that it would block', async () => {
  const run = x.startAuction(await x.createAuctionPolicy(await x.priceAuction(x.parseAuction(lumps))));
  expect(run.quote({ agent: 'small', bundle: ['s'] }).price).toBeGreaterThanOrEqual(99);
});

test.each(x.auctionPolicyNames)('a run under %s cancels, records and sets the capacity', async (name) => {
  const policy = await x.createAuctionPolicy(
    await x.priceAuction(x.parseAuction({ ...lumps, held: [{ id: 'h', uses: item('', 1).uses }] })),
    name,
  );
  const run = x.startAuction(policy);
  run.decide({ agent: 'small', clauses: [{ s: 999 }] });
  const fits = (each) => each.quote({ agent: 'pairs', bundle: ['p', 'q'] }).price !== null;
  run.cancel('small');
  expect([fits(run), run.accepted, run.welfare, run.payments]).toEqual([false, [], 0, 0]);
  run.cancel('h');
  expect(fits(run)).toBe(true);
  expect(run.record({ id: 'x', uses: item('', 5).uses }).overbooked).toBe(1);
  run.setCapacity({ resource: 'r', capacity: 9 });
  expect(fits(x.startAuction(policy, run.snapshot()))).toBe(true);
});

test('a chance of cancelling is refused by name', () => {
  const held = [{ id: 'h', uses: [], cancels: [{ at: 0, probability: 0.5 }] }];
  expect(() => x.parseAuction({ ...lumps, held })).toThrow('no proof covers "cancels" in an auction');
});
