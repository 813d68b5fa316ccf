// Room types, upgrades, many single units, and nightly floors.
import { parseProblem } from '@prophet/core';
import { describe, expect, test } from 'vitest';
import { backtest, calendarAsCsv, fit, nightlyFloors, priceCalendar, readLog } from '../src';
import { suggestHouse } from '../src/demand/house';
import { demand, logOf, seeded, served } from './support';

const typedLog = (rows, options = {}) =>
  readLog(
    ['booked,start,end,value,room type', ...rows.map((row) => [row.at, row.start, row.end, row.value, row.type])].join(
      '\n',
    ),
    { columns: { resource: 'room type' }, ...options },
  );
const typed = (type, factor, options) => demand(options).map((row) => ({ ...row, type, value: factor * row.value }));
const inOrder = (...lists) => lists.flat().sort((a, b) => a.at - b.at || a.order - b.order);
const heldOn = (rows, night, types) =>
  rows.filter(({ start, end, type }) => start <= night && night < end && types.includes(type)).length;
const NIGHTS = Array.from({ length: 140 }, (_, night) => night);

describe('a hotel with many requests for its few small rooms', () => {
  const rows = inOrder(
    typed('small', 1, { days: 130, perDay: 5 }),
    typed('suite', 2, { days: 130, perDay: 1, seed: 3 }),
  );
  const options = { capacity: { small: 4, suite: 4 }, from: 70, policies: ['guarded', 'first-come'] };
  const upgrades = ['small<suite'];

  test('earns more with upgrades, never puts a suite guest in a small room, and counts the upgrades', async () => {
    const [alone, chained] = [
      await backtest(typedLog(rows), options),
      await backtest(typedLog(rows), { ...options, upgrades }),
    ];
    const { taken, value, byResource } = chained.results.guarded;
    expect(value).toBeGreaterThan(1.05 * alone.results.guarded.value);
    const stays = chained.requests.filter((_, i) => taken[i]).map((stay) => ({ ...stay, type: stay.resource }));
    const most = (...types) => Math.max(...NIGHTS.map((night) => heldOn(stays, night, types)));
    expect([most('suite'), most('small', 'suite'), most('small') > 4]).toEqual([4, 8, true]);
    expect(byResource.small.value + byResource.suite.value).toBe(value);
    expect(byResource.small.extraValue + byResource.suite.extraValue).toBe(value - chained.results['first-come'].value);
    expect([byResource.small.upgraded > 0, byResource.suite.upgraded]).toEqual([true, 0]);
    expect(alone.results.guarded.byResource.small.upgraded).toBeUndefined();
  });

  test('is warned when one capacity for each type looks like that of the house', () => {
    expect(fit(typedLog(rows), { capacity: 20, from: 70 }).warnings[0]).toContain('makes 40 in all');
    expect(fit(typedLog(rows), { capacity: 4, from: 70 }).warnings?.join() ?? '').not.toContain('in all');
  });

  test('has its upgrades in the forecast', () => {
    const { problem } = fit(typedLog(rows), { ...options, upgrades });
    expect(problem.resources).toEqual({ small: { capacity: 4, upgradesTo: ['suite'] }, suite: 4 });
    expect(parseProblem(problem)).toBeDefined();
  });

  test.each([
    [['small<tent'], /no resource "tent"/],
    [['small<suite', 'suite<small'], /circle/],
    [['small'], /from the cheapest up/],
    ['small<suite', /a list of texts/],
  ])('refuses the upgrades %j', (chains, message) => {
    expect(() => fit(typedLog(rows), { ...options, upgrades: chains })).toThrow(message);
  });

  test('is told of capacities that add up to its peak, with a rare type merged', () => {
    const all = inOrder(rows, typed('attic', 1.1, { days: 1, perDay: 2 }));
    const { kind, settings } = suggestHouse(typedLog(all));
    expect([kind, settings.upgrades, settings.merge]).toEqual(['types', upgrades, ['small=attic']]);
    const peak = (...types) => Math.max(...NIGHTS.map((night) => heldOn(all, night, types)));
    expect(settings.capacity).toEqual({ small: peak('small', 'attic', 'suite') - peak('suite'), suite: peak('suite') });
    expect(new Set(typedLog(all, settings).requests.map(({ resource }) => resource))).toEqual(
      new Set(['small', 'suite']),
    );
  });

  test.each([
    [['a=small', 'b=small'], /both "a" and "b"/],
    [['a=small', 'b=a'], /merged itself/],
    [['small|suite'], /expected a name/],
  ])('refuses to merge %j', (merge, message) => {
    expect(() => typedLog(rows, { merge })).toThrow(message);
  });
});

test('a type that is full while a better one is free has turned nobody away', () => {
  const small = served(typed('small', 1, { days: 130, perDay: 5 }), 6);
  const log = typedLog(inOrder(small, typed('suite', 2, { days: 130, perDay: 0.5 })));
  const options = { capacity: { small: 6, suite: 20 }, from: 100 };
  expect(fit(log, options).lost.requests).toBeGreaterThan(50);
  expect(fit(log, { ...options, upgrades: ['small<suite'] }).lost).toBeUndefined();
});

describe('nightly floors', () => {
  const rows = demand({ days: 130, perDay: 11 });
  const books = served(rows, 12).filter(({ at }) => at < 100);

  test('are the prices of single nights for the whole plan, and lead to the nights above the usual rate', async () => {
    const floors = await nightlyFloors(logOf(books), { capacity: 12 });
    const { nights, stretches } = floors;
    const { prices } = await priceCalendar(logOf(books), { capacity: 12, lengths: [1] });
    expect(nights.slice(0, 28)).toMatchObject(prices.map(({ start, left, price }) => ({ start, left, price })));
    expect(nights.map(({ start }) => start)).toEqual(Array.from({ length: 91 }, (_, i) => 100 + i));
    const paid =
      books.reduce((sum, { value }) => sum + value, 0) / books.reduce((sum, row) => sum + row.end - row.start, 0);
    expect(nights.reduce((sum, { usual }) => sum + usual, 0) / nights.length / paid).toBeCloseTo(1, 1);
    const isListed = ({ start }) => stretches.some(({ first, last }) => first <= start && start <= last);
    const open = nights.filter(({ left }) => left > 0);
    expect(open.map(isListed)).toEqual(open.map(({ price, usual }) => price > 1.01 * usual));
    expect(stretches[0].advice).toMatch(
      /left and about \d+ more requests expected\. Take no less than \d+.* a night; you usually take \d+\.$/,
    );
    expect(calendarAsCsv(floors).split('\n')).toHaveLength(nights.length + 2);
  });

  test('do not rise at the end of the plan, where the forecast stops', async () => {
    const { nights } = await nightlyFloors(logOf(books), { capacity: 12, to: 195 });
    for (const night of [88, 89, 90, 91]) expect(nights[night].price / nights[night - 7].price).toBeLessThan(1.15);
  });

  test('say what is booked, and what was sold a year earlier', async () => {
    const years = demand({ days: 420, perDay: 3 });
    const { nights } = await nightlyFloors(logOf(years), { capacity: 30, now: 400, to: 405 });
    const on = (night) => years.filter(({ at, start, end }) => at <= 400 && start <= night && night < end);
    for (const { start, booked, lastYear } of nights) {
      const then = on(start - 364);
      const rate = then.reduce((sum, stay) => sum + stay.value / (stay.end - stay.start), 0) / then.length;
      expect([booked, lastYear]).toEqual([on(start).length, { sold: then.length, rate: expect.closeTo(rate, 1) }]);
    }
    expect((await nightlyFloors(logOf(books), { capacity: 12, to: 101 })).nights[0].lastYear).toBeNull();
  });

  test('of hours add up to the price of a hire', async () => {
    const day = (n) => new Date(Date.UTC(2025, 0, 1 + n)).toISOString().slice(0, 10);
    const lines = Array.from({ length: 90 }, (_, i) => {
      const date = day(Math.floor(i / 3));
      return `${day(Math.floor(i / 3) - 1)} 12:00,${date} 0${7 + (i % 3)}:00,${date} 13:00,${5 + 9 * (i % 3)}`;
    });
    const log = readLog(['booked,start,end,value', ...lines].join('\n'));
    const options = { capacity: 2, now: '2025-01-28', from: '2025-02-02T05:00', to: '2025-02-02T15:00' };
    const { nights } = await nightlyFloors(log, options);
    const [whole] = (await priceCalendar(log, { ...options, lengths: [10] })).prices;
    expect(whole.price).toBeGreaterThan(1);
    expect(nights.reduce((sum, { price }) => sum + price, 0)).toBeCloseTo(whole.price, 6);
  });

  test('are nowhere above the usual rate in a house that never fills', async () => {
    const { nights, stretches } = await nightlyFloors(logOf(books), { capacity: 60, loggedCapacity: 'none' });
    expect([stretches, Math.max(...nights.map(({ price }) => price))]).toEqual([[], 0]);
  });

  test('that are set daily keep most of the gain, and stale ones less', async () => {
    const gainOf = async (refresh) =>
      (await backtest(logOf(rows), { capacity: 12, from: 70, policies: ['guarded'], refresh })).results.guarded.gain;
    const [live, daily, stale] = [await gainOf(undefined), await gainOf(1), await gainOf(60)];
    expect(live).toBeGreaterThan(0.1);
    expect(daily).toBeGreaterThan(0.8 * live);
    expect(stale).toBeLessThan(daily);
    await expect(gainOf(0)).rejects.toThrow(/refresh.*positive length/);
  });
});

describe('twelve flats, each with few stays', () => {
  const random = seeded(11);
  const rateOf = (type) => 50 + 10 * Number(type.slice(1));
  const rows = inOrder(
    ...Array.from({ length: 12 }, (_, flat) =>
      NIGHTS.filter(() => random() < 0.25).map((start) => {
        const [type, nights] = [`F${flat}`, 2 + Math.floor(4 * random())];
        const value = Math.round(nights * rateOf(type) * (0.8 + 0.4 * random()));
        return { type, at: start - Math.floor(30 * random()), start, end: start + nights, value, order: random() };
      }),
    ),
  );
  const options = { capacity: 1, loggedCapacity: 'none' };

  test('get steady floors, each at its own level', async () => {
    const { nights, forecast } = await nightlyFloors(typedLog(rows), { ...options, now: 110, from: 150 });
    const shares = nights.map(({ resource, price }) => price / rateOf(resource));
    expect(Math.min(...shares)).toBeGreaterThan(0.25);
    expect(Math.max(...shares)).toBeLessThan(1.05);
    expect(forecast.notes.join()).toContain('night by night');
  });

  test('expect as many requests as there were, and lose nothing to their floors', async () => {
    const { forecast, requests, results } = await backtest(typedLog(rows), {
      ...options,
      from: 84,
      refresh: 1,
      policies: ['guarded'],
    });
    expect(forecast.expected / requests.length).toBeCloseTo(1, 0.5);
    expect(results.guarded.gain).toBeGreaterThan(-0.01);
  });
});
