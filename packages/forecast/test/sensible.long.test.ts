import { createPolicy } from '@prophet/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { int } from '../../../test/support/generators';
import { backtest, fit, priceCalendar, readLog } from '../src';
import { demand, logOf, seeded, served } from './support';

const forSome = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns, seed: 25 });

/** What a small business had served and booked by a day. */
const business = fc
  .record({ seed: int(1, 9999), days: int(60, 420), perDay: int(1, 4), capacity: int(2, 6) })
  .map(({ capacity, ...size }) => {
    const now = size.days - 21;
    const rows = served(demand({ ...size, cancelling: 0.2 }), capacity).filter(({ at }) => at < now);
    return { capacity, now, rows: rows.map((row) => (row.gone >= now ? { ...row, gone: undefined } : row)) };
  });

const ABSURD = {
  value: (row) => ({ ...row, value: 99_999 * (row.end - row.start) }),
  length: (row) => ({ ...row, end: row.end + 365, gone: row.start + 1 }),
  units: (row) => ({ ...row, units: 5000, gone: row.start + 1 }),
  'number of rooms': (row) => ({ ...row, units: 45, gone: row.start + 1 }),
  'start long ago': (row) => ({
    ...row,
    at: row.at - 3650,
    start: row.start - 3650,
    end: row.end - 3650,
    gone: undefined,
  }),
  'start far ahead': (row) => ({ ...row, start: row.start + 3650, end: row.end + 3650, gone: undefined }),
  'booking time': (row) => ({ ...row, at: row.at - 20_000 }),
};

test.each(Object.keys(ABSURD))('one row with an absurd %s moves no price by much, and is named', (kind) =>
  forSome(4, business, int(0, 20), async ({ capacity, rows }, place) => {
    const odd = ABSURD[kind](rows[place]);
    const clean = await priceCalendar(logOf(rows), { capacity, lengths: [2] });
    const spoilt = await priceCalendar(logOf([...rows, odd]), { capacity, lengths: [2] });
    expect(spoilt.forecast.notes.join()).toContain(`left out: line ${rows.length + 2}.`);
    for (const [i, { price }] of spoilt.prices.entries())
      expect(Math.abs(price - clean.prices[i].price)).toBeLessThan(5);
  }),
);

test.each(['value', 'length'])('an absurd %s in the window does not change what a backtest finds', async (kind) => {
  const rows = served(demand({ days: 98, perDay: 4, cancelling: 0.2 }), 6);
  const odd = { ...ABSURD[kind](rows.find(({ start }) => start === 75)), gone: undefined };
  const options = { capacity: 6, from: 70, to: 98, policies: ['guarded'] };
  const clean = await backtest(logOf(rows), options);
  const spoilt = await backtest(logOf([...rows, odd]), options);
  expect(spoilt.headline).toBe(clean.headline);
  expect(spoilt.forecast.notes.join()).toContain(`line ${rows.length + 2}`);
});

test('a booking that is dated weeks after all the others does not move the present', () =>
  forSome(4, business, async ({ capacity, rows, now }) => {
    const late = { ...rows[0], at: now + 20, start: now + 25, end: now + 26, gone: undefined };
    const [clean, spoilt] = [rows, [...rows, late]].map((some) =>
      priceCalendar(logOf(some), { capacity, lengths: [1] }),
    );
    expect((await spoilt).now).toBe((await clean).now);
  }));

test('a placeholder among the first bookings is not replayed', async () => {
  const rows = served(demand({ days: 98, perDay: 4 }), 6);
  const odd = { at: -30, start: 75, end: 76, value: 99_999, units: 1 };
  const { results } = await backtest(logOf([odd, ...rows]), { capacity: 6, from: 70, policies: ['first-come'] });
  expect(results['first-come'].value).toBeLessThan(99_999);
});

test('the one villa beside a dormitory is no stray, and a placeholder in it is', () => {
  const line = ({ at, start, end, value }, name, factor) => [at, start, end, factor * value, name].join();
  const rows = demand({ days: 200, perDay: 8 });
  const lines = rows.map((row, i) => (i % 150 ? line(row, 'bed', 1) : line(row, 'villa', 40)));
  const said = (more) => {
    const log = readLog(['booked,start,end,value,resource', ...lines, ...more].join('\n'), {
      columns: { resource: 'resource' },
    });
    return [...log.warnings, ...fit(log, { capacity: { bed: 30, villa: 1 } }).notes].join();
  };
  expect(said([])).not.toContain('far from all');
  expect(said([line(rows[9], 'villa', 9999)])).toContain(`left out: line ${rows.length + 2}.`);
});

test('a high season that is still being booked is not backtested', async () => {
  const rows = demand({ days: 850, perDay: 5 }).filter(({ at, start }) => start % 364 < 120 && at < 730);
  const { window } = await backtest(logOf(rows), { capacity: 8, policies: ['first-come'] });
  expect(window.to).toBeLessThanOrEqual(730);
});

test('a single flat with even rates loses little', async () => {
  let gain = 0;
  for (const seed of [1, 2, 3, 4]) {
    const random = seeded(977 * seed);
    const rows = Array.from({ length: 440 }, () => {
      const [start, nights] = [Math.floor(1092 * random()), 1 + Math.floor(-2.2 * Math.log(random()))];
      const at = start - Math.floor(-25 * Math.log(random()));
      return { at, start, end: start + nights, value: nights * (60 + 40 * random()), units: 1 };
    });
    const options = { capacity: 1, loggedCapacity: 'none', from: 728, to: 1040, policies: ['guarded'] };
    gain += (await backtest(logOf(rows), options)).results.guarded.gain / 4;
  }
  expect(gain).toBeGreaterThan(-0.03);
});

test('a few requests that pay ten times as much are no strays', () => {
  const rows = demand({ days: 100, perDay: 5 }).map((row, i) => (i % 25 ? row : { ...row, value: 10 * row.value }));
  expect(fit(logOf(rows), { capacity: 9 }).notes.join()).not.toContain('left out');
});

test('a night that is unlikely to fill costs about nothing', () =>
  forSome(12, int(1, 9999), int(25, 420), int(1, 2), async (seed, days, perDay) => {
    const rows = demand({ seed, days, perDay, cancelling: 0.2 }).filter(({ at }) => at < days - 21);
    const { prices } = await priceCalendar(logOf(rows), { capacity: 7 * perDay + 3, lengths: [1] });
    expect(Math.max(...prices.map(({ price }) => price))).toBeLessThan(3);
  }));

test('the price of a stay does not depend on which others are shown', () =>
  forSome(4, business, int(2, 60), int(30, 200), async ({ capacity, rows, now }, length, days) => {
    const few = await priceCalendar(logOf(rows), { capacity, lengths: [1], from: now + 5, to: now + 9 });
    const many = await priceCalendar(logOf(rows), { capacity, lengths: [length, 1], to: now + days });
    expect(many.prices).toEqual(expect.arrayContaining(few.prices));
  }));

const startsIn = ({ problem }, from, to, resource = 'default') =>
  problem.agents
    .filter(({ uses: [use] }) => from <= use.from && use.from < to && use.resource === resource)
    .reduce((sum, { values }) => values.reduce((all, { probability }) => all + probability, sum), 0);
const summer = ({ start }) => start % 364 >= 30 && start % 364 < 120;

test("a log of eleven months is forecast from last year's weeks, and says which have none", () => {
  const rows = demand({ days: 330, perDay: 8 }).filter((row, i) => summer(row) || i % 4 === 0);
  const forecast = fit(logOf(rows), { capacity: 99, to: 700 });
  const lastYear = (from, to) => rows.filter(({ start }) => from <= start && start < to).length;
  expect(startsIn(forecast, 364 + 49, 364 + 105) / lastYear(49, 105)).toBeCloseTo(1, 0.7);
  expect(startsIn(forecast, 364 + 175, 364 + 287) / lastYear(175, 287)).toBeCloseTo(1, 0.7);
  expect(forecast.warnings).toEqual([expect.stringContaining('no history in an earlier year')]);
});

test('a thin history and a closed season are warned of, and a full one is not', () => {
  const rows = demand({ days: 730, perDay: 2 });
  expect(fit(logOf(rows), { capacity: 99 }).warnings).toBeUndefined();
  expect(fit(logOf(rows.filter((_, i) => i % 40 === 0)), { capacity: 99 }).warnings[0]).toContain('too thin');
  expect(fit(logOf(rows.filter((row) => !summer(row))), { capacity: 99 }).warnings).toEqual([
    expect.stringContaining('taken to be closed'),
  ]);
});

test('a resource with few requests follows the season of all, and one with many has its own', () => {
  const random = seeded(3);
  const line = (kind) => (row) => [row.at, row.start, row.end, row.value, kind].join();
  const rooms = demand({ days: 364, perDay: 9 }).filter((row) => summer(row) || random() < 0.2);
  const skis = demand({ days: 364, perDay: 3, seed: 5 }).filter((row) => !summer(row));
  const lines = [
    ...rooms.map(line('room')),
    ...skis.map(line('ski')),
    ...rooms.filter((_, i) => i % 50 === 0).map(line('suite')),
  ];
  const log = readLog(['at,start,end,value,kind', ...lines].join('\n'), { columns: { resource: 'kind' } });
  const forecast = fit(log, { capacity: 99 });
  const peak = (kind) => startsIn(forecast, 364 + 49, 364 + 105, kind) / startsIn(forecast, 364 + 210, 364 + 266, kind);
  expect(peak('suite')).toBeGreaterThan(2);
  expect(peak('ski')).toBeLessThan(0.2);
});

test('a block holds its units in a backtest', async () => {
  const text = 'start,end,value,guest\n0,1,5,a\n7,8,5,a\n14,15,5,b\n15,17,,owner\n16,17,9,c\n17,18,3,d';
  const { results, hindsight } = await backtest(readLog(text), {
    capacity: 1,
    from: 14,
    to: 21,
    policies: ['first-come'],
  });
  expect([results['first-come'].value, hindsight.value]).toEqual([8, 8]);
});

test('about nine intervals in ten hold the mean gain of like years', async () => {
  const found = [];
  for (let seed = 1; seed <= 40; seed++) {
    const floor = (pricing) => createPolicy(pricing, () => 120);
    const options = { capacity: 4, from: 7, to: 147, replan: 'never', loggedCapacity: 'none', policies: [floor] };
    const { results, headline } = await backtest(logOf(demand({ seed: 977 * seed, days: 147, perDay: 3 })), options);
    found.push(results.custom);
    expect(/too close to call/.test(headline)).toBe(
      results.custom.interval.low <= 0 && results.custom.interval.high >= 0,
    );
  }
  const mean = found.reduce((sum, { gain }) => sum + gain, 0) / found.length;
  const held = found.filter(({ interval }) => interval.low <= mean && mean <= interval.high).length;
  expect(held).toBeGreaterThanOrEqual(32);
  expect(held).toBeLessThan(40);
});
