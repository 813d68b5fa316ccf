import { expect, test } from 'vitest';
import { auction } from '../../../bench/workloads.mjs';
import * as brute from '../../../test/support/brute';
import { seeded } from '../../../test/support/rentals';
import { parseAuction, priceAuction } from '../src';

const { range } = brute;

/** A small auction under a matroid, in which ordinary valuations compete with very rare, very large ones. */
function withRareValues(seed) {
  const random = seeded(seed);
  const below = (n) => Math.floor(random() * n);
  const rare = () => [1e-7, 2e-7, 1e-7, 1e-6, 3e-8][below(5)];
  const agents = range(4).map((t) => {
    const items = range(2).map((i) => ({
      id: `i${t}${i}`,
      uses: [{ resource: 'rs'[below(2)], from: t, to: t + 1 + below(4) }],
    }));
    const clause = (probability) => Object.fromEntries(items.map(({ id }) => [id, (1 + below(6)) / probability]));
    const chances = [[1], [0.5, 0.5], [rare()], [0.5, rare()]][below(4)];
    const valuations = chances.map((probability) => ({
      probability,
      clauses: range(2).map(() => clause(probability)),
    }));
    return { id: `b${t}`, items, valuations };
  });
  const matroid = { type: 'uniform', rank: 2 + below(2) };
  return { version: 1, kind: 'auction', resources: { r: 1, s: 2 }, agents, conflicts: [], matroid };
}

test('a small auction is solved exactly, and its bound is true, with probabilities near 1e-7', async () => {
  for (const seed of range(100)) {
    const file = withRareValues(seed);
    const { certificate, notice } = await priceAuction(parseAuction(file), { gap: 0 });
    expect([seed, certificate.planValue / certificate.upperBound, notice]).toEqual([
      seed,
      expect.closeTo(1, 6),
      undefined,
    ]);
    if (seed < 20) expect(certificate.upperBound).toBeGreaterThanOrEqual((1 - 1e-9) * brute.prophet(file));
  }
});

test('a plan that is short of its gap says so', async () => {
  const problem = parseAuction(auction({ bidders: 14, goods: 4, terms: 2, quota: 2, longest: 6 }));
  expect((await priceAuction(problem, { gap: 0, budget: 1 })).notice).toMatch(/stopped [\d.]+% from .* gap of 0%/);
  expect((await priceAuction(problem, { gap: 0.5 })).notice).toBeUndefined();
});
