import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forAll, int } from '../../../test/support/generators';
import { backtest, fit } from '../src';
import { demand, fits, logOf, served } from './support';

const stays = (first, last, most) =>
  fc.array(
    fc
      .tuple(int(first, last), int(0, 12), int(1, 4), int(1, 20), int(1, 2), fc.option(int(0, 12), { freq: 2 }))
      .map(([start, notice, nights, value, units, after]) => ({
        ...{ at: start - notice, start, end: start + nights, value, units },
        gone: after === null ? undefined : Math.min(start - notice + after, start),
      })),
    { minLength: 1, maxLength: most, size: 'max' },
  );
const FIRST = [
  { at: 0, start: 0, end: 1, value: 1, units: 1 },
  { at: 8, start: 21, end: 22, value: 1, units: 1 },
];
const options = { capacity: 3, from: 21, to: 42, cycle: 'week', policies: ['threshold', 'first-come'] };
const inOrder = (rows) => rows.toSorted((a, b) => a.at - b.at);

const cutAt = (rows, day) =>
  rows.filter(({ at }) => at < day).map((row) => (row.gone >= day ? { ...row, gone: undefined } : row));

/** Whether the decisions before a day are the same without the later part of the log. */
async function agreeUntil(day, rows, settings) {
  const [whole, early] = await Promise.all([rows, cutAt(rows, day)].map((log) => backtest(logOf(log), settings)));
  return settings.policies.every((name) =>
    early.results[name].taken.every((taken, i) => taken === whole.results[name].taken[i]),
  );
}

test('cutting the log off at any day changes no earlier decision', () =>
  forAll(stays(0, 41, 70), int(9, 41), fc.constantFrom(undefined, 5.5), async (rest, day, replan) => {
    expect(await agreeUntil(day, [...FIRST, ...rest], { ...options, replan })).toBe(true);
  }));

test('nor does it under the default policy with lost requests, though it does with one plan', async () => {
  const rows = served(demand({ days: 56, perDay: 8, cancelling: 0.2 }), 9).map((row) =>
    row.at < 36 ? row : { ...row, value: 20 * row.value },
  );
  const settings = { capacity: 9, from: 42, to: 56, cycle: 'week', policies: ['guarded'] };
  expect(await agreeUntil(36, rows, settings)).toBe(true);
  const dearer = demand({ days: 56, perDay: 8 }).map((row) => (row.at < 30 ? row : { ...row, value: 20 * row.value }));
  expect(await agreeUntil(30, dearer, { ...settings, policies: ['threshold'], replan: 'never' })).toBe(false);
});

test('units and cancellations are replayed: nothing is oversold, and a cancelled booking earns nothing', () =>
  forAll(stays(0, 20, 20), stays(21, 41, 25), fc.constantFrom('never', 7), async (history, rest, replan) => {
    const window = inOrder([FIRST[1], ...rest]);
    const { results } = await backtest(logOf([FIRST[0], ...history, ...window]), { ...options, replan });
    expect(window.filter((_, i) => results['first-come'].taken[i])).toEqual(served(window, 3));
    for (const { taken, value } of Object.values(results)) {
      const sold = window.filter((_, i) => taken[i]);
      expect(sold.every((row, i) => fits(row, sold.slice(0, i), 3))).toBe(true);
      expect(value).toBe(sold.reduce((sum, row) => sum + (row.gone === undefined ? row.value : 0), 0));
    }
  }));

test('planning again follows a change in demand, and forecasts near days better than the last cycle does', async () => {
  const quiet = demand({ days: 56, perDay: 2 });
  const busy = demand({ days: 140, perDay: 14, seed: 3 }).filter(({ start }) => start >= 56);
  const log = logOf(inOrder([...quiet, ...busy]));
  const settings = { capacity: 12, from: 56, to: 140, cycle: 'week', policies: ['guarded'] };
  const [again, once] = [await backtest(log, settings), await backtest(log, { ...settings, replan: 'never' })];
  expect(again.results.guarded.share).toBeGreaterThan(once.results.guarded.share + 0.05);
  const [near] = again.accuracy;
  expect(near.ahead).toEqual({ from: 0, to: 1 });
  expect(near.error).toBeLessThan(near.lastCycleError / 2);
});

test('the forecast cancels as often as the history did, and a booking less the nearer it is', () => {
  const rows = demand({ days: 140, perDay: 10, cancelling: 0.3 });
  const { problem } = fit(logOf(rows), { capacity: 100, cycle: 'week', now: 110 });
  const chance = ({ cancels = [] }) => cancels.reduce((sum, { probability }) => sum + probability, 0);
  const mean = (list) => list.reduce((sum, each) => sum + chance(each), 0) / list.length;
  // One who books on the day that she starts has no time in which to cancel.
  expect(mean(problem.agents.filter(({ at, uses }) => at < uses[0].from - 5))).toBeCloseTo(0.3, 1);
  const starting = (from, to) => problem.held.filter(({ uses }) => from <= uses[0].from && uses[0].from < to);
  expect(mean(starting(111, 113))).toBeLessThan(mean(starting(120, 140)) - 0.05);
});

test('fit with `now` holds what is on the books, and forecasts only later bookings', () => {
  const rows = demand({ days: 70, perDay: 5, cancelling: 0.3 });
  const { problem } = fit(logOf(rows), { capacity: 100, cycle: 'week', now: 50 });
  const books = rows.filter(({ at, end, gone }) => at <= 50 && end > 50 && !(gone <= 50));
  expect(problem.held.map(({ uses: [{ from, to }] }) => [from, to])).toEqual(
    books.map(({ start, end }) => [start, end]),
  );
  expect(Math.min(...problem.agents.map(({ at }) => at))).toBeGreaterThanOrEqual(51);
});

test.each([0, -1, 'often', 1e-6])('refuses to plan every %s', (replan) =>
  expect(backtest(logOf(demand({ days: 42, perDay: 2 })), { ...options, replan })).rejects.toThrow('`replan`'),
);
