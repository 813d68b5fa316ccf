import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dated, workbook, zip } from '../../../test/support/workbook';
import { loadTable, openTable } from '../src/file';
import { readSheets } from '../src/file/sheets';

const score = (cells) => cells.filter((cell) => /start|end|value/.test(cell)).length;

function whole(table, notes) {
  const { lines, columns, skipped } = table.read([...table.header.keys()]);
  const rows = Array.from(lines, (_, i) => columns.map(({ texts }) => texts[i]));
  return { header: table.header, rows, lines: Array.from(lines), skipped, notes: notes.join(' ') };
}
const open = (source, notes = []) => whole(openTable(source, score, notes), notes);
const load = async (source, sheet = undefined, notes = []) =>
  whole(await loadTable(source, score, notes, sheet), notes);

describe('quotes', () => {
  const delimiter = fc.constantFrom(',', ';', '\t', '|');
  const table = (notes, place) =>
    [['start', 'end', 'value'], ...notes.map((_, i) => [`${i}`, `${i + 1}`, '5'])].map((row, i) =>
      row.toSpliced(place, 0, i === 0 ? 'note' : notes[i - 1]),
    );

  test('cells that are quoted properly come back as they were', () => {
    const note = fc
      .string({ unit: fc.constantFrom('a', '1', ',', ';', '\t', '|', '"', '\n', ' ', 'é') })
      .map((text) => `a${text}z`);
    fc.assert(
      fc.property(fc.array(note, { minLength: 1 }), delimiter, fc.nat(3), (notes, mark, place) => {
        const rows = table(notes, place);
        const quoted = (cell) => (/^\w+$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`);
        expect(open(rows.map((row) => row.map(quoted).join(mark)).join('\r\n')).rows).toEqual(rows.slice(1));
      }),
    );
  });

  test('no stray quote swallows a row', () => {
    const note = fc.constantFrom('x', '', '"late', '40"', '"', '"Big" room', 'a "b" c', '"40""');
    fc.assert(
      fc.property(fc.array(note, { minLength: 1 }), delimiter, fc.nat(3), (notes, mark, place) => {
        const text = table(notes, place)
          .map((row) => row.join(mark))
          .join('\n');
        const found = openTable(text, score, []);
        const [starts] = found.read([found.header.indexOf('start')]).columns;
        expect(starts.texts).toEqual(notes.map((_, i) => `${i}`));
      }),
    );
  });

  test('a quote that closes 500 lines later is reported, and inch marks in the header are text', () => {
    const { rows, notes } = open(`start,end,value,32"\n1,2,3,"late\n${'2,3,4,x\n'.repeat(500)}3,4,5,40"`);
    expect(rows).toHaveLength(502);
    expect(notes).toMatch(/plain text: 1, from line 2/);
    expect(open('start,end,value,"note\n1,2,3,a\n2,3,4,40"').rows).toHaveLength(2);
  });

  test('a cell of several lines stays one, and is reported if they may be rows', () => {
    const address = open('start,end,value,note\n1,2,3,"Flat 1, 2 High St\nBath, BA1, UK, 01225"\n4,5,6,x');
    expect(address).toMatchObject({ lines: [2, 4], notes: '' });
    expect(open('note,start,end\n"2 adults, 1 child, 1 dog\n2 cots, 1 car, 2 keys",1,2').lines).toEqual([2]);
    expect(open('start,end,value,note,a,b\n1,2,3,"x\n4,5,6,40",,').notes).toMatch(/line 2/);
  });
});

test.each(['utf8', 'utf16le'])('a file of many pieces in %s is read whole, and sampled all over', (encoding) => {
  const rows = Array.from({ length: 25_000 }, (_, i) => [`${i}`, `${i % 2}`, `é東😀${i}`]);
  const bytes = Buffer.from(`\ufeffstart,end,value\r\n${rows.join('\r\n')}`, encoding);
  const found = openTable(bytes, score, []);
  const { lines, columns } = found.read([2]);
  expect(columns[0].texts.join()).toBe(rows.map((row) => row[2]).join());
  expect(lines[24_999]).toBe(25_001);
  const late = found.sample.filter(([start, odd]) => start > 20_000 && odd === '1');
  expect(found.sample).toHaveLength(2000);
  expect(late.length).toBeGreaterThan(150);
});

describe('JSON', () => {
  const records = [
    { start: 1, end: 2, price: { value: 1.234, tags: ['a', '"]}\\'] } },
    { end: 4, start: 3, price: null, late: true },
  ];
  test.each([
    ['a list', JSON.stringify(records, null, 2)],
    ['a list under keys', JSON.stringify({ links: [{ a: 1 }, { a: 2 }, { a: 3 }], data: { n: 'x', items: records } })],
    ['lines', records.map((record) => JSON.stringify(record)).join('\r\n\r\n')],
    ['NaN for null', JSON.stringify(records).replace('null', 'NaN')],
    ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(records)}`, 'utf16le')],
  ])('%s', (_, source) => {
    expect(open(source)).toMatchObject({
      header: ['start', 'end', 'price.value', 'price.tags', 'late'],
      rows: [
        ['1', '2', '1.2340', 'a, "]}\\', ''],
        ['3', '4', '', '', 'true'],
      ],
    });
  });

  test.each([
    '[["start","end"],[1,2]]',
    '["start","end"]\n[1,2]',
    '{"data":[[1,2]],"columns":["start","end"]}',
    '{"fields":[{"name":"start"},{"name":"end"}],"rows":[[1,2]]}',
    '{"start":1,"end":2}',
  ])('%s', (source) => expect(open(source)).toMatchObject({ header: ['start', 'end'], rows: [['1', '2']] }));

  test('records that span pieces are whole, and a key that comes late has its column', () => {
    const many = Array.from({ length: 6000 }, (_, start) => ({ start, note: '\\"'.repeat(start % 9) }));
    const { header, rows } = open(JSON.stringify({ rows: [...many, { value: 7 }] }));
    expect(header).toEqual(['start', 'note', 'value']);
    expect(rows).toEqual([...many.map(({ start, note }) => [`${start}`, note, '']), ['', '', '7']]);
  });
});

const calendar = (...parts) => `BEGIN:VCALENDAR\r\n${parts.join('\r\n')}\r\nEND:VCALENDAR\r\n`;
const event = (...lines) => ['BEGIN:VEVENT', ...lines, 'END:VEVENT'].join('\r\n');

describe('iCalendar', () => {
  test('days, zones and durations', () => {
    const zone =
      'BEGIN:VTIMEZONE\nTZID:Tokyo Standard Time\nBEGIN:STANDARD\nDTSTART:16010101T000000\nTZOFFSETFROM:+0900\nTZOFFSETTO:+0900\nEND:STANDARD\nEND:VTIMEZONE';
    const { header, rows, lines } = open(
      calendar(
        event('DTSTART;VALUE=DATE:20260301', 'SUMMARY:Smith\\, \r\n Jo', 'CREATED:20260101T080000Z'),
        event('DTSTART:20260301', 'DTEND:20260304', 'STATUS:CANCELLED'),
        event('DTSTART;TZID=Europe/Paris:20260328T120000', 'DURATION:P1DT1H'),
        event('DTSTART;TZID=Tokyo Standard Time:20260301T090000', 'DTEND:20260301T020000Z'),
        zone,
      ),
    );
    expect(header).toEqual(['start', 'end', 'created', 'status', 'summary']);
    expect(lines).toEqual([2, 8, 13, 17]);
    expect(rows).toEqual([
      ['2026-03-01', '2026-03-02', '2026-01-01T08:00:00Z', '', 'Smith, Jo'],
      ['2026-03-01', '2026-03-04', '', 'CANCELLED', ''],
      ['2026-03-28T12:00+01:00', '2026-03-29T13:00+02:00', '', '', ''],
      ['2026-03-01T09:00+09:00', '2026-03-01T02:00:00Z', '', '', ''],
    ]);
  });

  test('repeats follow the clock, without their exceptions, and one with no end is named', () => {
    const at = (name, day) => `${name};TZID=Europe/Paris:2026${day}T100000`;
    const { rows, skipped } = open(
      calendar(
        event(
          'UID:a',
          at('DTSTART', '0310'),
          'DURATION:PT1H',
          'RRULE:FREQ=WEEKLY;UNTIL=20260331T080000Z',
          at('EXDATE', '0317'),
        ),
        event('UID:a', at('RECURRENCE-ID', '0324'), at('DTSTART', '0325'), 'DURATION:PT1H'),
        event('DTSTART;VALUE=DATE:20260501', 'DTEND;VALUE=DATE:20260503', 'RRULE:FREQ=MONTHLY;COUNT=2'),
        event('DTSTART;VALUE=DATE:20260301', 'RRULE:FREQ=DAILY'),
      ),
    );
    expect(rows.map((row) => row[1])).toEqual([
      '2026-03-10T11:00+01:00',
      '2026-03-31T11:00+02:00',
      '2026-03-25T11:00+01:00',
      '2026-05-03',
      '2026-06-03',
    ]);
    expect(skipped).toMatchObject([{ reason: expect.stringContaining('RRULE') }]);
  });
});

describe('.xlsx', () => {
  const sheets = {
    Summary: [
      ['Rooms', 'Year'],
      [8, 2026],
      [9, 2027],
      [9, 2028],
      [9, 2029],
      [9, 2030],
      [9, 2031],
    ],
    Stays: [
      ['All stays'],
      [],
      ['start', 'end', 'clock', 'value'],
      [dated('2026-03-01T00:00'), dated('2026-03-02T10:10'), { serial: 0.4 }, 0.1 + 0.2],
      [],
      [{ iso: '2026-03-05T09:00:00' }, dated('2026-03-06T00:00'), { serial: 1.5 }, null],
    ],
  };
  test('the sheet with the log is found, with its dates, times and lines', async () => {
    expect(await load(workbook(sheets))).toMatchObject({
      rows: [
        ['2026-03-01', '2026-03-02 10:10:00', '09:36:00', '0.3'],
        ['2026-03-05T09:00:00', '2026-03-06 00:00:00', '36:00:00', ''],
      ],
      lines: [4, 6],
      notes: expect.stringMatching(/"Stays" was read, and not "Summary"/),
    });
    expect((await load(workbook(sheets), 'summary')).header).toEqual(['Rooms', 'Year']);
    const [mac] = (await load(workbook(sheets, { from1904: true }))).rows;
    expect(mac).toEqual(['2030-03-02', '2030-03-03 10:10:00', '09:36:00', '0.3']);
  });

  test.each([1, 300, 500])('sheets read %i bytes at a time are the same', async (bytes) => {
    expect(await readSheets(workbook(sheets), bytes)).toEqual(await readSheets(workbook(sheets)));
  });

  test('faults are named', async () => {
    await expect(load(workbook(sheets), 'x')).rejects.toThrow(/"Summary", "Stays"/);
    await expect(load(workbook({ A: [[randomBytes(250_000).toString('hex')]] }, { swell: 1000 }))).rejects.toThrow(
      /unpacked workbook.*CSV/,
    );
    await expect(load(workbook({ A: [[{ iso: '2026', at: 'XFD1000000' }]] }))).rejects.toThrow(/cells in the workbook/);
    await expect(load(workbook(sheets).subarray(0, -30))).rejects.toThrow(/cannot be read/);
  });
});

test.each([
  [/loadLog/, workbook({ A: [['a']] })],
  [/zip archive/, zip({ 'log.csv': 'a,b' })],
  [/gzip/, gzipSync('a,b')],
  [/old \.xls/, Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  [/HTML/, '<html><table>'],
  [/line 2: the JSON that/, '{"start":1}\n{"start":2,}\n{"start":3}'],
  [/line 3: the JSON that/, '{"start":1}\n{"start":2}\n3,4'],
  [/line 2: the JSON ends too soon/, '[{"start":1},\n{"start"'],
  [/no comment/, '// stays\n[{"start":1}]'],
  [/no records/, '[]'],
  [/nested more than/, '['.repeat(1000)],
  [/line 2: this VEVENT has no END/, 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1'],
  [/EXRULE/, calendar(event('DTSTART:20260301T100000', 'EXRULE:FREQ=DAILY'))],
  [/too long/, calendar(event('DTSTART:20260301T100000', 'RRULE:FREQ=DAILY;COUNT=2;BYMONTH=2;BYMONTHDAY=30'))],
])('a file is refused with %s', (message, source) => expect(() => open(source)).toThrow(message));
