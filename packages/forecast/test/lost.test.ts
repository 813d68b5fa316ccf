import { expect, test } from 'vitest';
import { backtest, fit } from '../src';
import { demand, logOf, served } from './support';

const all = demand({ days: 168, perDay: 11 });
const kept = served(all, 18);
const options = { capacity: 18, cycle: 'week', from: 140, to: 168, policies: ['guarded', 'first-come'] };
const before = (rows) => rows.filter(({ start }) => start < 140).length;

test('a log of served requests gets a good part of the lost ones back, and no more than were lost', () => {
  const { lost, notes } = fit(logOf(kept), options);
  const missing = before(all) - before(kept);
  expect(lost.requests).toBeGreaterThan(missing / 3);
  expect(lost.requests).toBeLessThan(1.1 * missing);
  expect(notes.join()).toContain(`an estimated ${lost.requests} requests that were turned away`);
});

test.each([
  ['that holds every request', all, {}],
  ['that was never full', kept, { capacity: 30 }],
  ['that is said to be whole', kept, { loggedCapacity: 'none' }],
])('nothing is added to a log %s', (_, rows, more) => {
  expect(fit(logOf(rows), { ...options, ...more }).lost).toBeUndefined();
});

test('the capacity of the log may differ from the one that is planned for', () => {
  const { lost } = fit(logOf(kept), { ...options, capacity: 30, loggedCapacity: 18 });
  expect(lost).toEqual(fit(logOf(kept), options).lost);
});

test('a served log shows a loss by itself, so its backtest leads with an estimate, near to the real gain', async () => {
  const [real, seen] = [await backtest(logOf(all), options), await backtest(logOf(kept), options)];
  expect(real.estimated).toBeUndefined();
  expect(seen.results.guarded.gain).toBeLessThan(0);
  const { gain, spread, interval } = seen.estimated.results.guarded;
  expect(gain).toBeGreaterThan(0);
  expect(Math.abs(gain - real.results.guarded.gain)).toBeLessThan(0.08);
  expect([spread.low < gain, gain < spread.high]).toEqual([true, true]);
  expect(interval.low).toBeLessThan(real.results.guarded.gain);
  expect(interval.high).toBeGreaterThan(real.results.guarded.gain);
  const loss = (-100 * seen.results.guarded.gain).toFixed(1);
  expect(seen.headline).toMatch(
    new RegExp(`^An estimate.*90% interval.*If nobody was really turned away.* ${loss}% less`),
  );
});

test('a log that was never nearly full is told that there is little to gain', async () => {
  expect((await backtest(logOf(kept), { ...options, capacity: 30 })).headline).toMatch(/^There is little to gain/);
});
