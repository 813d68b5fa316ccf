import { expect, test } from 'vitest';
import { slotsOf } from '../../../test/support/brute';
import { auctions, forAll, int } from '../../../test/support/generators';
import * as x from '../src';

test.each(x.auctionPolicyNames)('%s answers the same from a file and a snapshot', (name) =>
  forAll(auctions(), int(0, 3), async (file, cut) => {
    const policy = await x.createAuctionPolicy(await x.priceAuction(x.parseAuction(file)), name);
    const bids = slotsOf(file).map(([{ id, valuations }]) => ({ agent: id, clauses: valuations[0].clauses }));
    const run = x.startAuction(policy);
    const answers = bids.map((bid) => run.decide(bid));
    const { decisions, ...head } = JSON.parse(JSON.stringify(run.snapshot()));
    const after = x.startAuction(x.loadAuctionPolicy(x.saveAuctionPolicy(policy)), {
      ...head,
      decisions: decisions.slice(0, cut),
    });
    expect(bids.map((bid) => after.decide(bid))).toEqual(answers);
    expect([after.accepted, after.welfare, after.payments]).toEqual([run.accepted, run.welfare, run.payments]);
  }),
);

const twoBidders = () =>
  x.parseAuction(
    x.fromCatalogue({
      goods: { saw: {}, axe: {} },
      bidders: [
        { id: 'z', valuations: [{ probability: 1, ...x.additive({ saw: 1, axe: 3 }) }] },
        { id: 'a', valuations: [{ probability: 0.5, ...x.additive({ saw: 10 }) }] },
      ],
    }),
  );
const sawPrice = (policy) => x.startAuction(policy).quote({ agent: 'z', bundle: ['z/saw'] }).price;

test('a name never chooses the rule', async () => {
  const pricing = await x.priceAuction(twoBidders());
  for (const [rule, name, price] of [
    ['first-come', 'baseline', 0],
    ['threshold', 'first-come', 5],
  ]) {
    const renamed = { ...(await x.createAuctionPolicy(pricing, rule)), name };
    expect([renamed, x.loadAuctionPolicy(x.saveAuctionPolicy(renamed))].map(sawPrice)).toEqual([price, price]);
  }
});

test('nothing that is handed out can change a policy', async () => {
  const auction = twoBidders();
  const policy = await x.createAuctionPolicy(await x.priceAuction(auction));
  const saved = x.saveAuctionPolicy(policy);
  for (const list of [auction.items, auction.ids, policy.pricing.pi, policy.pricing.x]) list.sort();
  expect([sawPrice(policy), x.saveAuctionPolicy(policy)]).toEqual([5, saved]);
});
