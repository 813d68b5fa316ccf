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

describe('lines that were saved as one cell each', () => {
  const marks = [',', ';', '\t', '|'];
  const line = (cells, mark) =>
    cells
      .map((cell) => (/["\n]/.test(cell) || cell.includes(mark) ? `"${cell.replaceAll('"', '""')}"` : cell))
      .join(mark);
  const rows = [
    ['start', 'end', 'value', 'note'],
    ['1', '2', '390,00', 'a; b|c'],
    ['3', '4', '5', ''],
    ['6', '7', '8', 'the "big"\nroom'],
  ];
  const pairs = marks.flatMap((inner) => marks.map((outer) => [inner, outer]));
  const expected = { header: rows[0], rows: rows.slice(1), lines: [2, 3, 4], notes: expect.stringMatching(/one cell/) };

  test.each(pairs)('cells between %j, in quotes and padded with %j', (inner, outer) => {
    for (const padding of ['', outer.repeat(2)]) {
      const lines = rows.map((row) => `"${line(row, inner).replaceAll('"', '""')}"${padding}`);
      expect(open(lines.join('\r\n'))).toMatchObject(expected);
    }
  });

  test.each([',;', ';,', ',|'])('a spreadsheet quotes only some lines, and cuts others: %j', ([inner, outer]) => {
    const opened = rows.flatMap((row) => line(row, inner).split('\n')).map((text) => text.split(outer));
    const saved = opened.map((cells) => line([...cells, '', ''].slice(0, 3), outer));
    expect(open(saved.join('\n'))).toMatchObject(expected);
  });

  test('one such line among plain ones is read', () => {
    expect(open('start,end,value\n1,2,3\n"4,5,""6,5"""').rows[1]).toEqual(['4', '5', '6,5']);
  });

  test.each([
    '"Stays, by start, and end",,\nstart,end,value\n1,2,"3,5"\n"Total, net",,',
    'note,start,end,value\n"a\n",1,2,"\n3"',
  ])('a quoted title, total or part of a cell is no such line: %j', (text) => {
    expect(open(text).notes).not.toMatch(/one cell/);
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

describe('the ids and the date of a calendar', () => {
  const uids = (...events) => {
    const { header, rows } = open(calendar(...events));
    return rows.map((row) => row[header.indexOf('uid')]);
  };

  test.each([
    'RECURRENCE-ID;TZID=Europe/Paris:20260311T100000',
    'RECURRENCE-ID:20260311T090000Z',
    'RECURRENCE-ID:20260311T100000',
    'RECURRENCE-ID;VALUE=DATE:20260311',
  ])('each repeat has its own id, which %s takes over', (replaces) => {
    const series = event('UID:a', 'DTSTART;TZID=Europe/Paris:20260310T100000', 'RRULE:FREQ=DAILY;COUNT=2');
    const moved = event('UID:a', replaces, 'DTSTART:20260320T100000Z');
    expect(uids(series)).toEqual(['a_20260310T090000Z', 'a_20260311T090000Z']);
    expect(uids(moved, series)).toEqual(['a_20260311T090000Z', 'a_20260310T090000Z']);
  });

  test('a whole day is replaced by its midnight in any zone, and a single event keeps its UID', () => {
    expect(
      uids(
        event('UID:a', 'DTSTART;VALUE=DATE:20260310', 'RRULE:FREQ=DAILY;COUNT=2'),
        event('UID:a', 'RECURRENCE-ID;TZID=Europe/Paris:20260311T000000', 'DTSTART;VALUE=DATE:20260320'),
        event('UID:b', 'DTSTART;VALUE=DATE:20260310'),
        event('DTSTART;VALUE=DATE:20260310', 'RRULE:FREQ=DAILY;COUNT=1'),
      ),
    ).toEqual(['a_20260310', 'a_20260311', 'b', '']);
  });

  test('it was exported at its latest valid DTSTAMP', () => {
    const exported = (...stamps) =>
      openTable(calendar(...stamps.map((stamp) => event('DTSTART:20260310', `DTSTAMP:${stamp}`))), score, []).exported;
    expect(exported('20260102T030405Z', '20269999T000000Z', '20260101T000000Z')).toBe('2026-01-02T03:04:05Z');
    expect(exported('soon')).toBeUndefined();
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

  test.each(['"true"', "'true'", '" 1 "'])('date1904=%s counts from 1904', async (value) => {
    const edit = (xml) => xml.replace('date1904="0"', `date1904=${value}`);
    expect((await load(workbook(sheets, { edit }))).rows[0][0]).toBe('2030-03-02');
  });

  test('rows and cells that do not say where they are follow the ones before them', async () => {
    const wide = { Stays: [['start', 'end', 'value'], [], [1, 2, 3], [4, null, 6], [7, 8, 9]] };
    const expected = await readSheets(workbook(wide));
    await fc.assert(
      fc.asyncProperty(fc.infiniteStream(fc.boolean()), fc.constantFrom(1, 1e6), async (drops, bytes) => {
        const drop = (place) => (place !== ' r="C4"' && drops.next().value ? '' : place);
        const edit = (xml) => xml.replace(/ r="\w+"/g, drop);
        expect(await readSheets(workbook(wide, { edit }), bytes)).toEqual(expected);
      }),
      { seed: 1, numRuns: 40 },
    );
    const body = `<row/><row><c/><c><v>1</v></c></row><row><c r="Z5"><v>2</v></c><c><v>3</v></c></row>`;
    const edit = (xml) => xml.replace('<sheetData>', `$&${body}`);
    const [{ data }] = await readSheets(workbook({ A: [] }, { edit }));
    expect([data[1][1], data[4][25], data[4][26]]).toEqual([1, 2, 3]);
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
  [/Standard Workload Format.*CSV/, `; Version: 2.2\n;\n\n  1 0 5 60.5${' -1'.repeat(14)}\n`],
  [/Standard Workload Format/, `1\t0\t5\t60${'\t-1'.repeat(14)}`],
  [/NUL character on line 2/, 'start,end,value\n1,2,3\0'],
  [/HTML/, '<html><table>'],
  [/line 2: the JSON that/, '{"start":1}\n{"start":2,}\n{"start":3}'],
  [/line 3: the JSON that/, '{"start":1}\n{"start":2}\n3,4'],
  [/line 2: the JSON ends too soon/, '[{"start":1},\n{"start"'],
  [/no comment/, '// stays\n[{"start":1}]'],
  [/no records/, '[]'],
  [/nested more than/, '['.repeat(1000)],
  [/line 2: this VEVENT has no END/, 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1'],
  [/EXRULE/, calendar(event('DTSTART:20260301T100000', 'EXRULE:FREQ=DAILY'))],
  [/never reaches/, calendar(event('DTSTART:20260301T100000', 'RRULE:FREQ=YEARLY;COUNT=2;BYMONTH=2;BYMONTHDAY=30'))],
  [/too long/, calendar(event('DTSTART:20260301T100000', 'RRULE:FREQ=HOURLY;COUNT=2;BYMONTH=2;BYMONTHDAY=30'))],
])('a file is refused with %s', (message, source) => expect(() => open(source)).toThrow(message));
