// From an export with room types to nightly floors.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { exportOf, hotelRows } from '../../service/test/support';
import { json, prophet, useScratch } from './support';

const { scratch, save } = useScratch();
const dearer = (row) => (row.use.resource === 'suite' ? { ...row, value: 2 * row.value } : row);
const hotel = save('hotel.csv', exportOf('2024-03-01', hotelRows(['twin', 'twin', 'suite'], seeded(1)).map(dearer)));

test('init takes the types and their order, and the other commands go by them', () => {
  const out = join(scratch, 'hotel.json');
  expect(prophet(['init', hotel, '--yes', '--out', out]).stdout).toContain('The types of "room type"');
  const settings = JSON.parse(readFileSync(out, 'utf8'));
  expect(settings).toMatchObject({ resourceColumn: 'room type', upgrades: ['twin<suite'] });
  const { twin, suite } = settings.capacity;
  expect(twin + suite).toBe(json('inspect', hotel).peaks.default);
  const { nights } = json('calendar', hotel, '--settings', out, '--nightly');
  const lastOf = (name) => nights.findLast(({ resource }) => resource === name);
  expect([lastOf('twin').left, lastOf('suite').left]).toEqual([twin + suite, suite]);
  const report = prophet(['backtest', hotel, '--settings', out, '--policies', 'guarded', '--refresh', '1']).stdout;
  expect(report).toMatch(/booked as .* upgraded\n +twin /);
});

test('the floors say so when no night needs more than the usual rate', () => {
  const { stdout } = prophet(['calendar', hotel, '--capacity', '40', '--nightly']);
  expect(stdout).toMatch(/No night from .* has a floor above your usual rate/);
});

test('the reports of many flats fit a screen', () => {
  const flats = Array.from({ length: 40 }, (_, i) => `Flat ${i}`);
  const flags = [save('flats.csv', exportOf('2024-03-01', hotelRows(flats, seeded(2)))), '--capacity', '1'];
  for (const command of [['calendar'], ['calendar', '--nightly'], ['backtest', '--policies', 'guarded']]) {
    const { stdout } = prophet([...command, ...flags, '--resource-column', 'room type']);
    expect(stdout).toMatch(/\d+ others/);
    expect(stdout.split('\n').length).toBeLessThan(60);
  }
});

test('init says how many rows have no type', () => {
  const blanks = save('blanks.csv', readFileSync(hotel, 'utf8').replace(/^(P1[0-2],.*),(twin|suite),/gm, '$1,,'));
  const { stdout } = prophet(['init', blanks, '--yes', '--out', join(scratch, 'blanks.json')]);
  expect(stdout).toMatch(/3\s+rows\s+with\s+nothing/);
});

test('init finds the column of named capacities, and writes no file that could not be used', () => {
  const out = join(scratch, 'named.json');
  const init = (capacity) => prophet(['init', hotel, '--yes', '--capacity', capacity, '--out', out]);
  expect(init('twin=5')).toMatchObject({ status: 2, stderr: expect.stringContaining('"suite" has no capacity') });
  expect(init('twin=5,suite=2').stdout).toContain("add --upgrades 'twin<suite'");
  expect(json('calendar', hotel, '--settings', out).prices.at(-1).resource).toBe('suite');
});

test('init keeps one pool that is named default, and warns of a type that the log lacks', () => {
  const init = (capacity, name) =>
    prophet(['init', hotel, '--yes', '--capacity', capacity, '--out', join(scratch, name)]);
  expect(init('default=7', 'pool.json').status).toBe(0);
  expect(init('twin=5,suite=2,sute=2', 'typo.json').stdout).toContain('Warning: No request is for "sute"');
});

test('types that are only spelt differently are merged, and not upgraded to each other', () => {
  const mixed = save('mixed.csv', readFileSync(hotel, 'utf8').replace(/^(P\d*[147],.*),twin,/gm, '$1,TWIN,'));
  expect(json('inspect', mixed).suggested).toMatchObject({ merge: ['twin=TWIN'], upgrades: ['twin<suite'] });
});

test('a CSV of floors comes with a warning of many skipped rows, and of dates far beyond the log', () => {
  const blanks = save('many.csv', readFileSync(hotel, 'utf8').replace(/^(P\d*[14],.*),(twin|suite),/gm, '$1,,'));
  const flags = ['--capacity', 'twin=5,suite=2', '--resource-column', 'room type', '--nightly', '--csv'];
  expect(prophet(['calendar', blanks, ...flags]).stderr).toMatch(
    /Warning: 56 of 280 rows were skipped.*Skipped 56 rows/s,
  );
  expect(prophet(['calendar', hotel, ...flags]).stderr).not.toMatch(/skipped|far beyond/i);
  expect(prophet(['calendar', hotel, ...flags, '--from', '2025-06-01']).stderr).toMatch(/far beyond 2024-/);
});

test('settings of version 1 with upgrades and merges give the units that they gave', () => {
  const flags = ['test/fixtures/schema-2-types/log.csv', '--settings', 'test/fixtures/schema-2-types/prophet.json'];
  const { nights } = json('calendar', ...flags, '--nightly', '--from', '70', '--to', '71');
  expect(nights.map(({ resource, left }) => [resource, left])).toEqual([
    ['twin', 5],
    ['suite', 2],
  ]);
});
