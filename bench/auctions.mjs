// The time to price two auctions, and how far each plan is from its upper bound.
import { parseAuction, priceAuction } from '../packages/xos/dist/index.js';
import { seconds } from './measure.mjs';
import { auction } from './workloads.mjs';

const CASES = {
  '1,000 bidders, 20 rented goods, clauses of 5 items': { bidders: 1000, goods: 20, terms: 5 },
  '1,000 bidders, 20 rented goods, clauses of 20 items': { bidders: 1000, goods: 20, terms: 20 },
  '50 bidders, 6 rented goods, a quota on each': { bidders: 50, goods: 6, terms: 3, quota: 5 },
  '50 bidders, 6 goods on shorter hires, looser quotas': { bidders: 50, goods: 6, terms: 3, quota: 12, longest: 10 },
};

for (const [name, shape] of Object.entries(CASES)) {
  const file = auction(shape);
  const { value, time } = await seconds(() => priceAuction(parseAuction(file)));
  const gap = 1 - value.certificate.planValue / value.certificate.upperBound;
  console.log(`${name}: priced in ${time.toFixed(1)} s, ${(100 * gap).toFixed(2)}% from the bound`);
}
