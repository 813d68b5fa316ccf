import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { demand, served } from '../../../packages/forecast/test/support';
import { json, prophet, root, useScratch } from '../../cli/test/support';
import { csvOf, stay, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const all = demand({ days: 175, perDay: 5, cancelling: 0.2 });

test("it holds the log's future bookings, has the calendar's prices, and plans on its schedule", async () => {
  const flags = [save('export.csv', csvOf(served(all, 7))), '--capacity', '7', '--now', '100.5'];
  const service = await serve([...flags, '--replan', '0.0005h', '--db', join(scratch, 'export.db')]);
  const left = ({ prices }) => prices.map(({ start, length, left, price }) => [start, length, left, price === null]);
  expect(left(await service.get('/v1/calendar'))).toEqual(left(json('calendar', ...flags)));
  await service.send('PUT', '/v1/capacity', { resource: 'default', from: 150, to: 151, capacity: 1 });
  await service.decide({ id: 'pair', uses: [...stay(150, 151), ...stay(152, 153)], value: 1e4 });
  const { number } = await service.get('/v1/plan');
  await expect
    .poll(async () => (await service.get('/v1/plan')).number, { timeout: 60_000 })
    .toBeGreaterThan(Math.max(number, 3));
  expect((await service.quote({ uses: stay(150, 151) })).reason).toBe('sold-out');
  await service.send('DELETE', '/v1/bookings/pair');
  expect((await service.quote({ uses: stay(150, 151) })).reason).toBe('quoted');
  await service.stop();
});

const FIXTURE = ['test/fixtures/v2/service-log.csv', '--capacity', '2', '--replan', 'never', '--db'];
function copyOfFixture(name, sql = '') {
  const path = join(scratch, name);
  const database = new Database(path);
  database.exec(readFileSync(join(root, 'test/fixtures/v2/service.sql'), 'utf8') + sql);
  database.close();
  return path;
}

test('a database of schema 1 opens whole, and goes on', async () => {
  const service = await serve([...FIXTURE, copyOfFixture('frozen.db')]);
  for (const { method, path, body, answer } of JSON.parse(
    readFileSync(join(root, 'test/fixtures/v2/service-calls.json'), 'utf8'),
  )) {
    const price = answer.price ? { price: expect.closeTo(answer.price, 9) } : {};
    expect((await service.send(method, path, body)).body).toEqual({ ...answer, ...price });
  }
  expect((await service.send('POST', '/v1/plans')).status).toBe(200);
});

test('a failed plan leaves the last one in force, and says so', async () => {
  const damage = "UPDATE prophet_entries SET data = replace(data, 'default', 'gone');";
  const service = await serve([...FIXTURE, copyOfFixture('damaged.db', damage)]);
  const before = await service.get('/v1/plan');
  expect(await service.send('POST', '/v1/plans')).toMatchObject({
    status: 503,
    body: { error: expect.stringContaining('stays in force') },
  });
  expect(await service.get('/v1/plan')).toMatchObject({
    number: before.number,
    failure: { error: expect.stringContaining('gone') },
  });
  expect([await service.get('/healthz'), (await service.quote({ uses: stay(60, 61) })).reason]).toEqual([
    { status: 'stale' },
    'quoted',
  ]);
});

test.each([
  ['a later schema', 'UPDATE prophet_setup SET version = 3;', FIXTURE, 'newer release'],
  ['another capacity', '', FIXTURE.with(2, '3'), 'PUT /v1/capacity'],
  ['a policy', '', ['test/fixtures/v2/policy.json', '--db'], 'belongs to a log'],
])('a database is not opened for %s', (name, sql, args, message) => {
  const { status, stderr } = prophet(['serve', ...args, copyOfFixture(name, sql)], { timeout: 20_000 });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
