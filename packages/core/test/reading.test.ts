import fc from 'fast-check';
import { expect, test } from 'vitest';
import { int } from '../../../test/support/generators';
import { NameList } from '../src/base/lists';
import { firstAtLeast } from '../src/base/search';
import { Clock, parseIso } from '../src/base/time';

test('a time is read as the engine reads it, however often, and a remembered one keeps its kind', () => {
  const clock = new Clock();
  const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, fc.constantFrom(10, 16, 19, 23), (date, length) => {
      const text = date.toISOString().slice(0, length);
      const expected = Date.parse(length > 10 ? `${text}Z` : text);
      expect([parseIso(text), clock.read(text, String), clock.read(text, String)]).toEqual([
        expected,
        expected,
        expected,
      ]);
    }),
    { numRuns: 1000 },
  );
  expect(() => clock.read(5, String)).toThrow('Use one kind throughout');
});

test('a date with no zone exists just when it does in UTC', () => {
  const two = (most) => int(0, most).map((number) => `${number}`.padStart(2, '0'));
  const parts = fc.tuple(fc.constantFrom('0050', '1900', '2000', '2024', '2026'), two(13), two(32), two(25), two(60));
  fc.assert(
    fc.property(parts, ([year, month, day, hour, minute]) => {
      const text = `${year}-${month}-${day}T${hour}:${minute}`;
      return parseIso(text) === parseIso(`${text}Z`);
    }),
    { numRuns: 5000 },
  );
});

test('a list of names tells the new from the repeated, as it grows', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ maxLength: 2 }), { size: 'large' }), (names) => {
      const list = new NameList(0);
      expect(names.map((name) => list.add(name))).toEqual(names.map((name, i) => names.indexOf(name) === i));
      expect(list.names).toEqual([...new Set(names)]);
    }),
  );
});

test('a search counts the entries below its bound', () => {
  fc.assert(
    fc.property(fc.array(int(0, 9)), int(-1, 10), (entries, bound) => {
      expect(firstAtLeast(Float64Array.from(entries).sort(), bound)).toBe(entries.filter((e) => e < bound).length);
    }),
  );
});
