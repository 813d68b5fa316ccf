import { readFileSync } from 'node:fs';
import { createPolicy, parseProblem } from '@prophet/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as brute from '../../../test/support/brute';
import { forAll, int } from '../../../test/support/generators';
import { backtest, fit, readLog } from '../src';

const logOf = (rows) => readLog(['at,start,end,value', ...rows].join('\n'));
const stays = (first, last, most) =>
  fc.array(
    fc
      .tuple(int(first, last), int(0, 9), int(1, 5), int(0, 20))
      .map(([start, lead, nights, value]) => [start - lead, start, start + nights, value]),
    { minLength: 1, maxLength: most, size: 'max' },
  );
const options = { capacity: 2, from: 21, to: 28, cycle: 'week' };
const example = readLog(readFileSync(new URL('../../../examples/bookings.csv', import.meta.url)));

test("changing the window's rows, or the order of the file, cannot change the forecast", () =>
  forAll(stays(0, 20, 30), stays(21, 27, 8), stays(21, 40, 8), async (history, window, other) => {
    const rows = [[0, 0, 1, 1], [20, 20, 21, 1], ...history];
    const forecast = async (all) => (await backtest(logOf(all), { ...options, policies: [] })).forecast;
    const changed = [[21.25, 21.5, 22, 7], ...other, ...rows.toReversed()];
    expect(await forecast(changed)).toEqual(await forecast([...rows, ...window]));
    expect(fit(logOf(rows), options)).toEqual(await forecast(changed));
  }));

test('hindsight is exact, first-come follows the order of booking, and no policy oversells', () =>
  forAll(stays(0, 20, 20), stays(21, 27, 9), int(1, 3), async (history, window, capacity) => {
    const found = await backtest(logOf([[0, 0, 1, 1], ...history, ...window]), {
      ...options,
      capacity,
      replan: 'never',
      policies: ['guarded', 'threshold', 'first-come'],
    });
    const agents = window
      .toSorted((a, b) => a[0] - b[0])
      .map(([, from, to, value], id) => ({ id, value, uses: [{ resource: 'r', from, to }] }));
    const file = { resources: { r: capacity }, agents };
    expect(found.hindsight.value).toBe(
      brute.hindsight(
        file,
        agents.map((agent) => ({ agent, value: agent.value })),
      ),
    );
    const served = agents.reduce(
      (taken, agent) => (agent.value > 0 && brute.feasible(file, taken.concat(agent)) ? taken.concat(agent) : taken),
      [],
    );
    expect(agents.filter((_, i) => found.results['first-come'].taken[i])).toEqual(served);
    expect(found.results['first-come'].occupancy).toBeCloseTo(
      brute.sum(served, ({ uses: [use] }) => Math.min(use.to, 28) - use.from) / 7 / capacity,
      12,
    );
    for (const { taken } of Object.values(found.results))
      expect(
        brute.feasible(
          file,
          agents.filter((_, i) => taken[i]),
        ),
      ).toBe(true);
  }));

test.each(['year', 'week', 'day'])(
  'steady demand is forecast at its own rate under the cycle %s, despite a stray row',
  (cycle) => {
    const rows = [[-4000, -4000, -3999, 5], ...brute.range(2 * 500).map((i) => [i / 2, i / 2, i / 2 + 1, 5])];
    const forecast = fit(logOf(rows), { capacity: 1, cycle, from: 504, to: 532, smoothing: 1 });
    expect(forecast.expected).toBeCloseTo(2 * 28, 1);
    expect(parseProblem(forecast.problem).ids.length).toBeGreaterThan(2 * 28);
  },
);

test('a year is 364 days, and a day of bookings is spread over that day', () => {
  const log = readLog('booked,start,end,value\n2025-01-01,2025-01-03,2025-01-04,1\n2025-01-01,2025-01-03,2025-01-05,2');
  const { agents } = fit(log, { capacity: 1, cycle: 'year', smoothing: 0 }).problem;
  expect(new Set(agents.map(({ uses }) => uses[0].from))).toContain('2026-01-02');
  const times = agents.filter(({ uses }) => uses[0].from === '2026-01-02').map(({ at }) => at);
  expect(new Set(times.map((at) => at.slice(0, 10)))).toEqual(new Set(['2025-12-31']));
  expect(new Set(times).size).toBe(times.length);
});

test('a capacity is enough: the window and the cycle are chosen, and pricing beats first-come', async () => {
  const flat = (pricing) => createPolicy(pricing, () => 1e9);
  const { forecast, results } = await backtest(example, { capacity: 8, policies: ['guarded', flat] });
  expect(forecast).toMatchObject({ cycle: 'year', from: '2024-12-30', to: '2025-12-29' });
  expect(results.guarded.gain).toBeGreaterThan(0.1);
  expect(results.custom.accepted).toBe(0);
});

test('each resource is a pool of its own', async () => {
  const log = readLog('start,end,value,kind\n0,1,1,van\n1,2,5,van\n1,2,4,van\n1,2,3,__proto__', {
    columns: { resource: 'kind' },
  });
  const settings = { from: 1, to: 2, policies: [] };
  expect((await backtest(log, { ...settings, capacity: 1 })).hindsight.value).toBe(8);
  await expect(backtest(log, { ...settings, capacity: { van: 2 } })).rejects.toThrow('"__proto__" has no capacity');
});

test.each([
  [{ from: '2020-01-01' }, 'no history'],
  [{ from: '2030-01-01', to: '2031-01-01' }, 'No request starts'],
  [{ from: '2025-06-01', to: '2025-01-01' }, 'is empty'],
  [{ from: '1/6/2025' }, 'not a date'],
  [{ from: '2025-07-01', to: '2025-07-03', policies: ['threshold', 'threshold'] }, 'listed twice'],
  [{ capacity: 0 }, 'whole number'],
  [{ capacity: { van: 1 } }, '`columns.resource`'],
])('refuses %j', (more, message) => expect(backtest(example, { capacity: 8, ...more })).rejects.toThrow(message));

test('the thin tail of an export, and a gap in a log, do not lower the forecast', () => {
  const steady = brute.range(4 * 300).map((i) => [(i >> 2) - 30 * (i % 4), i >> 2, (i >> 2) + 1, 5]);
  const exported = fit(logOf(steady.filter(([at]) => at < 140)), { capacity: 1 });
  expect(exported).toMatchObject({ from: 140, expected: expect.closeTo(4 * 28, 6) });
  const gapped = fit(logOf(steady.filter(([, start]) => start < 56 || (start >= 119 && start < 133))), { capacity: 1 });
  expect(gapped.expected).toBeCloseTo(4 * 28, 6);
  expect(gapped.notes.join()).toContain('No request starts from 56 until 119');
});

test('numbers that cannot be days need their unit', () => {
  const log = logOf(brute.range(280).map((i) => [i * 17_280, i * 17_280, i * 17_280 + 7200, 5]));
  expect(() => fit(log, { capacity: 1 })).toThrow('`timeUnit`');
  expect(fit(log, { capacity: 1, timeUnit: 'seconds', loggedCapacity: 'none' })).toMatchObject({
    cycle: 'week',
    expected: expect.closeTo(140, 6),
  });
});

test('a forecast keeps the zone of its log, and the time on the clock', () => {
  const days = ['03-18T09:00+01:00', '03-25T09:00+01:00', '04-01T09:00+02:00'];
  const log = readLog(
    ['start,end,value', ...days.map((day) => `2024-${day},2024-${day.replace('T09', 'T10')},1`)].join('\n'),
  );
  const forecast = fit(log, { capacity: 1, from: '2024-04-08', to: '2024-04-09', smoothing: 0 });
  expect(forecast.from).toBe('2024-04-08T00:00+02:00');
  expect(new Set(forecast.problem.agents.map(({ uses }) => uses[0].from))).toEqual(new Set(['2024-04-08T09:00+02:00']));
});

const day = (n) => new Date(Date.UTC(2025, 0, 1 + n)).toISOString().slice(0, 10);
const daysLog = (days, options) =>
  readLog(['start,end,value', ...days.map((n) => `${day(n)},${day(n + 1)},${10 + (n % 7)}`)].join('\n'), options);
const daily = (from, to, each) => Array.from({ length: (to - from) * each }, (_, i) => from + Math.floor(i / each));
const sparse = (from, to) => Array.from({ length: (to - from) / 10 }, (_, i) => from + 10 * i);

test.each([
  ['a long thin tail', [...daily(0, 84, 10), ...sparse(90, 600)]],
  ['a long thin start', [...sparse(-500, 0), ...daily(0, 84, 10)]],
])('the default window lies where the log is dense, despite %s', async (_, days) => {
  const { requests, forecast, warnings } = await backtest(daysLog(days), { capacity: 5, policies: ['first-come'] });
  expect(requests.length).toBeGreaterThanOrEqual(140);
  expect(forecast.expected / requests.length).toBeGreaterThan(0.7);
  expect(warnings).toEqual([]);
});

test('a tiny history is a warning that names the cure', async () => {
  const log = daysLog([...sparse(-100, 0), ...daily(0, 28, 10)]);
  const { warnings } = await backtest(log, { capacity: 5, from: day(0), policies: ['first-come'] });
  expect(warnings).toEqual([expect.stringMatching(/tiny.*`from`/)]);
  expect(fit(daysLog(daily(0, 14, 3)), { capacity: 5, cycle: 'week', to: day(200) }).warnings).toContainEqual(
    expect.stringContaining('`to`'),
  );
});

test('a named zone foresees summer time', () => {
  const rows = daily(59, 80, 1).map((n) => `${day(n)} 09:00,${day(n)} 11:00,5`);
  const log = readLog(['start,end,value', ...rows].join('\n'), { timeZone: 'Europe/Berlin' });
  const { agents } = fit(log, { capacity: 1, from: '2025-03-29', to: '2025-03-31', smoothing: 0 }).problem;
  expect(new Set(agents.map(({ uses }) => uses[0].from))).toEqual(
    new Set(['2025-03-29T09:00+01:00', '2025-03-30T09:00+02:00']),
  );
});
