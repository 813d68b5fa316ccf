import { constraintsOf, MixtureResidual, openingInventory } from '@prophet/core/internal/market';
import { expect, test, vi } from 'vitest';
import { best, range, sum } from '../../../test/support/brute';
import { seeded } from '../../../test/support/rentals';
import { createAuctionPolicy, parseAuction, priceAuction, startAuction } from '../src';
import { BundleSearch } from '../src/bundle-search';
import { chooseBundle } from '../src/choose';
import { ScenarioBound } from '../src/scenario-bound';

const additive = (id, values, probability = 0.5) => ({
  id,
  items: values.map((_, i) => ({ id: `${id}${i}` })),
  valuations: [{ probability, clauses: [Object.fromEntries(values.map((value, i) => [`${id}${i}`, value]))] }],
});
const uniform = (rank, ...agents) => ({ version: 1, kind: 'auction', agents, matroid: { type: 'uniform', rank } });

test.each([22, 60])('a bidder with %i equal items gets her best bundle', async (size) => {
  const file = uniform(
    size / 2,
    additive('a', range(size).fill(size / 2 - 1)),
    additive(
      'b',
      range(size).map((i) => i + 1),
    ),
  );
  const run = startAuction(await createAuctionPolicy(await priceAuction(parseAuction(file)), 'threshold'));
  const ids = file.agents[0].items.map(({ id }) => id);
  // Her items are alike to her, and the plan uses some of them: a best bundle takes those last or first.
  const price = (id) => run.quote({ agent: 'a', bundle: [id] }).price;
  const cheapestFirst = ids.toSorted((a, b) => price(a) - price(b));
  const surpluses = range(size / 2 + 1).map(
    (k) => k * (size / 2 - 1) - run.quote({ agent: 'a', bundle: cheapestFirst.slice(0, k) }).price,
  );
  const { value, price: paid } = run.decide({ agent: 'a', clauses: file.agents[0].valuations[0].clauses });
  expect(value - paid).toBeGreaterThanOrEqual(Math.max(...surpluses) - 1e-9);
  expect(Math.max(...surpluses)).toBeGreaterThan(0);
});

test('the bound from the scenarios never cuts off the best bundle', () => {
  const [own, size, rank] = [15, 30, 8];
  const { model } = parseAuction(uniform(rank, additive('a', range(size).fill(1))));
  const constraints = constraintsOf(model);
  const pick = vi.spyOn(ScenarioBound.prototype, 'pick');
  for (const seed of range(12)) {
    const random = seeded(seed);
    const draw = (most) => (seed % 2 ? most * random() : Math.round(most * random()));
    const scenarios = range(3).map(() => {
      const set = range(size)
        .map((e) => [random(), e])
        .sort(([a], [b]) => a - b)
        .slice(0, rank)
        .map(([, e]) => e);
      const weights = range(size).map((e) => (set.includes(e) ? draw(e < own ? 4 : 30) : 0));
      return { probability: 1 / 3, set, weights };
    });
    const margins = range(own).map(() => 6 + draw(1));
    const left = (bundle) =>
      sum(scenarios, ({ set, weights }) => {
        const kept = set.filter((e) => !bundle.includes(e)).map((e) => weights[e]);
        return sum(kept.sort((a, b) => b - a).slice(0, rank - bundle.length)) / 3;
      });
    const untouched = left([]);
    const surplus = (bundle) => sum(bundle, (e) => margins[e]) - (untouched - left(bundle)) / 2;
    const grow = (bundle, from) =>
      Math.max(
        surplus(bundle),
        bundle.length < rank ? best(range(own).slice(from), (e) => grow([...bundle, e], e + 1)) : 0,
      );

    const residual = MixtureResidual.start(constraints.matroid, scenarios);
    const menu = { inventory: openingInventory(model), itemPrices: [], residual };
    const found = new BundleSearch(menu, -1, () => {}).run(margins.map((margin, item) => ({ item, margin })));
    const most = expect.closeTo(grow([], 0), 9);
    expect([found.surplus, surplus(found.items)]).toEqual([most, most]);
  }
  expect(pick).toHaveBeenCalled();
  pick.mockRestore();
});

test('past the limit of branches, a run still serves a forecast bid, and refuses any other', () => {
  const bidder = additive('a', range(21).fill(1));
  const items = bidder.items.map((item) => ({ ...item, uses: [{ resource: 'r' }] }));
  const { model } = parseAuction({ version: 1, kind: 'auction', resources: { r: 9 }, agents: [{ ...bidder, items }] });
  const choose = (clauses) =>
    chooseBundle(model, 0, clauses, { inventory: openingInventory(model), itemPrices: range(21).fill(0) });
  expect(choose([{ items: range(21).reverse(), values: range(21).fill(1) }]).surplus).toBe(9);
  expect(() => choose([{ items: range(21), values: range(21).fill(2) }])).toThrow('200,000 branches');
});
