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
