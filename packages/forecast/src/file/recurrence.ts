// The times at which a rule repeats (RFC 5545, 3.3.10). ical.js expands several kinds of rule wrongly, so it only parses.
//
// FREQ cuts time into periods, and INTERVAL keeps every nth from that of the start. A period's times are those that all
// the BY parts allow, and BYSETPOS picks among them. All times are on the clock, in milliseconds read as UTC.
import { EXPORT_SINGLY, type Rule, RuleFault } from './recurrence-rule';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;
const LENGTHS = { SECONDLY: SECOND, MINUTELY: MINUTE, HOURLY: HOUR, DAILY: DAY, WEEKLY: WEEK };
const LAST_TIME = Date.UTC(10_000, 0) - 1;
/** A rule may never fit. A million tries take about half a second, and the largest calendar has 25 for each event. */
const MOST_TRIES = { forOneRepeat: 200_000, inAll: 5_000_000 };

/** How many days and times the rules of a calendar have tried. */
export interface Tries {
  count: number;
  /** The count when the last repeat was found. */
  atLastRepeat: number;
}

interface Period {
  readonly from: number;
  readonly to: number;
}

function spend(tries: Tries, count: number): void {
  tries.count += count;
  if (tries.count > Math.min(tries.atLastRepeat + MOST_TRIES.forOneRepeat, MOST_TRIES.inAll))
    throw new RuleFault(`has an RRULE that takes too long to work out. ${EXPORT_SINGLY}`);
}

const floorTo = (time: number, length: number) => Math.floor(time / length) * length;
/** Unlike `Date.UTC`, this does not move the years before 100. */
const monthStart = (year: number, month: number) => new Date(0).setUTCFullYear(year, month, 1);
const monthOf = (year: number, month: number): Period => ({
  from: monthStart(year, month),
  to: monthStart(year, month + 1),
});
const yearOf = (year: number): Period => ({ from: monthStart(year, 0), to: monthStart(year + 1, 0) });

const weekStartOf = (time: number, { weekStart }: Rule) =>
  floorTo(time, DAY) - ((new Date(time).getUTCDay() - weekStart + 7) % 7) * DAY;

/** The numbered weeks of a year. The first is the one with 4 January in it. */
function weeksOf(year: number, rule: Rule): Period {
  const { from, to } = yearOf(year);
  return { from: weekStartOf(from + 3 * DAY, rule), to: weekStartOf(to + 3 * DAY, rule) };
}

/** The period that is `steps` after the one with the start in it. */
function periodAt(rule: Rule, start: number, steps: number): Period {
  const { frequency } = rule;
  if (frequency !== 'YEARLY' && frequency !== 'MONTHLY') {
    const length = LENGTHS[frequency];
    const from = (frequency === 'WEEKLY' ? weekStartOf(start, rule) : floorTo(start, length)) + steps * length;
    return { from, to: from + length };
  }
  // A week belongs to the year of its fourth day.
  if (rule.weeks) return weeksOf(new Date(weekStartOf(start, rule) + 3 * DAY).getUTCFullYear() + steps, rule);
  const date = new Date(start);
  const year = date.getUTCFullYear();
  return frequency === 'YEARLY' ? yearOf(year + steps) : monthOf(year, date.getUTCMonth() + steps);
}

/** Whether a day is in the nth stretch of some length in a period. A negative `nth` counts from its end. */
function isNth(day: number, nth: number, length: number, { from, to }: Period): boolean {
  return nth > 0 ? Math.floor((day - from) / length) === nth - 1 : Math.ceil((to - day) / length) === -nth;
}

function daysIn(period: Period, rule: Rule, tries: Tries): number[] {
  const { months, weeks, yearDays, monthDays, weekdays, nthOfYear } = rule;
  const days: number[] = [];
  for (let day = floorTo(period.from, DAY); day < period.to; ) {
    const date = new Date(day);
    const month = monthOf(date.getUTCFullYear(), date.getUTCMonth());
    const year = yearOf(date.getUTCFullYear());
    spend(tries, 1);
    if (months && !months.includes(date.getUTCMonth() + 1)) day = month.to;
    for (; day < Math.min(month.to, period.to); day += DAY) {
      const among = (places: readonly number[] | undefined, length: number, frame: Period) =>
        !places || places.some((nth) => isNth(day, nth, length, frame));
      if (!among(monthDays, DAY, month) || !among(yearDays, DAY, year) || !among(weeks, WEEK, period)) continue;
      const today = new Date(day).getUTCDay();
      const frame = nthOfYear ? year : month;
      if (!weekdays || weekdays.some(({ weekday, nth }) => weekday === today && (!nth || isNth(day, nth, WEEK, frame))))
        days.push(day);
    }
  }
  return days;
}

/** The times of day in a period. One that lies within an hour, a minute or a second can only have that one. */
function clocksIn({ from, to }: Period, { hours, minutes, seconds }: Rule): number[] {
  const along = (allowed: readonly number[] | undefined, length: number, within: number) => {
    const own = Math.floor((from - floorTo(from, within)) / length);
    if (!allowed) return [own * length];
    return allowed.filter((value) => to - from > length || value === own).map((value) => value * length);
  };
  const sums = (a: number[], b: number[]) => a.flatMap((first) => b.map((second) => first + second));
  return sums(sums(along(hours, HOUR, DAY), along(minutes, MINUTE, HOUR)), along(seconds, SECOND, MINUTE));
}

function* timesIn(period: Period, rule: Rule, tries: Tries): Generator<number> {
  const days = daysIn(period, rule, tries);
  if (days.length === 0) return;
  const clocks = clocksIn(period, rule);
  spend(tries, clocks.length);
  if (!rule.positions) {
    for (const day of days) for (const clock of clocks) yield day + clock;
    return;
  }
  const count = days.length * clocks.length;
  const picked = new Set(rule.positions.map((nth) => (nth > 0 ? nth - 1 : count + nth)));
  for (const index of [...picked].sort((a, b) => a - b))
    if (index >= 0 && index < count) yield days[Math.floor(index / clocks.length)] + clocks[index % clocks.length];
}

/** The times after `start` and up to `last`, in order. The start is the first of the COUNT, whether or not it fits. */
export function* expand(rule: Rule, start: number, last: number, tries: Tries): Generator<number> {
  const end = Math.min(last, LAST_TIME);
  let count = 1;
  tries.atLastRepeat = tries.count;
  for (let steps = 0; count < rule.count; steps += rule.interval) {
    const period = periodAt(rule, start, steps);
    if (!(period.from <= end)) {
      if (last === Infinity) throw new RuleFault(`has an RRULE that never reaches its COUNT. ${EXPORT_SINGLY}`);
      return;
    }
    for (const time of timesIn(period, rule, tries)) {
      spend(tries, 1);
      if (time > end || count === rule.count) return;
      if (time <= start) continue;
      count++;
      tries.atLastRepeat = tries.count;
      yield time;
    }
  }
}
