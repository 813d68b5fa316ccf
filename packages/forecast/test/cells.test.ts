import { describe, expect, test } from 'vitest';
import { workbook } from '../../../test/support/workbook';
import { loadTable } from '../src/file';
import { readNumbers } from '../src/table/numbers';
import { readTimes } from '../src/table/times';

describe.each([
  ['a workbook', (values) => workbook({ A: [['value'], ...values.map((value) => [value])] })],
  ['JSON objects', (values) => JSON.stringify(values.map((value) => ({ value })))],
  ['JSON lists', (values) => JSON.stringify([['value'], ...values.map((value) => [value])])],
])('typed numbers in %s', (_, write) => {
  async function read(values, decimal = undefined) {
    const table = await loadTable(write(values), () => 0, []);
    return readNumbers(table.read([0]).columns[0], decimal, []);
  }

  test.each([undefined, 'comma'])('do not contradict a decimal comma, given %s', async (decimal) => {
    const typed = [170.25, 1.234, -0.5, 1.234e-7];
    expect(await read([...typed, '$ 300,25', '1.234'], decimal)).toEqual([...typed, 300.25, 1234]);
    expect(await read(typed, decimal)).toEqual(typed);
  });

  test('do not settle the mark of a text', async () => {
    await expect(read([170.25, '1,234'])).rejects.toThrow(/two ways/);
    expect(await read([170.25, '1,234'], 'point')).toEqual([170.25, 1234]);
    expect(await read(['170.25', '1,234'])).toEqual([170.25, 1234]);
  });
});

describe('serial dates', () => {
  function read(cells, options = {}, name = 'start') {
    const notes = [];
    const columns = cells.map((texts) => ({ name, lines: texts.map((_, i) => i + 2), texts: texts.map(String) }));
    return { ...readTimes(columns, options, notes), notes: notes.join(' ') };
  }
  const wall = (iso) => Date.parse(`${iso}Z`);

  test('are dates, with their times of day, and 0 is none', () => {
    const { kind, times, columns, notes } = read([[45915, '45915,5', '45916,333333', 0, '']]);
    expect(kind).toBe('date');
    expect(times[0].wall).toEqual([
      ...['15T00:00', '15T12:00', '16T08:00'].map((end) => wall(`2025-09-${end}`)),
      NaN,
      NaN,
    ]);
    expect(columns[0].texts.slice(3)).toEqual(['', '']);
    expect(notes).toMatch(/"45915" on line 2 is 2025-09-15.*`timeUnit: "days"`/);
  });

  test('are on the clock of the zone', () => {
    const [times] = read([[45915.5, 46000]], { timeZone: 'Europe/Paris' }).times;
    expect(times.wall[0]).toBe(wall('2025-09-15T12:00'));
    expect(times.offsets).toEqual([7_200_000, 3_600_000]);
  });

  test('a stray number among them is no date', () => {
    expect(read([[3, ...Array(30).fill(45915)]]).times[0].wall[0]).toBeNaN();
  });

  const steps = (from, step) => Array.from({ length: 100 }, (_, i) => from + step * i);
  test.each([
    ['a unit is given', [[45915]], { timeUnit: 'days' }, 'start'],
    ['they pass through the range', [steps(0, 864)], {}, 'start'],
    ['they fill the range', [steps(33_000, 250)], {}, 'start'],
    ['requests would last for years', [steps(36_000, 10), steps(37_800, 10)], {}, 'start'],
    ['the header names a unit', [steps(36_000, 10)], {}, 'start_seconds'],
    ['all are 0', [[0, 0]], {}, 'start'],
  ])('numbers stay so when %s', (_, cells, options, name) => expect(read(cells, options, name).kind).toBe('number'));
});
