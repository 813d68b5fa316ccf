import { expect, test } from 'vitest';
import { json, prophet, useScratch } from './support';

const { save } = useScratch();

test('price gives the π of Example 1', () => {
  const { certificate, agents } = json('price', 'examples/example-1.json');
  expect(certificate).toMatchObject({ d1: 0, d2: { lower: 1, upper: 1 }, residual: null });
  expect(agents[0]).toEqual({ id: 'long', x: 0.001, y: 2020, pi: expect.closeTo(19 * 0.999, 9) });
  expect(agents.slice(1).every((agent) => agent.pi === 0)).toBe(true);
});

test('rectangle packing keeps its quarter', () => {
  const { certificate, results } = json(
    'evaluate',
    'examples/rectangles.json',
    '--exact',
    '--policies',
    'threshold,prophet',
  );
  expect(certificate).toMatchObject({ d1: 1, d2: { upper: 1 }, residual: 'decomposition' });
  expect(results.threshold.mean).toBeGreaterThan(certificate.upperBound / 4);
  expect(results.prophet.mean).toBeLessThan(certificate.upperBound);
});

test('an auction is priced by item, and reports payments apart', () => {
  const { certificate, items } = json('price', 'examples/tool-hire.json');
  expect(Object.keys(items[0])).toEqual(['id', 'x', 'pi']);
  const { results } = json('evaluate', 'examples/tool-hire.json', '--exact', '--policies', 'threshold,optimal');
  expect(results.threshold.mean).toBeGreaterThan(certificate.floor);
  expect(results.threshold.payments.mean).toBeLessThan(results.threshold.mean);
  expect(prophet(['evaluate', 'examples/tool-hire.json']).stdout).toContain('payments');
});

test.each(['examples/van-hire.json', 'examples/rectangles.json', 'examples/tool-hire.json'])(
  '%s evaluates the same on any number of threads',
  (path) => {
    const [one, three] = ['1', '3'].map((threads) => json('evaluate', path, '--runs', '101', '--threads', threads));
    expect(three).toEqual(one);
    expect(one.results.prophet.stdErr).toBeGreaterThan(0);
  },
);

test('the reports say what a floor assumes, and show ids as text', () => {
  const path = save('loud.json', {
    version: 1,
    name: 'a\x1b[31m',
    agents: [{ id: 'b\x9b\n', values: [{ value: 1, probability: 1 }] }],
  });
  for (const command of ['price', 'evaluate']) {
    const { stdout } = prophet([command, path]);
    expect(stdout).toContain('when requests come as forecast');
    expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  }
  expect(json('price', path).agents[0].id).toBe('b\x9b\n');
});

test.each([
  [['price', 'nowhere.json'], 'nowhere.json: there is no such file'],
  [['price', 'examples'], 'this is a folder'],
  [['price', 'package.json'], 'package.json: version'],
  [['price', 'examples/van-hire.json', '--policy', 'psychic'], 'threshold'],
  [['evaluate', 'examples/van-hire.json', '--runs', 'many'], 'whole number'],
  [['evaluate', 'examples/van-hire.json', '--exact', '--runs', '5'], 'cannot be used with'],
  [['appraise'], 'unknown command'],
])('%j ends with code 2 and a message', (args, message) => {
  const { status, stdout, stderr } = prophet(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('help has examples', () => {
  const { status, stdout } = prophet(['evaluate', '--help']);
  expect(status).toBe(0);
  expect(stdout).toContain('Examples:');
});

test('a simulation says once that rare outcomes carry the value, and never shows an error of 0', () => {
  const agents = [
    ['sure', 1, 1],
    ['rare', 20_000, 1e-4],
  ].map(([id, value, probability]) => ({ id, values: [{ value, probability }] }));
  const rare = save('rare.json', { version: 1, agents, matroid: { type: 'uniform', rank: 1 } });
  const { stdout, stderr } = prophet(['evaluate', rare, '--threads', '2']);
  expect(stderr).toMatch(/^note: Outcomes so rare that 1,000 runs.*\n$/);
  expect(stdout).toMatch(/threshold +0\.000 +± 12\.396/);
  expect(prophet(['evaluate', save('sure.json', { version: 1, agents: [agents[0]] })]).stdout).toContain(
    'runs all equal',
  );
});

test('evaluate takes the arrivals from another truth, on any number of threads, and promises nothing', () => {
  const offering = (value) => ({
    version: 1,
    matroid: { type: 'uniform', rank: 1 },
    agents: [
      { id: 'first', values: [{ value: 1, probability: 1 }] },
      { id: 'second', values: [{ value, probability: 0.5 }] },
    ],
  });
  const args = ['evaluate', save('forecast.json', offering(10)), '--truth', save('truth.json', offering(0.5))];
  const { results, truth } = json(...args, '--exact', '--policies', 'first-come,optimal,prophet');
  expect(Object.values(results).map(({ mean, floor }) => [mean, floor])).toEqual(
    [1, 0.25, 1].map((mean) => [mean, undefined]),
  );
  expect(truth.upperBound).toBeCloseTo(1, 6);
  expect(json(...args, '--threads', '2')).toEqual(json(...args, '--threads', '1'));
  expect(prophet([...args, '--payments']).stdout).toMatch(/payments.*no floor applies/s);
});

test('decide can end with its totals', () => {
  const policy = save('totals.json', '');
  json('price', 'examples/example-1.json', '--policy', 'threshold', '--out', policy);
  const { stdout } = prophet(['decide', policy, '--totals'], { input: '{"agent": "long", "value": 2020}' });
  expect(JSON.parse(stdout.trim().split('\n')[1]).totals).toEqual({
    accepted: 1,
    welfare: 2020,
    payments: expect.closeTo(19 * 0.999, 9),
  });
});
