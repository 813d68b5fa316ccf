// Exports, at start-up and afterwards.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { prophet, useScratch } from '../../cli/test/support';
import { dayAfter, exportOf, hotelRows, stay, today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const day = (n) => dayAfter(today, n);
const past = hotelRows(['default'], seeded(1));
const row = (id, from, more = {}) => ({
  id,
  at: -1,
  use: { resource: 'default', from, to: from + 1, units: 1 },
  value: 80,
  status: 'booked',
  ...more,
});
let count = 0;

async function start(rows, ...more) {
  const flags = ['--capacity', '4', '--replan', 'never', '--db', join(scratch, `${++count}.db`), ...more];
  const service = await serve([
    save(`${count}.csv`, typeof rows === 'string' ? rows : exportOf(today, rows)),
    ...flags,
  ]);
  return {
    ...service,
    flags,
    merge: async (text, query = '') =>
      (await service.send('POST', `/v1/imports${query}`, text, { 'content-type': 'text/csv' })).body,
    left: async (from, to) =>
      (await service.get(`/v1/calendar?from=${day(from)}&to=${day(to)}&lengths=1`)).prices.map(({ left }) => left),
  };
}

test('a row with dates holds its room whatever its value, and start-up names each row that it cannot hold', async () => {
  const rows = [
    row('a', 10, { value: '' }),
    row('b', 11, { value: 'TBD' }),
    row('c', 12, { value: -5 }),
    row('d', 13, { at: 1 }),
  ];
  const service = await start(
    `${exportOf(today, [...rows, ...past])}\ne,${day(-1)},soon,later,default,1,80,confirmed,`,
    '--now',
    today,
  );
  expect(await service.left(10, 15)).toEqual([3, 3, 3, 3, 4]);
  expect(service.stderr()).toMatch(/WARN Skipped, and holding nothing: line 286 \(unreadable start: "soon"\)/);
  expect(service.stderr()).toMatch(/WARN Held with a value of 0.*lines 2 to 4\./);
});

test('a replay follows an export to the end of its bookings, or says that it cannot', async () => {
  const until = (last) =>
    exportOf(
      '2024-03-01',
      past.filter(({ at }) => at < last),
    );
  const service = await start(until(-50));
  const time = async () => (await service.get('/v1/plan')).time;
  expect((await service.merge(until(-45))).warnings).toEqual([]);
  const followed = await time();
  expect(followed).toBe((await (await start(until(-45))).get('/v1/plan')).time);
  expect((await service.merge(until(0))).warnings).toEqual([expect.stringContaining('Restart with --now 2024-')]);
  expect(await time()).toBe(followed);
});

test('a replay names the rows that were booked after its start, and a calendar its endless events', async () => {
  const replay = await start([row('late', 13), ...past.slice(0, 100)], '--now', day(-40));
  expect(replay.stderr()).toContain('line 2 (booked after --now');
  const event = (from, more = '') =>
    `BEGIN:VEVENT\nUID:e${from}\nDTSTART;VALUE=DATE:${day(from).replaceAll('-', '')}\n${more}END:VEVENT\n`;
  const feed = await start(
    `BEGIN:VCALENDAR\n${event(-2, 'RRULE:FREQ=WEEKLY\n')}${event(-1)}END:VCALENDAR\n`,
    '--rate',
    '50/night',
  );
  expect(feed.stderr()).toMatch(/holding nothing: line 2 \(repeats for ever/);
});

test('an import applies what has changed since the last one, and undoes nothing that the routes did', async () => {
  const first = [
    ...past,
    row('kept', 10),
    row('moved', 11),
    row('dropped', 12),
    row('suite', 13),
    row('suite', 14),
    row('erased', 15),
  ];
  const service = await start(first);
  await service.send('DELETE', '/v1/bookings/kept');
  await service.send('DELETE', '/v1/history/erased');
  for (const id of ['own', 'changed']) await service.decide({ id, uses: stay(day(16), day(17)), value: 1e4 });
  await service.send('PATCH', '/v1/bookings/changed', { uses: stay(day(17), day(18)) });
  const text = exportOf(today, [
    ...past,
    ...[row('kept', 10), row('moved', 18), row('suite', 13), row('erased', 15), row('own', 16), row('changed', 16)],
    row('group', 19, { use: { resource: 'default', from: 19, to: 20, units: 5 } }),
  ]);
  expect(await service.merge(text)).toMatchObject({
    added: 1,
    changed: 3,
    missing: ['dropped'],
    overbooked: ['group'],
  });
  expect(await service.left(10, 20)).toEqual([4, 4, 3, 3, 4, 4, 3, 3, 3, 0]);
  const before = await service.get('/v1/history.csv');
  expect([await service.merge(text), await service.get('/v1/history.csv')]).toMatchObject([
    { added: 0, changed: 0 },
    before,
  ]);
});

test('rows with no code are matched by their dates, wherever they stand in the file', async () => {
  const uncoded = (rows) => exportOf(today, rows).replace(/^[^,]*,/gm, '');
  const service = await start(uncoded([...past, row('', 10), row('', 10)]));
  const report = await service.merge(
    uncoded([row('', 11), row('', 10, { status: 'cancelled' }), row('', 10), ...past]),
  );
  expect([report.added, report.changed, await service.left(10, 12)]).toEqual([1, 1, [3, 3]]);
});

test('a newer export is merged at start-up, and that of another business is refused until it is forced', async () => {
  const service = await start(past);
  const other = exportOf(
    today,
    hotelRows(['default'], seeded(2)).map((one, i) => ({ ...one, id: `P${(i + 50) % 280}` })),
  );
  expect((await service.merge(other)).error).toContain('another business');
  expect((await service.merge('nothing,useful\n1,2')).error).toBeDefined();
  await service.stop();
  const refused = prophet(['serve', save('other.csv', other), ...service.flags], { timeout: 100_000 });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('another business')]);
  const again = await serve([save('newer.csv', exportOf(today, [...past, row('new', 10)])), ...service.flags]);
  expect((await again.get('/v1/bookings/new')).status).toBe('booked');
  const forced = prophet(['import', save('other.csv', other), ...service.flags.slice(-2), '--force']);
  expect(forced.stdout).toContain('Imported 280 rows: 0 new, 280 changed');
});

test('a service with no history plans by itself after its first import', async () => {
  const service = await serve(['--capacity', '4', '--db', join(scratch, 'empty.db')]);
  const planned = service.logged(/Imported.*A new plan is in force/s);
  await service.send('POST', '/v1/imports', exportOf(today, past), { 'content-type': 'text/csv' });
  await planned;
  expect(await service.get('/healthz')).toEqual({ status: 'ok' });
});
