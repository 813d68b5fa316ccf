// What a database holds from one start to the next: its schema, and its options.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { prophet, useScratch } from '../../cli/test/support';
import { expectFrozenAnswers, FROZEN, sqlOf } from './frozen';
import { dayAfter, stay, today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const LOG = ['test/fixtures/v2/service-log.csv', '--capacity', '2'];
let count = 0;

/** The options that serve a copy of a frozen database, which some SQL may have changed. */
function copyOf(name, sql = '') {
  const path = join(scratch, `${++count}.db`);
  const database = new Database(path);
  database.exec(sqlOf(name) + sql);
  database.close();
  return ['--replan', 'never', '--db', path];
}

test.each(FROZEN)('the database %s opens whole, and gives the answers that it gave', async (name) => {
  const flags = copyOf(name);
  await (await serve(flags)).stop('SIGKILL');
  await expectFrozenAnswers(await serve(flags), name);
});

test('a database of schema 1 goes on with its first command, takes its log as already imported, and plans', async () => {
  const flags = copyOf('v2/service');
  const service = await serve([...LOG, ...flags]);
  const { added, changed } = JSON.parse(prophet(['import', LOG[0], ...flags.slice(2), '--json']).stdout);
  expect([added, changed, (await service.send('POST', '/v1/plans')).status]).toEqual([0, 0, 200]);
});

test('a booking of schema 1 that its plan had forgotten is in the ledger, and a gap in its events is no obstacle', async () => {
  const service = await serve(copyOf('v2/service', 'DELETE FROM prophet_events WHERE seq IN (5, 6);'));
  expect((await service.get('/v1/calendar?from=34&to=35&lengths=1')).prices[0].left).toBe(1);
});

test('an id of schema 1 that no URL can hold is renamed', async () => {
  const service = await serve(copyOf('schema-1/rooms'));
  expect(service.stderr()).toContain('".." cannot be part of a URL, so it is now "renamed entry 2"');
  expect((await service.send('DELETE', '/v1/bookings/renamed%20entry%202')).status).toBe(200);
});

test('a merge is refused until its units have moved, and then its bookings move too', async () => {
  const flags = ['test/fixtures/schema-2-types/log.csv', ...copyOf('schema-2-types/service')];
  const merging = [...flags, '--merge', 'twin=suite|attic'];
  async function move(from) {
    const service = await serve(flags);
    for (const [resource, capacity] of Object.entries({ twin: 5, suite: 0 }))
      await service.send('PUT', '/v1/capacity', { resource, capacity, from });
    await service.stop();
  }
  await move(50);
  expect(prophet(['serve', ...merging], { timeout: 100_000 })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"suite" has units of its own'),
  });
  await move(0);
  const { bookings } = await (await serve(merging)).get('/v1/bookings?from=0');
  expect(new Set(bookings.map(({ uses }) => uses[0].resource))).toEqual(new Set(['twin']));
});

test('a failed plan leaves the last one in force, and says so', async () => {
  const service = await serve(
    copyOf('v2/service', "UPDATE prophet_entries SET data = replace(data, 'default', 'gone');"),
  );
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
  expect(service.stderr()).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z ERROR A new plan could not be made.*gone/m);
});

test('a plan that cannot be read is made again', async () => {
  const service = await serve(copyOf('schema-2/service', "UPDATE prophet_plans SET policy = '{';"));
  expect(await service.get('/healthz')).toEqual({ status: 'ok' });
});

test.each([
  ['a later schema', 'UPDATE prophet_setup SET version = 3;', LOG, 'newer release'],
  ['another capacity', '', ['--capacity', '3'], 'PUT /v1/capacity'],
  ['a policy', '', ['test/fixtures/v2/policy.json'], 'belongs to a log'],
  ['another clock', '', ['--clock', 'live'], '--clock'],
  ['another zone', '', ['--time-zone', 'Europe/Lisbon'], '--time-zone'],
  ['an earlier time', '', ['--now', '20'], 'cannot be turned back'],
  ['a rate for no resource', '', ['--lowest-rate', 'tent=5/night'], '"tent"'],
  ['an option that no plan can have', '', ['--smoothing', '99', '--cycle', 'year'], '--smoothing'],
])('a database is not opened for %s', (_, sql, args, message) => {
  const { status, stderr } = prophet(['serve', ...args, ...copyOf('v2/service', sql)], { timeout: 100_000 });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('once --to has passed the plan is empty, and a later one is applied and remembered', async () => {
  const flags = copyOf('v2/service');
  let service = await serve([...flags, '--now', '42']);
  const prices = async () => (await service.get('/v1/calendar?from=45&to=46&lengths=1')).prices;
  expect([await service.get('/healthz'), await prices()]).toMatchObject([
    { status: 'empty' },
    [{ price: 0, outsideForecast: true }],
  ]);
  expect(await service.get('/v1/calendar.csv')).toMatch(/,outside_forecast\n.*,yes\n/);
  expect(service.stderr()).toMatch(/WARN The plan is empty.*later --to/);
  await service.stop();
  await (await serve([...flags, '--to', '70', '--lowest-rate', '3/night'])).stop();
  service = await serve(flags);
  expect([await service.get('/healthz'), (await prices())[0].outsideForecast]).toEqual([{ status: 'ok' }, undefined]);
  expect(await service.quote({ uses: stay(200, 204, { units: 2 }) })).toMatchObject({
    price: 24,
    outsideForecast: true,
  });
});

test('a restart takes the capacity that a route has set, and needs no log', async () => {
  const log = save('gone.csv', 'start,end,value\n1,2,50\n2,4,80\n9,10,60');
  const flags = ['--replan', 'never', '--db', join(scratch, 'gone.db')];
  const service = await serve([log, '--capacity', '8', ...flags]);
  await service.send('PUT', '/v1/capacity', { resource: 'default', capacity: 10 });
  await service.stop();
  rmSync(log);
  for (const units of ['10', '8']) {
    const again = await serve([log, '--capacity', units, ...flags]);
    expect(await again.get('/v1/capacity')).toEqual({ capacity: [{ resource: 'default', capacity: 10 }] });
    expect([/no such file/, /has 10 units/].map((said) => said.test(again.stderr()))).toEqual([true, units === '8']);
    await again.stop();
  }
});

test('a capacity alone starts a live service, which says that it has no forecast and sells only what fits', async () => {
  const service = await serve(['--capacity', '1', '--db', join(scratch, 'new.db'), '--lowest-rate', '60/night']);
  const uses = stay(today, dayAfter(today, 2));
  const offer = async (id, value) => (await service.decide({ id, uses, value })).reason;
  expect([await offer('low', 119), await offer('a', 120), await offer('b', 500)]).toEqual([
    'below-price',
    'accepted',
    'sold-out',
  ]);
  expect(await service.get('/healthz')).toEqual({ status: 'empty' });
  expect(service.stderr()).toContain('The clock is live');
  expect((await service.send('POST', '/v1/plans')).status).toBe(200);
});
