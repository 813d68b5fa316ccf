// Small and untidy exports, which must never free a room that is sold.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { json, useScratch } from '../../cli/test/support';
import { dayAfter, exportOf, hotelRows, stay, today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const day = (n) => dayAfter(today, n);
const past = hotelRows(['default'], seeded(1));
const row = (id, from, to, { units = 1, ...more } = {}) => ({
  ...{ id, at: -1, use: { resource: 'default', from, to, units }, value: 80, status: 'booked' },
  ...more,
});
let count = 0;

/** `written` changes the text of every export. */
async function start(rows, written = (text) => text, ...flags) {
  const db = join(scratch, `${++count}.db`);
  const file = (some) => save(`${++count}.csv`, written(exportOf(today, some)));
  const service = await serve([file([...past, ...rows]), '--capacity', '4', '--replan', 'never', '--db', db, ...flags]);
  const post = async (text) => (await service.send('POST', '/v1/imports', text, { 'content-type': 'text/csv' })).body;
  return {
    ...service,
    post,
    merge: (...some) => post(written(exportOf(today, some))),
    command: (some, ...more) => json('import', file(some), '--db', db, ...more),
    left: async (night) =>
      (await service.get(`/v1/calendar?from=${day(night)}&to=${day(night + 1)}&lengths=1`)).prices[0].left,
  };
}

test('a few rows are read as the first export was, and a flag leaves the stored ones in force', async () => {
  const dayFirst = (text) => text.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3/$2/$1');
  const group = row('G', 10, 11, { units: 3 });
  const service = await start([group], dayFirst);
  expect(await service.merge(group)).toMatchObject({ changed: 0, unchanged: 1, warnings: [] });
  const year = Number(today.slice(0, 4)) + 1;
  await service.post(`${exportOf(today, [])}\nN,01/01/${year - 1},02/03/${year},03/03/${year},default,2,80,confirmed,`);
  expect((await service.get('/v1/bookings/N')).uses).toEqual(stay(`${year}-03-02`, `${year}-03-03`, { units: 2 }));

  const named = await start(
    [group],
    (text) => text.replace('rooms', 'qq'),
    '--units-column',
    'qq',
    '--where',
    'booking id!=T',
  );
  expect(named.command([group, row('T', 10, 11)], '--decimal', 'point')).toMatchObject({ added: 0, changed: 0 });
  expect(await named.left(10)).toBe(1);
});

test('an export may be empty, have no values, or come from another system', async () => {
  const service = await start([row('A', 10, 11)]);
  expect(await service.merge()).toMatchObject({ rows: 0, warnings: [] });
  expect(await service.merge(row('B', 10, 11, { value: '' }), row('A', 10, 11, { value: '' }))).toMatchObject({
    added: 1,
    changed: 0,
  });
  const feed = `BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:e\nDTSTART;VALUE=DATE:${day(10).replaceAll('-', '')}\nEND:VEVENT\nEND:VCALENDAR\n`;
  expect(await service.post(feed)).toMatchObject({ added: 1, warnings: [expect.stringContaining('chosen afresh')] });
  expect(await service.left(10)).toBe(1);
});

test('an old row undoes no change that a route made, and a real move is applied and named', async () => {
  const service = await start([row('A', 10, 12)]);
  const move = (method, id, to) =>
    service.send(method, `/v1/bookings/${id}`, { uses: stay(day(20), day(to)), value: 9000 });
  await service.send('PATCH', '/v1/bookings/A', { uses: stay(day(10), day(14)) });
  await move('PUT', 'W', 21);
  for (const to of [22, 23]) await move('PATCH', 'W', to);
  for (const to of [21, 22])
    expect(await service.merge(row('W', 20, to))).toMatchObject({ changed: 0, outdated: ['W'] });
  expect(await service.merge(row('A', 10, 12, { value: 90 }))).toMatchObject({ changed: 1, moved: [] });
  expect(await service.get('/v1/bookings/A')).toMatchObject({ value: 90, uses: stay(day(10), day(14)) });
  expect(await service.left(22)).toBe(3);
  expect(await service.merge(row('W', 30, 31))).toMatchObject({ moved: ['W'] });
  expect(await service.left(22)).toBe(4);

  await service.send('PATCH', '/v1/bookings/W', { uses: stay(day(31), day(32)) });
  await service.send('DELETE', '/v1/bookings/W');
  expect((await service.send('PATCH', '/v1/bookings/W', { uses: stay(day(31), day(32)) })).status).toBe(409);
});

test('with no codes, another guest with the same dates is another booking, even after an erasure', async () => {
  const service = await start([row('', 10, 12, { at: -5, value: 400 })], undefined, '--code-column', '');
  await service.merge(row('', 10, 12, { status: 'cancelled' }));
  expect(await service.left(10)).toBe(3);
  await service.send('DELETE', '/v1/history/line%20282');
  expect(
    await service.merge(row('', 10, 12, { at: -5, value: 400 }), row('', 10, 12, { at: 0, value: 70 })),
  ).toMatchObject({ added: 1 });
  expect(await service.left(10)).toBe(3);
});

test('an erasure takes every row of a code, and lasts for a booking that a route made', async () => {
  const rows = [row('E', 10, 11), row('E', 10, 12), row('EE', 10, 11)];
  const service = await start(rows);
  await service.send('PUT', '/v1/bookings/R', { uses: stay(day(10), day(11)), value: 80 });
  for (const id of ['E', 'R']) await service.send('DELETE', `/v1/history/${id}`);
  expect(await service.merge(...rows, row('R', 10, 11))).toMatchObject({ added: 0 });
  expect(await service.left(10)).toBe(3);
});

test('rows that share a code and their dates are asked about, and a row that has gone is named', async () => {
  const rows = [row('M', 10, 11), row('M', 10, 11, { value: 120 }), row('M', 10, 12)];
  expect((await start(rows)).stderr()).toMatch(/WARN .*--repeats units/);
  const service = await start(rows, undefined, '--repeats', 'units');
  expect(await service.left(10)).toBe(1);
  expect((await service.merge(rows[2])).warnings).toEqual([expect.stringMatching(/fewer rows than before: "M"/)]);
});

test('the lowest rate accepts its own price, and one for a resource leaves the general one', async () => {
  const flags = ['--capacity', 'room=1,suite=1', '--db', join(scratch, 'rates.db')];
  await (await serve([...flags, '--lowest-rate', '79.90/night'])).stop();
  const service = await serve([...flags, '--lowest-rate', 'suite=90/night']);
  const ask = (resource) => service.decide({ id: resource, uses: stay(day(5), day(8), { resource }), value: 239.7 });
  expect([await ask('room'), await ask('suite')]).toMatchObject([
    { accepted: true, price: 239.7 },
    { accepted: false, price: 270 },
  ]);
});
