import { describe, expect, test } from 'vitest';
import { previewLog, readLog } from '../src';

const STAYS = [
  [[2026, 2, 1], [2026, 3, 4], [2026, 3, 14], 1234.5],
  [[2026, 2, 3], [2026, 12, 25], [2026, 12, 27], 80],
];
const pad = (number) => String(number).padStart(2, '0');
const iso = ([y, m, d]) => `${y}-${pad(m)}-${pad(d)}`;
const expected = STAYS.map(([at, start, end, value]) => ({
  ...Object.fromEntries(Object.entries({ at, start, end }).map(([key, [y, m, d]]) => [key, Date.UTC(y, m - 1, d)])),
  value,
}));

function csv({ date = iso, money = String, sep = ',', header = ['booked', 'check_in', 'check_out', 'revenue'] } = {}) {
  const quote = (cell) => (cell.includes(sep) ? `"${cell}"` : cell);
  return [header, ...STAYS.map(([at, start, end, value]) => [date(at), date(start), date(end), money(value)])]
    .map((row) => row.map(quote).join(sep))
    .join('\n');
}
const spelt =
  (locale, options) =>
  ([y, m, d]) =>
    new Date(Date.UTC(y, m - 1, d)).toLocaleString(locale, { timeZone: 'UTC', ...options });
const currency = (locale, code) => (value) => value.toLocaleString(locale, { style: 'currency', currency: code });
const rows = (...lines) => ['start,end,value', ...lines].join('\n');

describe('a log reads the same', () => {
  test.each([
    ['with semicolons and CRLF', csv({ sep: ';' }).replaceAll('\n', '\r\n')],
    ['with tabs, in UTF-16', Buffer.from(`\ufeff${csv({ sep: '\t' })}`, 'utf16le')],
    ['in unmarked big-endian UTF-16', Buffer.from(csv(), 'utf16le').swap16()],
    ['in Windows-1252, with euros', Buffer.from(csv({ money: (value) => `\x80 ${value}` }), 'latin1')],
    [
      'under a title, with empty rows',
      `\ufeffsep=,\nBookings, all sites\n,,,\n${csv().replaceAll('\n', '\n\n,,,\n')}\n\n`,
    ],
    ['with other headers', csv({ header: [' Booking Date', 'ARRIVAL', 'Check-Out  ', 'Total Price (EUR)'] })],
    ...['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'].map((locale) => [
      `with ${locale} money`,
      csv({ money: currency(locale, 'EUR') }),
    ]),
    ...['en-US', 'en-GB', 'de-DE', 'ja-JP'].flatMap((locale) =>
      ['short', 'medium', 'long'].map((dateStyle) => [
        `with ${dateStyle} ${locale} dates and times`,
        csv({ date: spelt(locale, { dateStyle, timeStyle: locale === 'de-DE' ? undefined : 'short' }) }),
      ]),
    ),
    ['with weekdays', csv({ date: spelt('en-US', { dateStyle: 'full' }) })],
    ['with French months', csv({ date: spelt('fr-FR', { dateStyle: 'medium' }) })],
    ['with German weekdays', csv({ date: spelt('de-DE', { dateStyle: 'full' }) })],
    ['with wrapped headers', csv({ header: ['booked', '"Hire\nstart"', '"Hire\nend"', 'revenue'] })],
    [
      'with spaces before quotes',
      csv({ money: (value) => `"${value.toLocaleString('en-US')}"`.replace(/^/, ' '), sep: ';' }),
    ],
    ...['T01:00+01:00[Europe/Paris]', ' 00:00:00 +0000 UTC', ' 1:00 AM CET', ' 09:00 (JST)'].map((tail) => [
      `ending in ${tail}`,
      csv({ date: (date) => iso(date) + tail }),
    ]),
    ['with compact times', csv({ date: (date) => `${iso(date).replaceAll('-', '')}0000` })],
    ['with compact dates', csv({ date: (date) => iso(date).replaceAll('-', '') })],
    ['with zones', csv({ date: (date) => `${iso(date)}T05:30:00.000+05:30` })],
  ])('%s', (_, source) => {
    expect(readLog(source).requests).toMatchObject(expected);
  });
});

test('plain numbers are times, and a clock column joins its date', () => {
  expect(readLog('start;end;value\n1,5;2,25;3')).toMatchObject({
    times: 'number',
    requests: [{ at: 1.5, start: 1.5, end: 2.25 }],
  });
  const [request] = readLog(
    'Start date,Start time,End date,End time,Fee\n2026-01-01,9:30 AM,2026-01-01,12:15 PM,4',
  ).requests;
  expect([request.start, request.end]).toEqual([Date.UTC(2026, 0, 1, 9, 30), Date.UTC(2026, 0, 1, 12, 15)]);
});

test.each([
  [rows('01/02/2026,03/02/2026,5'), /line 2.*"01\/02\/2026".*`dateOrder/],
  [rows('13/02/2026,14/02/2026,5', '02/15/2026,02/16/2026,5'), /line 2.*line 3.*not written the same way/],
  [rows('26/03/01,26/03/04,5', '26/03/20,26/03/22,5'), /two ways.*`dateOrder/],
  [rows('1,2,"1,234"'), /"1,234".*`decimal/],
  [rows('1,2,1.5', '1,2,"1,5"'), /not written the same way/],
  [rows('1,2,$5', '1,2,€5'), /different currencies/],
  [rows('1,2,1,234.5', '1,2,2,345.5'), /line 2: it has 4 cells/],
  [rows('1,2,12k'), /"12k" is not a number/],
  [rows('2026-01-01 10:00 (IST),2026-01-01 11:00 (IST),1'), /is not a time/],
  [rows('2026-01-01,3,5'), /"end" holds plain numbers/],
  [rows('1,2,"5', '3,4,6'), /line 2: a quoted cell/],
  ['start,end,kWh\n1,2,3', /"kWh" with `columns.value`/],
  ['start,end,value,Value\n1,2,3,4', /two columns/],
  [
    rows('01/03/2024,13/03/2024,1', '03/15/2024,16/03/2024,1'),
    /"start" is written month first.*line 3.*"end" is written day first/,
  ],
  [rows('24-Mar-21,24-Mar-22,1'), /two ways/],
  ['start,end,value,currency\n1,2,3,EUR\n1,2,3,JPY', /different currencies/],
  [rows(), /no rows/],
  ['PK\x03\x04\0\0', /as CSV/],
])('it stops, and does not guess, at %j', (source, message) => {
  expect(() => readLog(source)).toThrow(message);
});

test('options settle what the file does not', () => {
  const [request] = readLog(rows('01/02/2026,03/02/2026,"1,234"'), { dateOrder: 'mdy', decimal: 'comma' }).requests;
  expect(request).toMatchObject({ start: Date.UTC(2026, 0, 2), value: 1.234 });
  const source = 'created,ended,kwhTotal,dollars\n0014-11-18 15:40:26,0014-11-18 17:11:04,7.78,0';
  expect(previewLog(source).columns).toEqual({ start: 'created', end: 'ended', value: 'dollars' });
  expect(readLog(source, { columns: { value: 'KWH total' } }).requests).toMatchObject([
    { start: Date.parse('0014-11-18T15:40:26Z'), value: 7.78 },
  ]);
});

test('rows that cannot be used keep their line numbers and reasons', () => {
  const log = readLog(
    'title\nstart,end,value,note\n1,2,3,"two\nlines"\n\n1,1,3\n1,,3\n2,1,3\n1,2,(3)\n1,2,soon\n4,5,0',
  );
  expect(log.requests.map(({ line }) => line)).toEqual([3, 11]);
  expect(log.skipped.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
    '6 no length',
    '7 no end',
    '8 ends before it starts',
    '9 negative value',
    '10 unreadable value: "soon"',
  ]);
});

test.each([
  'start_date,start_time,end_date,end_time,total\n2024-03-21,2024-03-21 22:30,2024-03-22,2024-03-22 07:45,1',
  'start_date,start_time,end_date,end_time,total\n2024-03-21 00:00:00,22:30,2024-03-22 00:00:00,07:45,1',
  'start_date,start_time,end_date,end_time,total\n2024-03-21,22.30,2024-03-22,0745,1',
  'Date,Start time,End time,Price\n2024-03-21,10:30 PM,7:45 AM,1',
])('a time of day in a column of its own is never dropped: %j', (source) => {
  expect(readLog(source).requests).toMatchObject([
    { start: Date.UTC(2024, 2, 21, 22, 30), end: Date.UTC(2024, 2, 22, 7, 45) },
  ]);
});

test('the notes name the cell that settled a form, and what may change the meaning of rows', () => {
  const log = readLog(
    'start;end;value;status\n2024-01-01;2024-01-02;1,200;ok\n2024-01-01;2024-01-02;99,50;Cancelled\n2024-01-01;9999-12-31;1',
  );
  expect(log.notes.join(' ')).toMatch(
    /fewer cells.*line 4.*"99,50" on line 3 shows, so "1,200" is 1\.2.*marks as cancelled/,
  );
  expect(log.skipped).toEqual([{ line: 4, reason: 'no end' }]);
});
