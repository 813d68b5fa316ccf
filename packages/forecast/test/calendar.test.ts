import { expect, test } from 'vitest';
import { calendarAsCsv, priceCalendar, readLog } from '../src';
import { demand, logOf, served } from './support';

const rows = served(demand({ days: 130, perDay: 11, cancelling: 0.2 }), 12).filter(({ at }) => at < 100);
const books = rows.map((row) => (row.gone >= 100 ? { ...row, gone: undefined } : row));

test('a calendar begins where the bookings end, counts the units left, and prices what can be sold', async () => {
  const { now, unit, prices } = await priceCalendar(logOf(books), { capacity: 12, lengths: [1, 3] });
  expect([now, unit, prices.length, prices[0].start]).toEqual([100, 'nights', 56, 100]);
  const held = (night) => books.filter(({ start, end, gone }) => start <= night && night < end && gone === undefined);
  for (const { start, length, left, price } of prices) {
    expect(left).toBe(12 - Math.max(...Array.from({ length }, (_, i) => held(start + i).length)));
    expect(price === null).toBe(left === 0);
  }
  const far = prices.filter(({ start }) => start >= 114);
  expect(far.every(({ price, length }, i) => (length === 1 ? price > 0 : price > far[i - 1].price))).toBe(true);
});

test('a log of hours gets a calendar of hours', async () => {
  const day = (n) => new Date(Date.UTC(2025, 0, 1 + n)).toISOString().slice(0, 10);
  const lines = Array.from(
    { length: 90 },
    (_, i) => `${day(Math.floor(i / 3))} 0${7 + (i % 3)}:00,${day(Math.floor(i / 3))} 11:00,${5 + 9 * (i % 3)}`,
  );
  const { unit, prices } = await priceCalendar(readLog(['start,end,value', ...lines].join('\n')), { capacity: 1 });
  const priceAt = (time) => prices.find(({ start, length }) => start === `2025-01-31T${time}` && length === 1).price;
  expect([unit, priceAt('09:00') > 10, priceAt('20:00')]).toEqual(['hours', true, 0]);
});

test('an export with no future bookings is warned of', async () => {
  const past = demand({ days: 100, perDay: 11 });
  const { forecast } = await priceCalendar(logOf(past), { capacity: 12 });
  expect(forecast.warnings[0]).toContain('leaves out future bookings');
});

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', ' =1', '\t=1', 'a;=1', 'a\n=1', 'a",=1'])(
  'a resource called %j is no formula in the CSV',
  (resource) => {
    const csv = calendarAsCsv({
      unit: 'nights',
      prices: [{ resource, start: 1, end: 2, length: 1, price: 1.001, left: 1 }],
    });
    const row = csv.slice(csv.indexOf('\n') + 1);
    expect(row).toMatch(/,1,2,1,1.01,1\n$/);
    expect(row).not.toMatch(/(^|[,;\t\n])"?\s*[=+\-@]/);
  },
);

test.each([
  [{ lengths: [0] }, '`lengths`'],
  [{ to: 50 }, 'empty'],
  [{ now: -50 }, 'no history'],
  [{ to: 1e6 }, 'limit'],
])('refuses %j', (more, message) =>
  expect(priceCalendar(logOf(books), { capacity: 12, ...more })).rejects.toThrow(message),
);
