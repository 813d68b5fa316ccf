// Time zones by their IANA names, from the rules that Intl carries. The machine's own zone is never asked.
import { invalid, show } from '@prophet/core/internal/input';
import { option } from './options';

export const DAY = 86_400_000;
/** `Date` holds instants up to this far from 1970. */
const FARTHEST = 8.64e15 - 2 * DAY;
/** The days remembered for each zone: more take memory, and fewer ask Intl again. */
const MOST_DAYS = 100_000;

/** A day of UTC, in which a zone changes its offset at most once. */
interface Day {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

interface Rules {
  readonly format: Intl.DateTimeFormat;
  readonly days: Map<number, Day>;
}

const known = new Map<string, Rules>();

function rulesOf(zone: string): Rules | undefined {
  // Only some releases of Node take an offset for a zone, and Intl reads "BST" as Bangladesh.
  if (!known.has(zone) && /^(?:[a-z]+(?:\/[\w+-]+)+|utc|gmt)$/i.test(zone)) {
    try {
      const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
      known.set(zone, { format, days: new Map() });
    } catch {
      return undefined;
    }
  }
  return known.get(zone);
}

function unknownZone(name: unknown): never {
  throw invalid(option('timeZone'), `${show(name)} is not the IANA name of a time zone, such as Europe/Lisbon or UTC.`);
}

export const isZone = (name: string): boolean => rulesOf(name) !== undefined;

/** The name of a zone in its usual case. Throws when there is no such zone. */
export function checkZone(name: string): string {
  const { format } = (typeof name === 'string' && rulesOf(name)) || unknownZone(name);
  const { timeZone } = format.resolvedOptions();
  return timeZone.toLowerCase() === name.toLowerCase() ? timeZone : name;
}

function ask(format: Intl.DateTimeFormat, instant: number): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
  return (sign === '+' ? 1000 : -1000) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) + 0;
}

function dayOf(format: Intl.DateTimeFormat, index: number): Day {
  let low = index * DAY;
  let high = (index + 1) * DAY;
  const [before, after] = [ask(format, low), ask(format, high)];
  while (before !== after && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (ask(format, middle) === before) low = middle;
    else high = middle;
  }
  return { before, change: high, after };
}

/** How many milliseconds a zone is ahead of UTC at an instant. NaN when the instant is no date. */
export function offsetAt(zone: string, instant: number): number {
  const { format, days } = rulesOf(zone) ?? unknownZone(zone);
  if (!(Math.abs(instant) <= FARTHEST)) return Number.NaN;
  const index = Math.floor(instant / DAY);
  let day = days.get(index);
  if (!day) {
    if (days.size >= MOST_DAYS) days.clear();
    day = dayOf(format, index);
    days.set(index, day);
  }
  return instant < day.change ? day.before : day.after;
}

/**
 * The instant at which a zone's clocks show `wall`, which is that time read as UTC. In the hour that is repeated it is
 * the first or the second, as `turn` says. A time in the hour that is missing is read on the clock before the change.
 */
export function instantOf(zone: string, wall: number, turn: 'first' | 'second' = 'first'): number {
  const [before, after] = [offsetAt(zone, wall - DAY), offsetAt(zone, wall + DAY)];
  if (before === after || offsetAt(zone, wall - after) !== after) return wall - before;
  return turn === 'first' && offsetAt(zone, wall - before) === before ? wall - before : wall - after;
}
