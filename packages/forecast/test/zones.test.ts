import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkZone, instantOf, offsetAt } from '../src/base/zones';
import { readTimes } from '../src/table/times';

const HOUR = 3_600_000;

/** Each cell is a column of one row. Gives their instants in UTC, and their offsets in hours. */
function read(cells, timeZone = undefined) {
  const columns = cells.map((text) => ({ name: 'time', lines: [2], texts: [text] }));
  return readTimes(columns, { timeZone }, []).times.map(({ wall: [wall], offsets: [offset] }) =>
    Number.isNaN(wall) ? 'unread' : `${new Date(wall - (offset ?? 0)).toISOString().slice(5, 16)} ${offset / HOUR}`,
  );
}

test('offsets agree with the clocks that Intl shows, and lead back to their instants', () => {
  const zones = fc.constantFrom('America/New_York', 'Europe/Lisbon', 'Australia/Lord_Howe', 'Africa/Casablanca', 'UTC');
  fc.assert(
    fc.property(zones, fc.nat(2e9), (timeZone, seconds) => {
      const instant = 1000 * seconds;
      const wall = Date.parse(`${new Date(instant).toLocaleString('sv', { timeZone }).replace(' ', 'T')}Z`);
      expect(instant + offsetAt(timeZone, instant)).toBe(wall);
      expect([instantOf(timeZone, wall), instantOf(timeZone, wall, 'second')]).toContain(instant);
    }),
  );
});

test('a zone is named as IANA does', () => {
  expect(checkZone('europe/lisbon')).toBe('Europe/Lisbon');
  for (const name of ['BST', 'Europe/Atlantis', '+01:00', '']) expect(() => checkZone(name)).toThrow(/IANA/);
});

test.each([
  ['09:00 AEST', '02-28T23:00 10'],
  ['09:00 ACDT', '02-28T22:30 10.5'],
  ['9:00 PM AKST', '03-02T06:00 -9'],
  ['09:00 PST', '03-01T17:00 -8'],
  ['09:00 PDT', '03-01T16:00 -7'],
  ['9p PKT', '03-01T16:00 5'],
  ['9:00pmEST', '03-02T02:00 -5'],
  ['09:00 PT', '03-01T17:00 -8'],
  ['09:00 UTC+05:30', '03-01T03:30 5.5'],
  ['09:00 America/Argentina/Buenos_Aires', '03-01T12:00 -3'],
  ['09:00 Etc/GMT+5', '03-01T14:00 -5'],
  ['09:00:00 GMT Asia/Tokyo', '03-01T09:00 9'],
  ['Asia/Tokyo', '02-28T15:00 9'],
  ['-08:00', '03-01T08:00 -8'],
  ['AEDT', '02-28T13:00 11'],
  ['09:00 PEST', 'unread'],
  ['09:00 Europe/Atlantis', 'unread'],
  ['24:30', 'unread'],
])('2026-03-01 %s', (tail, expected) => expect(read([`2026-03-01 ${tail}`])).toEqual([expected]));

test('a name with several meanings is refused until something settles it', () => {
  for (const name of ['AST', 'AMT', 'CST', 'IST'])
    expect(() => read([`2026-03-01 09:00 ${name}`])).toThrow(/line 2.*several meanings.*`timeZone`/);
  expect(() => read(['2026-03-01 09:00 IST'], 'Asia/Tokyo')).toThrow(/several meanings/);
  expect(read(['2026-03-01 09:00 CST'], 'Asia/Shanghai')).toEqual(['03-01T01:00 8']);
  expect(read(['2026-03-01 09:00 PST'], 'Asia/Manila')).toEqual(['03-01T01:00 8']);
  expect(read(['2026-07-01 09:00 CDT'], 'America/New_York')).toEqual(['07-01T14:00 -4']);
  expect(read(['2026-03-01 09:00 CST', '2026-04-01 09:00 CDT'])).toEqual(['03-01T15:00 -6', '04-01T14:00 -5']);
});

test.each([
  ['the repeated hour', ['2025-11-02 01:40', '2025-11-02 01:15'], ['11-02T08:40 -7', '11-02T09:15 -8']],
  ['its first turn', ['2025-11-02 01:10', '2025-11-02 01:50'], ['11-02T08:10 -7', '11-02T08:50 -7']],
  ['the missing hour', ['2025-03-09 02:30', '2025-03-09 05:00'], ['03-09T10:30 -7', '03-09T12:00 -7']],
  ['and just after it', ['2025-03-09 02:30', '2025-03-09 03:15'], ['03-09T09:30 -8', '03-09T10:15 -7']],
  ['times in UTC', ['2025-01-01T12:00Z', '2025-07-01T12:00Z'], ['01-01T12:00 -8', '07-01T12:00 -7']],
  ['Unix seconds', ['1735732800', '1751371200'], ['01-01T12:00 -8', '07-01T12:00 -7']],
  ['Unix milliseconds', ['1735732800000', ''], ['01-01T12:00 -8', 'unread']],
])('a time zone places %s', (_, cells, expected) => expect(read(cells, 'America/Los_Angeles')).toEqual(expected));
