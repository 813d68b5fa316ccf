// `prophet init`, and the file that it writes. After changing the flags, `pnpm test:long -u` writes the JSON Schema again.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { NAMES, settingsSchema } from '../../../packages/forecast/src/settings/file';
import { settable } from '../src/log-options';
import { entry, json, prophet, root, useScratch } from './support';

const { scratch, save } = useScratch();
const FROZEN = 'test/fixtures/settings-1';
const load = (path) => JSON.parse(readFileSync(path, 'utf8'));

const published = z.toJSONSchema(settingsSchema(), { target: 'draft-7' });
published.title = 'A Prophet settings file, version 1';
for (const option of settable())
  published.properties[option.attributeName()].description = `${option.long}: ${option.description}`;
const accepts = new Ajv().compile(published);

test('the published schema is up to date', () =>
  expect(`${JSON.stringify(published, null, 2)}\n`).toMatchFileSnapshot('../settings.schema.json'));

test('a file can hold every flag that reads a log or describes its house', () => {
  expect(settable().map((option) => option.attributeName())).toEqual(NAMES);
});

test('version 1 reads its log as it did', () => {
  expect(accepts(load(join(root, FROZEN, 'prophet.json')))).toBe(true);
  expect(json('inspect', `${FROZEN}/log.csv`, '--settings', `${FROZEN}/prophet.json`)).toMatchObject({
    ...{ requests: 2, units: 3, value: 72, cancelled: 1, warnings: [] },
    starts: { from: '2026-07-01T00:00+01:00' },
    skipped: [{ line: 7 }],
    next: `prophet backtest ${FROZEN}/log.csv --settings ${FROZEN}/prophet.json`,
  });
});

test('a flag overrules the file, and what the file says in another way', () => {
  const flags = ['--settings', `${FROZEN}/prophet.json`, '--rate', '1/night', '--where', 't=van'];
  expect(json('inspect', `${FROZEN}/log.csv`, ...flags)).toMatchObject({ requests: 2, value: 5 });
});

test('init writes what the other commands take, and keeps edits when it is run again', () => {
  const [log, out] = ['examples/guesthouse.csv', join(scratch, 'house.json')];
  expect(prophet(['init', log, '--yes', '--out', out]).status).toBe(0);
  expect(accepts(load(out))).toBe(true);
  expect(load(out)).toMatchObject({ version: 1, capacity: 8, unitsColumn: 'Rooms' });
  expect(json('calendar', log, '--settings', out).prices).toEqual(json('calendar', log, '--capacity', '8').prices);
  save('house.json', { ...load(out), $schema: 'settings.schema.json', capacity: 9 });
  expect(prophet(['init', log, '--out', out, '--cycle', 'year']).status).toBe(0);
  expect(load(out)).toMatchObject({ $schema: 'settings.schema.json', capacity: 9, cycle: 'year' });
});

test('a key that is there twice is refused, unless it is in another object or in a text', () => {
  const inspect = (text) => prophet(['inspect', 'examples/guesthouse.csv', '--settings', save('twice.json', text)]);
  expect(inspect('{"version":1,"where":["Rooms=1"],"where":["Channel=Direct"]}')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"where" is there twice'),
  });
  expect(inspect('{"capacity":{"version":2},"sheet":"\\"sheet\\":}","version":1}').status).toBe(0);
});

test.each([
  ['--cycle', 'Infinity'],
  ['--time-zone', 'Lisbon'],
])('init refuses %s %s by its flag', (flag, value) =>
  expect(
    prophet(['init', 'examples/guesthouse.csv', '--yes', '--out', join(scratch, 'no.json'), flag, value]),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(flag),
  }),
);

test('a flag overrules what the file says of the same condition, and a file that says both gets a warning', () => {
  const log = save('lapsed.csv', 'start,end,value,Status\n1,2,5,OK\n2,3,5,OK\n3,4,5,Lapsed\n');
  const out = join(scratch, 'lapsed.json');
  const flag = ['--cancelled', 'status=lapsed'];
  prophet(['init', log, '--yes', '--out', out]);
  expect(load(out).served).toEqual(['Status=Lapsed']);
  expect(json('inspect', log, '--settings', out, ...flag)).toMatchObject({ cancelled: 1, warnings: [] });
  const both = save('both.json', { ...load(out), cancelled: ['Status=Lapsed'] });
  expect(json('inspect', log, '--settings', both).warnings).toEqual([expect.stringContaining('also meets --served')]);
  prophet(['init', log, '--yes', '--out', out, ...flag]);
  expect([load(out).served, load(out).cancelled]).toEqual([undefined, ['status=lapsed']]);
});

const OPEN = 'start,end,value,Rooms\n01/02/2026,03/02/2026,5,2\n02/02/2026,04/02/2026,5,3\n';

test.each([
  [[], /--date-order/],
  [['--yes'], /--date-order/],
  [['--date-order', 'dmy'], /no terminal.*--capacity.*--yes/],
  [['--date-order', 'dmy', '--capacity', '5'], /no terminal.*warnings/],
])('with no terminal and %j, it says what is open and writes nothing', (flags, message) => {
  const out = join(scratch, 'none.json');
  const { status, stderr } = prophet(['init', save('open.csv', OPEN), '--out', out, ...flags]);
  expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(message), false]);
});

const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.runIf(hasScript)('in a terminal it asks about the refusal, the warning and the capacity', () => {
  const env = { ...process.env, NODE: process.execPath, ENTRY: entry, LOG: save('open.csv', OPEN) };
  const input = '2\n1\nmany\n7\n';
  const { status, stdout } = spawnSync('script', ['-qec', '"$NODE" "$ENTRY" init "$LOG"', '/dev/null'], {
    cwd: scratch,
    env,
    input,
    encoding: 'utf8',
  });
  expect(status, stdout).toBe(0);
  expect(load(join(scratch, 'prophet.json'))).toMatchObject({ dateOrder: 'mdy', unitsColumn: 'Rooms', capacity: 7 });
});

test.each([
  [{ version: 2 }, /newer release/],
  [{ version: '1' }, /version: expected the number 1/],
  [{ capacity: 3 }, /not a settings file/],
  [{ version: 1, valueColum: 'x' }, /no setting "valueColum"/],
  [{ version: 1, capacity: 0 }, /capacity: expected a whole number/],
  [{ version: 1, where: 'a=b' }, /where: expected a list/],
])('%j is refused, and init does not replace it', (content, message) => {
  const path = save('bad.json', content);
  expect(accepts(content)).toBe(false);
  for (const args of [
    ['inspect', '--settings', path],
    ['init', '--yes', '--out', path],
  ])
    expect(prophet([...args, 'examples/bookings.csv'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  expect(load(path)).toEqual(content);
});
