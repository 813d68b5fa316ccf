// Real databases, and real failures of them and of the service.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { demand, seeded } from '../../../packages/forecast/test/support';
import { useScratch } from '../../cli/test/support';
import { csvOf, stay, useServices } from '../test/support';
import { usePostgres } from './postgres';

const { scratch, save } = useScratch();
const serve = useServices();
const postgres = usePostgres();
const [CAPACITY, CLIENTS, EACH] = [9, 32, 90];
const log = [save('log.csv', csvOf(demand({ days: 56, perDay: 6 }))), '--capacity', `${CAPACITY}`, '--replan', 'never'];

test.each(['SQLite', 'PostgreSQL'])(
  'on %s, 32 clients over two instances lose no answer, and nothing is sold twice',
  async (kind) => {
    const args = [...log, '--db', kind === 'SQLite' ? join(scratch, 'shared.db') : postgres.url()];
    const services = await Promise.all([serve(args), serve(args)]);
    const started = [...services];
    const [answered, cancelled] = [[], new Set()];
    let failures = 0;
    async function insist(random, method, path, body) {
      for (let attempt = 0; attempt < 1000; attempt++) {
        const response = await services[random() < 0.5 ? 0 : 1].send(method, path, body).catch(() => ({ status: 503 }));
        if (response.status === 200) return response.body;
        expect(response.status).toBe(503);
        failures++;
        await sleep(50);
      }
      throw new Error('The service did not recover.');
    }
    async function client(number) {
      const random = seeded(number + 1);
      for (let i = 0; i < EACH; i++) {
        // The nights move on, so that some are always about to sell out.
        const from = 60 + Math.floor(answered.length / 25 + 4 * random());
        const body = {
          id: `${number}-${i}`,
          uses: stay(from, from + 1 + Math.floor(2 * random())),
          value: Math.floor(500 * random()),
        };
        const answer = await insist(random, 'POST', '/v1/requests', body);
        answered.push({ body, answer });
        if (answer.accepted && random() < 0.2)
          cancelled.add((await insist(random, 'DELETE', `/v1/bookings/${body.id}`)).id);
        await sleep(40);
      }
    }
    async function faults() {
      const reach = (share) =>
        expect.poll(() => answered.length, { interval: 5 }).toBeGreaterThan(share * CLIENTS * EACH);
      const planned = insist(seeded(99), 'POST', '/v1/plans');
      for (const i of [0, 1]) {
        await reach(0.1 + 0.3 * i);
        await services[i].stop('SIGKILL');
        services[i] = await serve(args);
        started.push(services[i]);
        if (kind === 'SQLite' || i === 1) continue;
        postgres.crash();
        await sleep(300);
        postgres.start();
      }
      await planned;
    }
    await Promise.all([faults(), ...Array.from({ length: CLIENTS }, (_, number) => client(number))]);
    expect(failures).toBeGreaterThan(0);

    const random = seeded(5);
    await Promise.all(
      Array.from({ length: CLIENTS }, async (_, part) => {
        for (const { body, answer } of answered.slice(part * EACH, (part + 1) * EACH))
          expect(await insist(random, 'POST', '/v1/requests', body)).toEqual(answer);
      }),
    );
    const sold = answered
      .filter(({ body, answer }) => answer.accepted && !cancelled.has(body.id))
      .map(({ body }) => body.uses[0]);
    const left = Array.from(
      { length: 120 },
      (_, i) => CAPACITY - sold.filter(({ from, to }) => from <= 60 + i && 60 + i < to).length,
    );
    expect(Math.min(...left)).toBe(0);
    for (const service of services)
      expect((await service.get('/v1/calendar?from=60&to=180&lengths=1')).prices.map((price) => price.left)).toEqual(
        left,
      );
    expect(started.map((service) => service.stderr()).join()).not.toContain(postgres.password);
    await Promise.all(services.map((service) => service.stop()));
  },
);

const limit = ({ child }, size) => execFileSync('prlimit', ['--pid', `${child.pid}`, `--fsize=${size}:`]);

test.each([
  ['PostgreSQL is away', () => postgres.url(), postgres.crash, postgres.start],
  [
    'SQLite has no room',
    () => join(scratch, 'full.db'),
    (service) => limit(service, 1),
    (service) => limit(service, 'unlimited'),
  ],
])('while %s, a decision gets 503 and changes nothing, and then all is well', async (_, db, fail, mend) => {
  const service = await serve([...log, '--db', db()]);
  const request = { id: 'all', uses: stay(300, 301, { units: CAPACITY }), value: 1e6 };
  const before = await service.quote(request);
  fail(service);
  expect((await service.send('POST', '/v1/requests', request)).status).toBe(503);
  expect([await service.quote(request), (await service.send('GET', '/healthz')).status]).toEqual([before, 503]);
  mend(service);
  expect((await service.send('GET', '/v1/bookings/all')).status).toBe(404);
  expect([(await service.decide(request)).accepted, await service.get('/healthz')]).toEqual([true, { status: 'ok' }]);
});
