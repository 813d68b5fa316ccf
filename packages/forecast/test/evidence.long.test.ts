// Logs of generated businesses, whose headers say nothing, or whose cells contradict them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { fit, priceCalendar, readLog } from '../src';

const DAY = 86_400_000;
const FIRST = Date.UTC(2024, 0);
const FORMS = {
  iso: (time) => new Date(time).toISOString().slice(0, 10),
  dotted: (time) => FORMS.iso(time).split('-').reverse().join('.'),
  timed: (time) => new Date(time).toISOString().slice(0, 16).replace('T', ' '),
};

const businesses = fc.record({
  seed: fc.nat(),
  rows: fc.integer({ min: 150, max: 400 }),
  form: fc.constantFrom(...Object.keys(FORMS)),
  longest: fc.integer({ min: 4, max: 14 }),
  notice: fc.integer({ min: 10, max: 200 }),
  rate: fc.integer({ min: 20, max: 400 }),
  cancelling: fc.constantFrom(0, 0.1, 0.35),
  groups: fc.constantFrom(0, 0.15, 0.3),
  extras: fc.subarray(['guests', 'country', 'tax', 'number']),
});

/** Timed bookings last hours, and the others nights. */
function bookingsOf({ seed, rows, form, longest, notice, rate, cancelling, groups }) {
  const random = seeded(seed);
  const step = form === 'timed' ? DAY / 24 : DAY;
  const upTo = (most) => Math.floor(most * random());
  return Array.from({ length: rows }, (_, i) => {
    const start = FIRST + step * upTo((500 * DAY) / step);
    const lead = upTo(notice);
    const length = 1 + upTo(longest);
    const units = random() < groups ? 2 + upTo(3) : 1;
    const value = Math.round(100 * rate * length * units * (0.8 + 0.4 * random())) / 100;
    const cancelledAt = random() < cancelling ? start - step * upTo(lead + 1) : undefined;
    const extras = {
      guests: 1 + upTo(4),
      country: ['PT', 'ES', 'FR'][upTo(3)],
      tax: (value / 10).toFixed(2),
      number: 7000 + i,
    };
    return { at: start - lead * step, start, end: start + length * step, value, units, cancelledAt, ...extras };
  });
}

const TIMES = ['at', 'start', 'end', 'cancelledAt'];
const USUAL = {
  at: 'Booked on',
  start: 'Check-in',
  end: 'Check-out',
  cancelledAt: 'Cancelled on',
  value: 'Total',
  units: 'Rooms',
};

function logOf(business, nameOf, bookings = bookingsOf(business)) {
  const { seed, form, cancelling, groups, extras } = business;
  const random = seeded(seed + 1);
  const fields = [
    'at',
    'start',
    'end',
    'value',
    ...(cancelling ? ['cancelledAt'] : []),
    ...(groups ? ['units'] : []),
    ...extras,
  ]
    .map((field) => ({ field, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ field }) => field);
  const cell = (booking, field) =>
    booking[field] === undefined ? '' : TIMES.includes(field) ? FORMS[form](booking[field]) : booking[field];
  return [fields.map(nameOf), ...bookings.map((booking) => fields.map((field) => cell(booking, field)))].join('\n');
}

const lettered = (_, i) => String.fromCharCode(97 + i);
const named = (field) => USUAL[field] ?? field;
const facts = ({ at, start, end, value, units = 1, cancelledAt }) => ({ at, start, end, value, units, cancelledAt });

test('a log whose headers are a, b, c gives its times, its values and its units', () =>
  fc.assert(
    fc.property(businesses, (business) => {
      expect(readLog(logOf(business, lettered)).requests.map(facts)).toEqual(bookingsOf(business).map(facts));
    }),
  ));

test('a clean log gets no warning, each choice has a reason, and its settings read a few rows in the same way', () =>
  fc.assert(
    fc.property(businesses, (business) => {
      const bookings = bookingsOf(business);
      const { requests, warnings, roles } = readLog(logOf(business, named));
      expect(warnings).toEqual([]);
      expect(requests.map(facts)).toEqual(bookings.map(facts));
      expect(roles.filter(({ reason }) => !reason)).toEqual([]);
      const few = bookings.slice(0, 3);
      const { settings } = readLog(logOf(business, lettered));
      expect(readLog(logOf(business, lettered, few), settings).requests.map(facts)).toEqual(few.map(facts));
    }),
    { numRuns: 50 },
  ));

const HOTEL = {
  seed: 1,
  rows: 200,
  form: 'iso',
  longest: 7,
  notice: 60,
  rate: 90,
  cancelling: 0,
  groups: 0,
  extras: [],
};
const stays = bookingsOf(HOTEL);
const nightsOf = ({ start, end }) => (end - start) / DAY;

test('an amount that does not grow with the length is a rate, with a warning, whatever its header', () => {
  const nightly = stays.map((stay) => ({ ...stay, value: Math.round(stay.value / nightsOf(stay)) }));
  const text = logOf(HOTEL, (field) => (field === 'value' ? 'Amount' : named(field)), nightly);
  const { requests, warnings } = readLog(text);
  expect(requests.map(({ value }) => value)).toEqual(nightly.map((stay) => stay.value * nightsOf(stay)));
  expect(warnings).toEqual([expect.stringContaining('`columns.value: "Amount"`')]);
  expect(readLog(text, { columns: { value: 'Amount' } }).warnings).toEqual([
    expect.stringContaining('`rateColumn: "Amount"`'),
  ]);
});

test('a status that is not understood is asked about, and either answer ends the warning', () => {
  const rows = stays.map((stay, i) => ({ ...stay, status: i % 5 ? 'Confirmed' : 'Peruttu' }));
  const text = logOf({ ...HOTEL, extras: ['status'] }, named, rows);
  expect(readLog(text).warnings).toEqual([expect.stringMatching(/`cancelled: \["status=Peruttu"\]`.*`served/)]);
  for (const [option, count] of Object.entries({ cancelled: 40, served: 0 })) {
    const { requests, warnings } = readLog(text, { [option]: ['status=Peruttu'] });
    expect([requests.filter(({ cancelled }) => cancelled).length, warnings]).toEqual([count, []]);
  }
});

test('a condition answers for every row that it meets, and for no other', () => {
  const rows = stays.map((stay, i) => ({ ...stay, status: ['✗', '?'][i % 5] ?? 'Confirmed' }));
  const text = logOf({ ...HOTEL, extras: ['status'] }, named, rows);
  expect(readLog(text, { cancelled: ['status!=Confirmed'] }).warnings).toEqual([]);
  expect(readLog(text, { cancelled: ['status=✗'] }).warnings).toEqual([expect.stringContaining('"status=?"')]);
});

test.each([
  ['Confirmed', 'Lapsed', [expect.stringContaining('`cancelled: ["Stage=Lapsed"]`')]],
  ['Checked out', 'Dropped', [expect.stringContaining('`cancelled: ["Stage=Dropped"]`')]],
  ['Checked out', 'In house', []],
  ['Booking.com', 'Airbnb', []],
  ['Yes', 'No', []],
  ['New', 'Regular', []],
  ['Double', 'Suite', []],
])('in a known language, a column of %s and %s under an unknown header warns if it is a status', (usual, rare, all) => {
  const rows = stays.map((stay, i) => ({ ...stay, Stage: i % 5 ? usual : rare }));
  const text = logOf({ ...HOTEL, extras: ['Stage'] }, named, rows);
  const { warnings, settings } = readLog(text);
  expect(warnings).toEqual(all);
  expect(readLog(text, settings).warnings).toEqual([]);
});

test.each([{ value: 9e6 }, { end: Date.UTC(2204, 0) }])('a row with %j is named', (fault) => {
  const { warnings } = readLog(logOf(HOTEL, named, stays.with(10, { ...stays[10], ...fault })));
  expect(warnings).toEqual([expect.stringMatching(/far from all the others.*line 12\b/)]);
});

test('a row with no value holds its room, and one with no booking time does not move the present', async () => {
  const latest = Math.max(...stays.map(({ at }) => at));
  const coming = (days) => ({ at: latest, start: latest + days * DAY, end: latest + (days + 1) * DAY, value: 90 });
  const added = [{ ...coming(70), value: undefined }, coming(71), { ...coming(200), at: undefined }];
  const log = readLog(logOf(HOTEL, named, [...stays, ...added]));
  expect([log.requests.length, log.blocks.length]).toEqual([202, 1]);
  const [from, to] = [70, 73].map((days) => FORMS.iso(latest + days * DAY));
  const { prices, now } = await priceCalendar(log, { capacity: 9, from, to, lengths: [1] });
  expect(prices.map(({ left }) => left)).toEqual([8, 8, 9]);
  expect(fit(log, { capacity: 9, now }).problem.held.map(({ id }) => id)).toContain('line 202');
});

test('serial dates take the times of day beside them', () => {
  const { requests } = readLog('Start date,Start time,End date,End time,Total\n45915,14:00,45916,09:30,5');
  expect(requests).toMatchObject([{ start: Date.UTC(2025, 8, 15, 14), end: Date.UTC(2025, 8, 16, 9, 30) }]);
});

const foreign = (names) => (field) =>
  ({ at: 'Varattu', start: 'Saapuminen', end: 'Lähtö', value: 'Hinta', ...names })[field];
const rateOf = (stay) => (stay.value / nightsOf(stay)).toFixed(2);

test.each([
  ['a tax', (stay, i) => (2 * nightsOf(stay) * (1 + (i % 3))).toFixed(2)],
  ['a deposit', (stay) => (0.3 * stay.value).toFixed(2)],
  ['a distance', (stay, i) => nightsOf(stay) * (150 + (i % 90))],
])('in an unknown language, %s that grows with the length does not beat a rate', (_, other) => {
  const rows = stays.map((stay, i) => ({ ...stay, value: rateOf(stay), other: other(stay, i) }));
  const { columns } = readLog(logOf({ ...HOTEL, extras: ['other'] }, foreign({ other: 'Muu' }), rows));
  expect(columns).toEqual({ at: 'Varattu', start: 'Saapuminen', end: 'Lähtö', value: 'Hinta × nights' });
});

test('in an unknown language, a text that may be a status is asked about', () => {
  const rows = stays.map((stay, i) => ({ ...stay, status: i % 5 ? 'Vahvistettu' : 'Peruttu' }));
  const text = logOf({ ...HOTEL, extras: ['status'] }, foreign({ status: 'Tila' }), rows);
  expect(readLog(text).warnings).toEqual([expect.stringContaining('`cancelled: ["Tila=Peruttu"]`')]);
  expect(readLog(text, readLog(text).settings).warnings).toEqual([]);
});

/** A log whose price is for each person. Three parties in five are one guest. */
function perPerson(nameOf) {
  const rows = stays.map((stay, i) => {
    const guests = [1, 1, 2, 1, 4][i % 5];
    return { ...stay, guests, value: (guests * stay.value).toFixed(2) };
  });
  return logOf({ ...HOTEL, extras: ['guests'] }, nameOf, rows);
}
const unitsIn = ({ requests }) => requests.reduce((sum, { units = 1 }) => sum + units, 0);

test.each(['Party', 'Campers', 'Number of guests', 'Guest count', 'Guests in room'])(
  'in a known language, "%s" with which the total grows is not the units until it is named',
  (name) => {
    const text = perPerson((field) => (field === 'guests' ? name : named(field)));
    const log = readLog(text);
    expect([unitsIn(log), log.warnings]).toEqual([200, [expect.stringContaining(`\`unitsColumn: "${name}"\``)]]);
    expect(readLog(text, log.settings).warnings).toEqual([]);
    expect(unitsIn(readLog(text, { unitsColumn: name }))).toBe(360);
  },
);

test('the same numbers are the units under a header that names units, and with a warning in an unknown language', () => {
  const known = readLog(perPerson((field) => (field === 'guests' ? 'Rooms sold' : named(field))));
  expect([unitsIn(known), known.warnings]).toEqual([360, []]);
  const unknown = readLog(perPerson(foreign({ guests: 'Huoneet' })));
  expect([unitsIn(unknown), unknown.warnings]).toEqual([360, [expect.stringContaining('`unitsColumn: ""`')]]);
});

test('in a known language, a time on a few rows cancels nothing until it is named', () => {
  const text = logOf({ ...HOTEL, cancelling: 0.3 }, (field) => (field === 'cancelledAt' ? 'Reminder' : named(field)));
  const { requests, warnings } = readLog(text);
  expect(requests.filter(({ cancelled }) => cancelled)).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('`cancelledAtColumn: "Reminder"`')]);
});

test('two times of day after a date are the start and the end', () => {
  const rows = stays.map(
    ({ start }, i) =>
      `${FORMS.iso(start)};${8 + (i % 9)}:00;${9 + (i % 9) + (i % 2)}:00;${(40 + (i % 7)) * (1 + (i % 2))}`,
  );
  expect(readLog(['Data;Od;Do;Cena', ...rows].join('\n')).requests[1]).toMatchObject({
    start: stays[1].start + (9 * DAY) / 24,
    end: stays[1].start + (11 * DAY) / 24,
  });
});
