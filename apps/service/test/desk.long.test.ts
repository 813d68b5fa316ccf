// A live service, as a front desk would use it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { beforeAll, expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { useScratch } from '../../cli/test/support';
import { dayAfter, exportOf, hotelRows, stay, today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const day = (n) => dayAfter(today, n);
const nights = (from, to, units = 1) => stay(day(from), day(to), { units });
const db = join(scratch, 'desk.db');
let service = null;

beforeAll(async () => {
  const log = save('hotel.csv', exportOf(today, hotelRows(['default'], seeded(1))));
  service = await serve([log, '--capacity', '4', '--time-zone', 'UTC', '--replan', 'never', '--db', db]);
});

const answer = async (...call) => (await service.send(...call)).body;
const leftOn = async (n) =>
  (await service.get(`/v1/calendar?from=${day(n)}&to=${day(n + 1)}&lengths=1`)).prices[0].left;

test('a mistyped year that passes the limits moves no price, and is named', async () => {
  async function meanPrice() {
    await answer('POST', '/v1/plans');
    const { prices } = await service.get(`/v1/calendar?from=${day(5)}&to=${day(60)}&lengths=1`);
    return prices.reduce((sum, { price }) => sum + price, 0) / prices.length;
  }
  const before = await meanPrice();
  await service.decide({ id: 'long', uses: nights(0, 1400), value: 1 });
  await answer('PUT', '/v1/bookings/early', { uses: nights(-3000, -2998), value: 200 });
  expect([before > 0, (await meanPrice()) / before]).toEqual([true, expect.closeTo(1, 1)]);
  expect((await service.get('/v1/plan')).strays).toEqual(['long', 'early']);
  await answer('DELETE', '/v1/history/long');
  expect((await service.get('/v1/plan')).strays).toEqual(['early']);
});

test('no request moves the clock, so a night that is sold out stays so', async () => {
  await answer('PUT', '/v1/bookings/all', { uses: nights(7, 8, 4) });
  expect((await service.decide({ id: 'ahead', at: day(21), uses: nights(30, 31), value: 1 })).notice).toContain('now');
  const { time, notice } = await answer('POST', '/v1/plans', { at: day(21) });
  expect([time < day(2), notice]).toEqual([true, expect.stringContaining('did not move')]);
  expect((await service.decide({ id: 'again', uses: nights(7, 8), value: 1e6 })).reason).toBe('sold-out');
});

test('a stay can be shortened or made cheaper on an overbooked night, and extended past it', async () => {
  await answer('PUT', '/v1/bookings/guest', { uses: nights(10, 13), value: 300 });
  expect(await answer('PUT', '/v1/bookings/group', { uses: nights(10, 11, 4) })).toMatchObject({ overbooked: 1 });
  const accepted = async (body) => (await answer('PATCH', '/v1/bookings/guest', body)).accepted;
  const changes = [
    { uses: nights(10, 12) },
    { uses: nights(10, 12), value: 1 },
    { uses: nights(10, 14), value: 1e4 },
    { uses: nights(10, 14, 2) },
  ];
  const answers = [];
  for (const body of changes) answers.push(await accepted(body));
  expect([answers, await leftOn(13)]).toEqual([[true, true, true, false], 3]);
});

test('a stay can be extended on the morning that it ends, but not into last month', async () => {
  await answer('PUT', '/v1/bookings/leaving', { uses: nights(-3, 0) });
  await answer('POST', '/v1/plans');
  await answer('PUT', '/v1/capacity', { resource: 'default', from: day(0), to: day(1), capacity: 20 });
  expect((await answer('PATCH', '/v1/bookings/leaving', { uses: nights(-3, 1) })).accepted).toBe(true);
  expect((await answer('PATCH', '/v1/bookings/leaving', { uses: nights(-30, 1) })).error).toContain('has passed');
});

test('a cancelled or a refused id can be booked', async () => {
  const booking = { id: 'back', uses: nights(20, 21) };
  await answer('POST', '/v1/bookings', booking);
  await answer('DELETE', '/v1/bookings/back');
  await service.decide({ id: 'turned away', uses: nights(20, 21), value: 0 });
  for (const id of ['back', 'turned away']) await answer('POST', '/v1/bookings', { ...booking, id });
  expect(await leftOn(20)).toBe(2);
  const { bookings } = await service.get(`/v1/bookings?resource=default&from=${day(20)}&to=${day(21)}`);
  expect(bookings.map(({ id }) => id)).toEqual(['back', 'turned away']);
});

test("a hold's price is honoured after the price has risen, and only until it expires", async () => {
  const uses = nights(25, 26);
  const { price, expires } = await answer('POST', '/v1/holds', { id: 'paying', uses, minutes: 600 });
  await answer('PUT', '/v1/bookings/others', { uses: nights(25, 26, 2) });
  await answer('POST', '/v1/plans');
  expect((await service.quote({ uses })).price).toBeGreaterThan(price);
  expect(await service.get('/v1/bookings?status=held')).toMatchObject({ bookings: [{ id: 'paying', expires }] });
  expect(await service.decide({ id: 'paying', uses, value: price })).toMatchObject({ accepted: true, price });

  const last = await answer('POST', '/v1/holds', { id: 'slow', uses, minutes: 0.001 });
  await sleep(Date.parse(last.expires) - Date.now() + 2);
  await expect.poll(() => leftOn(25), { timeout: 60_000 }).toBe(1);
  await answer('PUT', '/v1/bookings/quicker', { uses });
  expect((await service.decide({ id: 'slow', uses, value: last.price })).reason).toBe('sold-out');
  expect(await service.get('/v1/history.csv')).toMatch(/\nslow,.*declined/);
});

test('erasure leaves no trace of an id in the database', async () => {
  await service.decide({ id: 'Ada Lovelace', uses: nights(33, 34), value: 9876 });
  await answer('PATCH', '/v1/bookings/Ada%20Lovelace', { uses: nights(33, 35) });
  await answer('POST', '/v1/plans');
  expect(await answer('DELETE', '/v1/history/Ada%20Lovelace')).toEqual({ id: 'Ada Lovelace', erased: true });
  const database = new Database(db);
  const everything = ['events', 'entries', 'plans', 'erased'].map((table) =>
    database.prepare(`SELECT * FROM prophet_${table}`).all(),
  );
  database.close();
  expect([/Ada Lovelace|:9876\b/.test(JSON.stringify(everything)), await leftOn(33)]).toEqual([false, 4]);
});

test('quotes, the calendar and health answer while a decision waits for the lock', async () => {
  const other = new Database(db);
  other.exec('PRAGMA busy_timeout = 60000; BEGIN IMMEDIATE');
  const order = [];
  const waiting = service
    .decide({ id: 'patient', uses: nights(40, 41), value: 1e4 })
    .then(({ reason }) => order.push(reason));
  for (const path of ['/v1/calendar', '/healthz', '/v1/bookings']) order.push((await service.send('GET', path)).status);
  order.push((await service.quote({ uses: nights(40, 41) })).reason);
  other.exec('ROLLBACK');
  other.close();
  await waiting;
  expect(order).toEqual([200, 200, 200, 'quoted', 'accepted']);
});

test('plans and facts do not push the decisions out of their list', async () => {
  await Promise.all(
    Array.from({ length: 60 }, (_, i) => answer('PUT', `/v1/bookings/fact${i}`, { uses: nights(300, 301) })),
  );
  expect((await service.get('/v1/decisions')).decisions[0].id).toBe('patient');
});

test.each([
  [{ uses: stay(day(1), '2207-01-01') }, /^uses\[0\]\.to: "2207-01-01" is more than 5 years after/],
  [{ uses: stay('2006-01-01', '2006-01-03') }, /^uses\[0\]\.from: "2006-01-01" is more than 10 years from/],
  [{ uses: nights(-30, -28) }, /^uses\[0\]\.from: "\d{4}-\d\d-\d\d" has passed/],
  [{ uses: nights(3, 2) }, /^uses\[0\]\.to: "\d{4}-\d\d-\d\d" is not after "/],
  [{ uses: [...nights(3, 5), ...nights(4, 6)] }, /^uses\[1\]: it uses "default" twice/],
  [{ uses: [{ resource: 'default', from: day(3) }] }, /^uses\[0\]\.to: this is missing/],
  [{ uses: stay(3, 4) }, /^uses\[0\]\.from: 3 is not a date/],
  [{ cancels: [{ at: day(9), probability: 0.5 }] }, /^cancels\[0\]\.at: "\d{4}-\d\d-\d\d" is after the booking starts/],
  [{ at: '1970-01-01' }, /^at: "1970-01-01" is more than 10 years/],
  [{ uses: undefined }, /^uses: this is missing/],
  ...['.', '..', 'x'.repeat(1001), '\ud800'].map((id) => [{ id }, /^id: .* cannot be part of a URL/]),
])('bad input %# names its field', async (wrong, message) => {
  const { status, body } = await service.send('POST', '/v1/requests', {
    id: 'bad',
    uses: nights(3, 4),
    value: 1,
    ...wrong,
  });
  expect([status, body.error]).toEqual([400, expect.stringMatching(message)]);
});

test('the calendar has tonight, and keeps to the days of its zone on both sides of summer time', async () => {
  const lisbon = await serve(['--capacity', '2', '--time-zone', 'Europe/Lisbon', '--db', join(scratch, 'lisbon.db')]);
  const daysOf = async (query) =>
    (await lisbon.get(`/v1/calendar?lengths=1${query}`)).prices.map(({ start }) => start.slice(0, 10));
  const year = Number(today.slice(0, 4)) + 1;
  for (const month of ['01', '07'])
    expect(await daysOf(`&from=${year}-${month}-10&to=${year}-${month}-12`)).toEqual(
      [10, 11].map((n) => `${year}-${month}-${n}`),
    );
  expect(await lisbon.get('/v1/calendar?to=2020-01-01')).toEqual({
    error: expect.stringMatching(/^to: [^-]*\d{4}-\d\d-\d\d/),
  });
  const replay = await serve(['--capacity', '2', '--now', '2020-05-05T15:00', '--db', join(scratch, 'afternoon.db')]);
  expect((await replay.get('/v1/calendar?from=2020-05-05&to=2020-05-06&lengths=1')).prices).toMatchObject([
    { start: '2020-05-05' },
  ]);
});

test('the nightly floors cover the plan, as JSON and as CSV, and agree with the quotes', async () => {
  await answer('POST', '/v1/plans');
  const floors = await service.get('/v1/calendar?nightly=true');
  // Midnight may have passed since the tests began.
  expect([today, new Date().toISOString().slice(0, 10)]).toContain(floors.nights[0].start);
  expect(floors.nights.length).toBeGreaterThanOrEqual(91);
  const { start, left, expected, price, usual } = floors.nights.find((night) => night.start === day(70));
  expect([start, left, expected > 1, usual > 60 && usual < 150]).toEqual([day(70), await leftOn(70), true, true]);
  expect(price).toBeCloseTo((await service.quote({ uses: nights(70, 71) })).price, 6);
  const lines = (await service.get('/v1/calendar.csv?nightly=true')).trim().split('\n');
  expect([lines[0], lines.length]).toEqual([
    'resource,start,units_left,expected,usual_rate,floor',
    floors.nights.length + 1,
  ]);
  expect(await service.get('/v1/calendar.csv')).toMatch(/^resource,start,end,nights,least_to_accept,units_left\n/);
  expect(await service.get(`/v1/calendar.csv?nightly=true&from=${day(600)}&to=${day(601)}`)).toMatch(
    /floor,outside_forecast\n.*,yes\n/,
  );
  expect((await service.send('GET', '/v1/calendar?nightly=true&lengths=2')).status).toBe(400);
});

test('a booking can shrink on an overbooked night', async () => {
  await answer('PUT', '/v1/bookings/three', { uses: nights(80, 81, 3), value: 300 });
  await answer('PUT', '/v1/bookings/four', { uses: nights(80, 81, 4), value: 400 });
  expect(await answer('PATCH', '/v1/bookings/three', { uses: nights(80, 81, 2) })).toMatchObject({ accepted: true });
});
