import { expect, test } from 'vitest';
import { range, subsets } from '../../../test/support/brute';
import { checkAxioms, fromIndependence } from '../src';

const within = (small, large) => small.every((e) => large.includes(e));
const breaks = {
  subset: (has, small, large) => within(small, large) && has(large) && !has(small),
  exchange: (has, small, large) =>
    has(small) &&
    has(large) &&
    small.length < large.length &&
    large.every((e) => small.includes(e) || !has([...small, e])),
};
const isShownBy = (has, found) => breaks[found.axiom](has, ...found.sets);

test.each([
  [3, 16],
  [4, 68],
])('of all families on %i elements, just the %i matroids pass, and each counterexample is true', (size, count) => {
  const sets = subsets(range(size));
  let matroids = 0;
  for (let family = 1; family < 2 ** sets.length; family += 2) {
    const has = (set) => Boolean((family >> set.reduce((mask, e) => mask | (1 << e), 0)) & 1);
    const isMatroid = sets.every((a) => sets.every((b) => !breaks.subset(has, a, b) && !breaks.exchange(has, a, b)));
    const found = checkAxioms(fromIndependence(size, has));
    if (found ? !isShownBy(has, found) : !isMatroid) expect.fail(`family ${family} gives ${JSON.stringify(found)}`);
    if (!found) matroids++;
  }
  expect(matroids).toBe(count);
});

test.each(
  Object.entries({
    'even sizes': (set) => set.length % 2 === 0,
    'multiples of five': (set) => set.length % 5 === 0,
    'any size but three': (set) => set.length !== 3,
    'up to two, or exactly four': (set) => set.length <= 2 || set.length === 4,
    'nothing, or nearly all': (set) => set.length === 0 || set.length > 11,
    '1 needs 0': (set) => !set.includes(1) || set.includes(0),
    '0 and 1 go together': (set) => set.includes(1) === set.includes(0),
    'no neighbours': (set) => set.every((e) => !set.includes(e + 1)),
    'a knapsack': (set) => set.reduce((total, e) => total + 1 + (e % 3), 0) <= 6,
  }),
)('sampling finds a true counterexample to "%s"', (_, has) => {
  for (const size of [13, 40])
    for (const seed of [1, 2, 3]) expect(isShownBy(has, checkAxioms(fromIndependence(size, has), { seed }))).toBe(true);
});

test('sampling passes a matroid, even if its test empties the list that it is given', () => {
  const has = (set) => set.splice(0).filter((e) => e % 2).length <= 3;
  for (const size of [8, 30]) expect(checkAxioms(fromIndependence(size, has))).toBeUndefined();
});
