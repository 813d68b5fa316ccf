import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openTable } from '../src/file';

const DAY = 86_400_000;
const NAMES = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

function starts(start, rule) {
  const text = `BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Choir\nDTSTART:${start}\nRRULE:${rule}\nEND:VEVENT\nEND:VCALENDAR`;
  return openTable(text, () => 0, []).read([0]).columns[0].texts;
}

test.each([
  ['20260511', 'YEARLY;BYWEEKNO=20;BYDAY=MO', '2027-05-17 2028-05-15'],
  ['20241230', 'YEARLY;BYWEEKNO=1;BYDAY=MO', '2025-12-29 2027-01-04'],
  ['20260518', 'YEARLY;BYDAY=20MO', '2027-05-17 2028-05-15'],
  ['20260306', 'WEEKLY;BYDAY=MO,WE,FR;BYSETPOS=-1', '2026-03-13 2026-03-20'],
  ['20260130', 'MONTHLY;BYMONTHDAY=28,29,30;BYSETPOS=-1', '2026-02-28 2026-03-30'],
  ['20240229', 'YEARLY', '2028-02-29 2032-02-29'],
  ['20260131', 'DAILY;BYMONTHDAY=-1', '2026-02-28 2026-03-31'],
  ['20260131', 'MONTHLY;RSCALE=GREGORIAN;X-APP=1;', '2026-03-31 2026-05-31'],
  ['20260302', 'WEEKLY;BYDAY=TU;BYHOUR=9,10', '2026-03-03 2026-03-10'],
])('from %s, %s goes on to %s', (start, rule, next) => {
  expect(starts(start, `COUNT=3;FREQ=${rule}`).slice(1).join(' ')).toBe(next);
});

test.each([
  ['FREQ=YEARLY;BYWEEKNO=20', /BYWEEKNO.*Add BYDAY/],
  ['FREQ=YEARLY;BYMONTHDAY=11', /BYMONTHDAY.*Add BYMONTH/],
  ['FREQ=MONTHLY;BYWEEKNO=20', /BYWEEKNO/],
  ['FREQ=WEEKLY;BYDAY=2MO', /BYDAY/],
  ['FREQ=MONTHLY;BYMONTHDAY=0', /BYMONTHDAY/],
  ['FREQ=YEARLY;RSCALE=HEBREW', /RSCALE/],
  ['FREQ=YEARLY;SKIP=FORWARD', /SKIP/],
  ['FREQ=HOURLY', /HOURLY/],
  ['FREQ=DAILY;UNTIL=20261340', /UNTIL/],
  ['BYDAY=MO', /FREQ/],
])('%s is refused by name', (rule, part) => {
  const read = () => starts('20260511', `${rule};COUNT=3`);
  expect(read).toThrow(/line 2: .*"Choir"/);
  expect(read).toThrow(part);
});

/** Every day of some years, with what a wall calendar says of it. */
const DAYS = Array.from({ length: 11 * 365 }, (_, i) => {
  const date = new Date(Date.UTC(2022, 0, 1 + i));
  return { time: +date, year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, name: NAMES[date.getUTCDay()] };
});

function groups(items, keyOf) {
  const found = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!found.has(key)) found.set(key, []);
    found.get(key).push(item);
  }
  return [...found.values()];
}

const pick = (items, places) => places.map((n) => items.at(n > 0 ? n - 1 : n)).filter((item) => item !== undefined);

/** Expands a rule by listing every day, and counting along the lists. */
function bruteForce(start, until, rule) {
  const { FREQ, INTERVAL, WKST, BYMONTH, BYMONTHDAY, BYYEARDAY, BYWEEKNO, BYDAY, BYHOUR, BYMINUTE, BYSETPOS } = rule;
  let week = 0;
  const weeks = groups(DAYS, ({ name }) => (name === WKST ? ++week : week)).filter((days) => days.length === 7);
  const weekYears = groups(weeks, (days) => days[3].year);
  const months = groups(DAYS, ({ year, month }) => 12 * year + month);
  const years = groups(DAYS, ({ year }) => year);
  const first = DAYS.find(({ time }) => time + DAY > start);
  const date = new Date(start);

  const allowed = [];
  if (BYMONTH) allowed.push(DAYS.filter(({ month }) => BYMONTH.includes(month)));
  if (BYMONTHDAY) allowed.push(months.flatMap((days) => pick(days, BYMONTHDAY)));
  if (BYYEARDAY) allowed.push(years.flatMap((days) => pick(days, BYYEARDAY)));
  if (BYWEEKNO) allowed.push(weekYears.flatMap((all) => pick(all, BYWEEKNO).flat()));
  const named = (days, text) => {
    const all = days.filter(({ name }) => text.endsWith(name));
    return text.length > 2 ? pick(all, [Number.parseInt(text, 10)]) : all;
  };
  const frames = FREQ === 'YEARLY' && !BYMONTH ? years : months;
  if (BYDAY) allowed.push(frames.flatMap((days) => BYDAY.flatMap((text) => named(days, text))));
  if (!BYDAY && !BYMONTHDAY && !BYYEARDAY) {
    if (FREQ === 'WEEKLY') allowed.push(named(DAYS, first.name));
    if (/MONTHLY|YEARLY/.test(FREQ)) allowed.push(months.flatMap((days) => pick(days, [date.getUTCDate()])));
    if (FREQ === 'YEARLY' && !BYMONTH) allowed.push(DAYS.filter(({ month }) => month === first.month));
  }
  const sets = allowed.map((days) => new Set(days));
  const minutes = BYMINUTE ?? [date.getUTCMinutes()];
  const timesOf = (day, hours) =>
    sets.every((set) => set.has(day))
      ? hours.flatMap((hour) => minutes.map((minute) => day.time + 60_000 * (60 * hour + minute)))
      : [];

  let periods = [];
  if (FREQ === 'HOURLY') {
    const hours = [...Array(24).keys()];
    periods = DAYS.filter(({ time }) => time >= first.time && time <= until)
      .flatMap((day) => hours.map((hour) => timesOf(day, !BYHOUR || BYHOUR.includes(hour) ? [hour] : [])))
      .slice(date.getUTCHours());
  } else {
    const yearly = BYWEEKNO ? weekYears.map((all) => all.flat()) : years;
    const all = { DAILY: DAYS.map((day) => [day]), WEEKLY: weeks, MONTHLY: months, YEARLY: yearly }[FREQ];
    periods = all
      .slice(all.findIndex((days) => days.includes(first)))
      .map((days) => days.flatMap((day) => timesOf(day, BYHOUR ?? [date.getUTCHours()])));
  }
  const rising = (times) => times.toSorted((a, b) => a - b);
  const times = periods
    .filter((_, i) => i % INTERVAL === 0)
    .flatMap((period) => (BYSETPOS ? pick(rising(period), BYSETPOS) : period));
  return rising([...new Set([start, ...times.filter((time) => time > start && time <= until)])]).slice(0, rule.COUNT);
}

test('rules of every shape give the starts that brute force does', () => {
  const some = (...values) =>
    fc.option(fc.uniqueArray(fc.constantFrom(...values), { minLength: 1, maxLength: 3 }), { nil: undefined, freq: 2 });
  const rules = fc.constantFrom('YEARLY', 'YEARLY', 'MONTHLY', 'WEEKLY', 'DAILY', 'HOURLY').chain((FREQ) =>
    fc.record({
      FREQ: fc.constant(FREQ),
      INTERVAL: fc.constantFrom(1, 1, 2, 5),
      COUNT: fc.constantFrom(1, 7, 60, 60),
      WKST: fc.constantFrom(...NAMES),
      BYMONTH: some(1, 2, 6, 12),
      BYDAY: some(...NAMES, ...(/YEARLY|MONTHLY/.test(FREQ) ? ['1MO', '-1FR', '5SU', '20MO', '+2TU'] : [])),
      BYHOUR: some(0, 9, 23),
      BYMINUTE: some(0, 45),
      BYSETPOS: some(1, 2, -1, -3),
      ...(FREQ !== 'WEEKLY' && { BYMONTHDAY: some(1, 13, 29, 31, -1, -30) }),
      ...(FREQ === 'YEARLY' && { BYYEARDAY: some(1, 60, 366, -1, -366), BYWEEKNO: some(1, 20, 53, -1, -53) }),
    }),
  );
  const isSettled = ({ FREQ, BYWEEKNO, BYDAY, BYMONTHDAY, BYYEARDAY, BYMONTH }) =>
    BYWEEKNO
      ? BYDAY?.every((text) => text.length === 2) === true
      : FREQ !== 'YEARLY' || !BYMONTHDAY || Boolean(BYMONTH || BYDAY || BYYEARDAY);
  const iso = (time) => new Date(time).toISOString().slice(0, 19);
  const compact = (time) => iso(time).replace(/[-:]/g, '');
  fc.assert(
    fc.property(rules.filter(isSettled), fc.nat(800 * 48), (rule, halfHours) => {
      const start = Date.UTC(2023, 11, 25) + 1_800_000 * halfHours;
      const until = start + (rule.FREQ === 'HOURLY' ? 90 : 2000) * DAY;
      const parts = Object.entries({ ...rule, UNTIL: compact(until) }).filter(([, value]) => value !== undefined);
      const text = parts.map(([name, value]) => `${name}=${value}`).join(';');
      expect(starts(compact(start), text)).toEqual(bruteForce(start, until, rule).map(iso));
    }),
    { seed: 5545, numRuns: 500 },
  );
});
