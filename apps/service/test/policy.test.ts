import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020';
import { beforeAll, describe, expect, test } from 'vitest';
import { prophet, root, useScratch } from '../../cli/test/support';
import { useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
let count = 0;
const newDb = () => join(scratch, `${++count}.db`);
const linesOf = (name) =>
  readFileSync(join(root, 'test/fixtures', name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const ROOMS = 'test/fixtures/v2/policy.json';
const room = (from, to, units = 1) => [{ resource: 'room', from: `2026-05-0${from}`, to: `2026-05-0${to}`, units }];

test.each([
  ['v1/selection-', 'a released policy'],
  ['v1/auction-', 'an auction'],
  ['v2/tables-', 'adaptive prices'],
  ['v3-upgrades/', 'upgrades'],
])('%s: %s answers as decide does, through a kill', async (prefix) => {
  const args = [`test/fixtures/${prefix}policy.json`, '--db', newDb()];
  const [requests, answers] = [linesOf(`${prefix}requests.jsonl`), linesOf(`${prefix}answers.jsonl`)];
  let service = await serve(args);
  for (const [i, body] of requests.entries()) {
    if (i === requests.length >> 1) service = await service.stop('SIGKILL').then(() => serve(args));
    const { id, accepted, reason, price } = answers[i];
    const answer = await ('value' in body || 'clauses' in body ? service.decide(body) : service.quote(body));
    expect(answer).toMatchObject({ id, accepted, reason, price: price && expect.closeTo(price, 9) });
  }
});

test('a policy with upgrades shows its own resources, and what they hold', async () => {
  const service = await serve(['test/fixtures/v3-upgrades/policy.json', '--db', newDb()]);
  const { capacity } = await service.get('/v1/capacity?from=2026-05-05&to=2026-05-06');
  expect(capacity.map((one) => [one.resource, one.capacity])).toEqual([
    ['twin', 1],
    ['double', 2],
    ['suite', 1],
  ]);
  expect((await service.get('/v1/bookings/early')).uses).toMatchObject([{ resource: 'double' }]);
  const { nights } = await service.get('/v1/calendar?nightly=true&from=2026-05-05&to=2026-05-06');
  expect(nights.map(({ left, usual }) => [left, usual])).toEqual([
    [2, null],
    [2, null],
    [1, null],
  ]);
});

describe('the routes', () => {
  let service = null;
  beforeAll(async () => {
    service = await serve([ROOMS, '--db', newDb()]);
  });
  const first = { id: 'a/b ü', at: '2026-05-01', uses: room(5, 7, 2), value: 9000 };
  const path = `/v1/bookings/${encodeURIComponent(first.id)}`;
  const isSoldOut = async () => (await service.quote({ uses: room(5, 6) })).reason === 'sold-out';

  test('an id gets its first answer, or 409 if the body differs', async () => {
    const [answer, again] = await Promise.all([service.decide(first), service.decide(first)]);
    expect([answer.accepted, again, await isSoldOut()]).toEqual([true, answer, true]);
    expect((await service.send('POST', '/v1/requests', { ...first, value: 1 })).status).toBe(409);
  });

  test('a booking is listed, changed and cancelled', async () => {
    const page = await service.get('/v1/bookings?limit=1');
    const rest = await service.get(`/v1/bookings?after=${page.next}`);
    expect([...page.bookings, ...rest.bookings].map(({ id }) => id)).toEqual(['early', first.id]);
    expect((await service.send('PATCH', path, { uses: room(5, 7, 3) })).body.reason).toBe('sold-out');
    expect((await service.send('PATCH', path, { uses: room(6, 7, 2) })).body.accepted).toBe(true);
    expect([(await service.get(path)).uses, await isSoldOut()]).toEqual([room(6, 7, 2), false]);
    for (const _ of [1, 2])
      expect(await service.send('DELETE', path)).toEqual({ status: 200, body: { id: first.id, cancelled: true } });
    expect((await service.send('DELETE', '/v1/bookings/nobody')).status).toBe(404);
  });

  test('a record and a capacity show in the calendar, as JSON and CSV', async () => {
    await service.send('POST', '/v1/bookings', { id: 'phone', uses: room(6, 7) });
    await service.send('PUT', '/v1/capacity', { ...room(5, 6)[0], units: undefined, capacity: 2 });
    const query = '?to=2026-05-07&lengths=1';
    expect((await service.get(`/v1/calendar${query}`)).prices).toMatchObject([
      { start: '2026-05-05', left: 0, price: null },
      { start: '2026-05-06', left: 1 },
    ]);
    expect(await service.get(`/v1/calendar.csv${query}`)).toContain('room,2026-05-05,2026-05-06,1,,0\n');
  });

  test('a request that is dated far ahead changes no price, however often it comes', async () => {
    const before = await service.quote({ at: '2026-05-02', uses: room(6, 8) });
    for (const id of ['far', 'further'])
      expect((await service.decide({ id, at: '2096-05-01', uses: room(6, 8), value: 0 })).notice).toContain(
        'far ahead',
      );
    expect([before.price > 0, await service.quote({ at: '2026-05-02', uses: room(6, 8) })]).toEqual([true, before]);
  });

  test.each([
    [400, 'POST', '/v1/requests', '{', {}, 'JSON'],
    [400, 'POST', '/v1/requests', { id: 'x', uses: room(5, 6) }, {}, 'value'],
    [400, 'POST', '/v1/requests', { cancel: 'early' }, {}, 'unknown key'],
    [400, 'POST', '/v1/quotes', { uses: [{ resource: 'van' }] }, {}, 'van'],
    [400, 'GET', '/v1/calendar?to=2999-01-01', undefined, {}, 'limit'],
    [403, 'GET', '/v1/plan', undefined, { host: 'shop.example' }, 'Host'],
    [403, 'DELETE', '/v1/bookings/early', undefined, { origin: 'https://shop.example' }, 'another site'],
    [403, 'GET', '/v1/history.csv', undefined, { 'sec-fetch-site': 'cross-site' }, 'another site'],
    [404, 'GET', '/v2', undefined, {}, 'no such route'],
    [405, 'GET', '/v1/requests', undefined, {}, 'POST'],
    [409, 'POST', '/v1/plans', undefined, {}, 'fixed policy'],
    [413, 'POST', '/v1/quotes', '{}', { 'content-length': 1_000_001 }, '1,000,000'],
    [415, 'POST', '/v1/quotes', '{}', { 'content-type': 'text/plain' }, 'application/json'],
  ])('%i for %s %s', async (status, method, route, body, headers, message) => {
    expect(await service.send(method, route, body, headers)).toEqual({
      status,
      body: { error: expect.stringContaining(message) },
    });
  });

  test('the OpenAPI document describes what is sent and answered, and the metrics count it', async () => {
    const { paths } = await service.get('/openapi.json');
    const fits = ({ content }, data) => new Ajv({ strict: false }).validate(content['application/json'].schema, data);
    const { requestBody } = paths['/v1/requests'].post;
    expect([fits(requestBody, first), fits(requestBody, { ...first, uses: [{}] })]).toEqual([true, false]);
    for (const route of ['/v1/bookings', '/v1/calendar', '/v1/plan', '/v1/decisions', '/healthz'])
      expect(fits(paths[route].get.responses[200], await service.get(route)), route).toBe(true);
    expect(await service.get('/metrics')).toContain(
      'prophet_http_requests_total{route="POST /v1/requests",status="409"} 1\n',
    );
  });

  test('a client can be generated from that document', async () => {
    const operations = Object.values((await service.get('/openapi.json')).paths).flatMap(Object.values);
    expect(new Set(operations.map(({ operationId }) => operationId).filter(Boolean)).size).toBe(operations.length);
    const optional = operations.filter(({ requestBody }) => requestBody && !requestBody.required);
    expect(optional.map(({ operationId }) => operationId)).toEqual(['makePlan']);
    const { schema } = operations.find(({ operationId }) => operationId === 'getBooking').responses[200].content[
      'application/json'
    ];
    expect(Object.keys(schema.properties.uses.items.properties)).toEqual(['resource', 'from', 'to', 'units']);
  });

  test('a 405 says what is allowed, and a connection outlasts those of proxies', async () => {
    const { headers } = await service.send('POST', '/v1/bookings/x');
    expect([headers.allow, headers['keep-alive']]).toEqual(['GET, PATCH, PUT, DELETE', 'timeout=620']);
  });

  test('SIGTERM answers what is in flight', async () => {
    await Promise.all([1, 2, 3, 4].map(() => service.get('/healthz')));
    const sent = [1, 2, 3, 4].map((i) => service.decide({ id: `last ${i}`, uses: room(6, 7), value: 0 }));
    await Promise.race(sent);
    expect(await service.stop()).toBe(0);
    expect((await Promise.all(sent)).map(({ reason }) => reason)).toEqual(new Array(4).fill('below-price'));
  });
});

test('under a matroid, a hold and a fact keep the place of their agent', async () => {
  const agents = [...'abc'].map((id) => ({ id, values: [{ value: 1, probability: 0.5 }], uses: [{ resource: 'r' }] }));
  const problem = save('matroid.json', {
    version: 1,
    resources: { r: 3 },
    agents,
    matroid: { type: 'uniform', rank: 1 },
  });
  const policy = join(scratch, 'matroid-policy.json');
  prophet(['price', problem, '--out', policy]);
  const service = await serve([policy, '--db', newDb(), '--lowest-rate', '7/day']);
  const uses = [{ resource: 'r' }];
  const reasonOfC = async () => (await service.quote({ agent: 'c' })).reason;
  expect(await service.decide({ agent: 'a', value: 6 })).toMatchObject({ price: 7, reason: 'below-price' });
  const { price } = (await service.send('POST', '/v1/holds', { id: 'x', agent: 'b', uses })).body;
  expect([await reasonOfC(), (await service.decide({ id: 'x', uses, value: price })).accepted]).toEqual([
    'matroid',
    true,
  ]);
  await service.send('PUT', '/v1/bookings/x', { uses: [{ resource: 'r', units: 2 }] });
  expect([await reasonOfC(), (await service.send('PUT', '/v1/bookings/y', { agent: 'c', uses })).status]).toEqual([
    'matroid',
    400,
  ]);
  await service.send('DELETE', '/v1/history/x');
  expect(await reasonOfC()).toBe('quoted');
});

test('with a token, every route that shows the business needs it', async () => {
  const service = await serve([ROOMS, '--db', newDb()], { PROPHET_TOKEN: 'open sesame\n' });
  const statusWith = async (authorization, path = '/v1/plan') =>
    (await service.send('GET', path, undefined, { authorization })).status;
  const statuses = [
    statusWith(''),
    statusWith('Bearer open'),
    statusWith('Bearer open sesame'),
    statusWith('', '/metrics'),
    statusWith('', '/healthz'),
  ];
  expect(await Promise.all(statuses)).toEqual([401, 401, 200, 401, 200]);
});

test.each([
  [[ROOMS, '--host', '0.0.0.0'], 2, 'PROPHET_TOKEN'],
  [['examples/bookings.csv'], 2, '--capacity'],
  [[], 2, '--db'],
  [['--db', join(scratch, 'absent.db')], 2, 'There is no database'],
  [['absent.csv', '--capacity', '3', '--db', join(scratch, 'absent.db')], 2, 'no such file'],
  [[ROOMS, '--cycle', 'week', '--db', join(scratch, 'absent.db')], 2, 'Leave out --cycle'],
  [[ROOMS, '--db', 'postgres://me:sesame@['], 2, 'not a URL'],
  [[ROOMS, '--db', save('text.db', 'This is not a database, and must stay as it is.')], 1, 'not a database'],
])('refuses to serve %j', (args, status, message) => {
  const { stderr, ...result } = prophet(['serve', ...args], { timeout: 100_000 });
  expect([result.status, stderr]).toEqual([status, expect.stringContaining(message)]);
  expect(stderr).not.toContain('sesame');
});
