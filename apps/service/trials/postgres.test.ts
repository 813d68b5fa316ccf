// Migrations, restores and locks on PostgreSQL.
import pg from 'pg';
import { expect, test } from 'vitest';
import { expectFrozenAnswers, FROZEN, sqlOf } from '../test/frozen';
import { dayAfter, stay, today, useServices } from '../test/support';
import { usePostgres } from './postgres';

const serve = useServices();
const postgres = usePostgres();
const uses = stay(dayAfter(today, 7), dayAfter(today, 8));

test.each(FROZEN)('the database %s opens whole when two instances start on it at once', async (name) => {
  const db = postgres.newDatabase();
  postgres.psql(db, sqlOf(name));
  const services = await Promise.all([1, 2].map(() => serve(['--replan', 'never', '--db', db])));
  await expectFrozenAnswers(services[1], name);
  await Promise.all(services.map((service) => service.stop()));
});

test.each([0, 30])(
  'after a restore under a running instance, and %i events elsewhere, nothing is sold twice',
  async (more) => {
    const db = postgres.newDatabase();
    const args = ['--capacity', '8', '--replan', 'never', '--db', db];
    const old = await serve(args);
    const dump = postgres.dump(db);
    const offer = async (service, id, value = 100) => Number((await service.decide({ id, uses, value })).accepted);
    for (let i = 0; i < 20; i++) await offer(old, `lost ${i}`, i < 3 ? 100 : 0);
    postgres.psql(db, dump);
    const fresh = await serve(args);
    let sold = 0;
    for (let i = 0; i < more; i++) sold += await offer(fresh, `fresh ${i}`, i < 2 ? 100 : 0);
    for (let i = 0; i < 20; i++) sold += await offer([old, fresh][i % 2], `later ${i}`);
    const third = await serve(args);
    expect([sold, (await third.get('/v1/bookings')).bookings.length]).toEqual([8, 8]);
    expect(old.stderr()).toContain('as after a restore');
    await Promise.all([old, fresh, third].map((service) => service.stop()));
  },
);

test('while another connection holds the lock, reads answer, and a decision gives up its place in the queue', async () => {
  const db = postgres.newDatabase();
  const service = await serve(['--capacity', '8', '--db', db]);
  const other = new pg.Client(db);
  await other.connect();
  await other.query('SELECT pg_advisory_lock(7767438)');
  const order = [];
  const waiting = service
    .send('POST', '/v1/requests', { id: 'a', uses, value: 1 })
    .then(({ status }) => order.push(status));
  const waiters = async () => (await other.query('SELECT 1 FROM pg_locks WHERE NOT granted')).rowCount;
  await expect.poll(waiters).toBe(1);
  order.push(
    (await service.quote({ uses })).reason,
    (await service.get('/v1/calendar')).unit,
    (await service.get('/healthz')).status,
  );
  await waiting;
  expect([order, await waiters()]).toEqual([['quoted', 'nights', 'empty', 503], 0]);
  await other.end();
  expect((await service.decide({ id: 'a', uses, value: 1 })).accepted).toBe(true);
});
