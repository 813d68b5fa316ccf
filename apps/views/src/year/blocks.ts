// Lays one resource's nights out in blocks: months of nights, days of hours, or runs of plain numbers.
import type { Night, NightlyFloors } from '@prophet/forecast';

export interface Block {
  readonly title: string;
  readonly columns: number;
  /** The letters over its columns, and the empty places before its first cell. */
  readonly heads?: readonly string[];
  readonly blanks: number;
  /** `position` is that among the resource's nights. */
  readonly cells: { readonly night: Night; readonly position: number; readonly text: string }[];
}

const WEEKDAYS = ['M', 'T', 'W', 'T', 'F', 'S', 'S'];
const NUMBERS = { columns: 7, cells: 28 };

/** A start is shown by the clock of the place where the resource is, so its zone is dropped. */
const dayOf = (start: string) => new Date(`${start.slice(0, 10)}T00:00Z`);
const written = (start: string, options: Intl.DateTimeFormatOptions) =>
  dayOf(start).toLocaleDateString('en-GB', { timeZone: 'UTC', ...options });
const hourOf = (start: string) => start.slice(11, 16) || '00:00';

export function nameOf(start: Night['start'], unit: NightlyFloors['unit']): string {
  if (typeof start === 'number') return `From ${start}`;
  const day = written(start, { weekday: 'long', day: 'numeric', month: 'long', year: 'numeric' });
  return unit === 'nights' ? day : `${day}, ${hourOf(start)}`;
}

/** The block that a night opens if it is the first with its `key`, and what its cell shows. */
function placeOf(start: Night['start'], position: number, unit: NightlyFloors['unit']) {
  if (typeof start === 'number') {
    const block = { title: `From ${start}`, columns: NUMBERS.columns, blanks: 0 };
    return { key: `${Math.floor(position / NUMBERS.cells)}`, text: `+${position % NUMBERS.cells}`, block: () => block };
  }
  if (unit === 'nights')
    return {
      key: start.slice(0, 7),
      text: `${Number(start.slice(8, 10))}`,
      block: () => ({
        title: written(start, { month: 'long', year: 'numeric' }),
        columns: WEEKDAYS.length,
        heads: WEEKDAYS,
        blanks: (dayOf(start).getUTCDay() + 6) % 7,
      }),
    };
  const hour = Number(hourOf(start).slice(0, 2));
  const title = () => written(start, { weekday: 'short', day: 'numeric', month: 'short' });
  return { key: start.slice(0, 10), text: `${hour}`, block: () => ({ title: title(), columns: 6, blanks: hour % 6 }) };
}

export function blocksOf(nights: readonly Night[], unit: NightlyFloors['unit']): Block[] {
  const blocks = new Map<string, Block>();
  nights.forEach((night, position) => {
    const { key, text, block } = placeOf(night.start, position, unit);
    const own = blocks.get(key) ?? { ...block(), cells: [] };
    own.cells.push({ night, position, text });
    blocks.set(key, own);
  });
  return [...blocks.values()];
}
