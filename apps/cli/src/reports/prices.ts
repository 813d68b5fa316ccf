import { type Policy, type Quote, startRun } from '@prophet/core';
import { type AuctionPolicy, startAuction } from '@prophet/xos';
import { isAuctionPolicy } from '../problems';
import { amounts, brief, count, table } from './format';

/** More rows show more of the prices, and push the certificate off the screen. */
const ROWS_SHOWN = 20;

function firstQuotes(policy: Policy | AuctionPolicy): Quote[] {
  const agents = policy.pricing.problem.ids.slice(0, ROWS_SHOWN);
  if (isAuctionPolicy(policy)) {
    const run = startAuction(policy);
    return agents.flatMap((agent) => run.quote({ agent }).items).slice(0, ROWS_SHOWN);
  }
  const run = startRun(policy);
  return agents.map((agent) => run.quote({ agent }));
}

/** The first prices of a policy, or nothing when there are none. */
export function reportPrices(policy: Policy | AuctionPolicy): string | undefined {
  const { x, pi, certificate } = policy.pricing;
  if (x.length === 0) return undefined;
  const noun = isAuctionPolicy(policy) ? 'item' : 'agent';
  const amount = amounts(certificate.planValue / x.reduce((sum, mass) => sum + mass, Number.MIN_VALUE));
  const rows = firstQuotes(policy).map(({ id, price }, e) => [
    id,
    brief(x[e]),
    amount(pi[e]),
    price === null ? 'refused' : amount(price),
  ]);
  const hidden = x.length - rows.length;
  return [
    `Prices of the ${policy.name} policy${'basis' in policy && policy.basis ? ` (from the ${policy.basis} rule)` : ''}, if nothing has been accepted before`,
    table('lrrr', [[noun, 'planned (x)', 'blocks (π)', 'price'], ...rows]),
    ...(hidden > 0 ? [`  and ${count(hidden, `more ${noun}`)}: --json lists x and π for all.`] : []),
    `  x is how often the plan accepts an ${noun}, and π is the later business that it would block.`,
  ].join('\n');
}
