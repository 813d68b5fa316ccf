import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entry, json, mocking, prophet, root, useScratch } from './support';

const { save, scratch } = useScratch();

const LOG = 'examples/bookings.csv';
const window = ['--capacity', '8', '--from', '2025-07-01', '--to', '2025-08-01'];

test('fit, price and decide earn about what the backtest of one plan says', () => {
  const [problem, policy] = ['problem.json', 'policy.json'].map((name) => join(scratch, name));
  json('fit', LOG, ...window, '--out', problem);
  json('price', problem, '--out', policy);
  const rows = readFileSync(join(root, LOG), 'utf8')
    .split('\n')
    .map((line) => line.split(','))
    .filter(([, from]) => from?.startsWith('2025-07'));
  const input = rows
    .map(([at, from, to, value], i) =>
      JSON.stringify({ id: `${i}`, at, uses: [{ resource: 'default', from, to }], value: Number(value) }),
    )
    .join('\n');
  const answers = prophet(['decide', policy], { input })
    .stdout.trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const { requests, hindsight, results } = json(
    'backtest',
    LOG,
    ...window,
    '--policies',
    'guarded,first-come',
    '--replan',
    'never',
  );
  const earned = rows.reduce((sum, row, i) => sum + (answers[i].accepted ? Number(row[3]) : 0), 0);
  expect(requests).toBe(rows.length);
  // `price` tunes its prices on the file's forecast, and a backtest does not.
  expect(Math.abs(earned / results.guarded.value - 1)).toBeLessThan(0.1);
  expect(earned).toBeGreaterThan(1.1 * results['first-come'].value);
  expect(hindsight).toBeGreaterThan(earned);
});

test("the report says what was chosen, whatever the machine's zone and locale", () => {
  const args = ['backtest', LOG, ...window, '--policies', 'threshold'];
  const { stdout } = prophet(args);
  expect(stdout).toMatch(
    /^It is too close to call: the threshold prices would.*start "check_in".*Cycle: year.*copying the last cycle.*every 28 days/s,
  );
  expect(prophet(args, { env: { ...process.env, TZ: 'Pacific/Auckland', LC_ALL: 'de_DE.UTF-8' } }).stdout).toBe(stdout);
});

test('calendar gives the same prices as a table, CSV and JSON', () => {
  const args = ['calendar', LOG, '--capacity', '8', '--now', '2025-06-20', '--to', '2025-06-25', '--lengths', '1,2'];
  const { prices } = json(...args);
  const rows = prophet([...args, '--csv'])
    .stdout.trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  expect(rows.map(([, start, , , price, left]) => [start, price === '' ? null : Number(price), Number(left)])).toEqual(
    prices.map(({ start, price, left }) => [start, price === null ? null : expect.closeTo(price, 1), left]),
  );
  expect(prophet(args).stdout).toMatch(/start +left +1 night +2 nights\n +2025-06-2/);
});

test('an output never replaces the input', () => {
  const path = save('log.csv', readFileSync(join(root, LOG)));
  expect(prophet(['fit', path, ...window, '--out', path])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would be lost'),
  });
  expect(readFileSync(path)).toEqual(readFileSync(join(root, LOG)));
});

test('inspect shows the reading, and its next command runs as it stands', () => {
  const rows = Array.from(
    { length: 60 },
    (_, i) => `${i},${i + 2},${i % 5 === 0 ? "it's off" : 'ok'},${1 + (i % 2)},10`,
  );
  const path = save('my log.csv', ['start,end,how,cars,value', ...rows].join('\n'));
  const flags = ['--cancelled', "how=it's off", '--units-column', 'cars'];
  const read = json('inspect', path, ...flags);
  expect(read).toMatchObject({
    requests: 48,
    units: 72,
    value: 480,
    cancelled: 12,
    first: { start: 0, end: 2 },
    peaks: { default: 3 },
  });
  expect(prophet(['inspect', path, ...flags]).stdout).toMatch(
    /"cars".*The first requests.*held at once: 3.*--capacity 3/s,
  );
  const { status, stdout } = spawnSync(
    'sh',
    ['-c', `prophet() { "${process.execPath}" "${entry}" "$@"; }; ${read.next}`],
    { encoding: 'utf8' },
  );
  expect([status, stdout]).toEqual([0, expect.stringContaining('12 were cancelled')]);
});

test('what makes a result absurd comes first', () => {
  const path = save(
    'free.csv',
    ['start,end,value,kWh', ...Array.from({ length: 60 }, (_, i) => `${i},${i + 1},0,7`)].join('\n'),
  );
  for (const args of [['inspect'], ['backtest', '--capacity', '1']])
    expect(prophet([...args, path]).stdout).toMatch(/^Warning: .*--value-column/);
});

test('a backtest finds the same on one core as on four', () => {
  const args = [
    'backtest',
    'examples/guesthouse.csv',
    '--capacity',
    '8',
    '--from',
    '2026-03-01',
    '--policies',
    'guarded',
  ];
  const [one, four] = [1, 4].map((cores) =>
    JSON.parse(prophet([...args, '--json'], { node: mocking(`os.availableParallelism = () => ${cores}`) }).stdout),
  );
  expect(one.estimated.draws).toBe(3);
  expect(four).toEqual(one);
});
