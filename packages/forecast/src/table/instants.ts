// Puts a log's times in their zones.

import { invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { instantOf, offsetAt } from '../base/zones';
import { type Column, listOf } from '../file/table';
import type { Written } from './dates';
import { settleName } from './zone-names';

/** A column's wall-clock times, NaN where there is none, and how far each is ahead of UTC where it has a zone. */
export interface Times {
  readonly wall: readonly number[];
  readonly offsets: readonly (number | undefined)[];
}

export type WrittenZone = Pick<Written, 'offset' | 'abbreviation' | 'place'>;

export interface Unplaced {
  readonly column: Column;
  /** Written over with the times in their zones. */
  readonly wall: number[];
  /** What each cell says of its zone. */
  readonly zones: readonly (WrittenZone | undefined)[];
}

/** An offset as a small integer, which takes no memory of its own in a list that also has gaps. */
const small = (offset: number) => offset | 0;

export function inZone(instants: readonly number[], timeZone: string): Times {
  const wall = instants.map((instant) => instant + offsetAt(timeZone, instant));
  return { wall, offsets: wall.map((time, row) => (Number.isNaN(time) ? undefined : small(time - instants[row]))) };
}

/**
 * A cell's own zone says which instant it is, and `timeZone` does for a cell with none. The first column is the start,
 * and the second the end: where the clocks change, they are read so that the end comes after the start.
 */
export function placeTimes(columns: readonly Unplaced[], timeZone?: string): Times[] {
  if (!timeZone && columns.every(({ zones }) => !zones.some(Boolean)))
    return columns.map(({ wall }) => ({ wall, offsets: [] }));
  const names = new Set<string>();
  for (const { zones } of columns) for (const zone of zones) if (zone?.abbreviation) names.add(zone.abbreviation);

  function offsetOf({ column, wall, zones }: Unplaced, row: number): number | undefined {
    const { offset, abbreviation, place } = zones[row] ?? {};
    if (offset !== undefined || !abbreviation) return offset;
    const settled = settleName(abbreviation, wall[row], names, place ?? timeZone);
    if (settled !== undefined) return settled;
    throw invalid(
      `line ${column.lines[row]}, column ${show(column.name)}`,
      `${show(column.texts[row])} is not a time until its zone is known, and ${abbreviation.toUpperCase()} has several meanings. Give ${option('timeZone')} with a zone that uses it, such as America/Chicago, or write an offset such as +01:00.`,
    );
  }

  function instantAt(which: number, row: number, offset: number | undefined, place: string, start: number): number {
    const wall = columns[which].wall[row];
    if (offset !== undefined) return wall - offset;
    const first = instantOf(place, wall);
    if (which === 1 && first < start) return instantOf(place, wall, 'second');
    // A start in the missing hour moves forward, unless that would take it past its end.
    const ahead = first + offsetAt(place, first) - wall;
    const end = columns[1]?.wall[row];
    return which === 0 && ahead > 0 && end > wall && instantOf(place, end) <= first ? first - ahead : first;
  }

  const times = columns.map(({ wall }) => ({ wall, offsets: listOf<number | undefined>(wall.length, undefined) }));
  for (let row = 0; row < columns[0].wall.length; row++) {
    let start = Number.NaN;
    for (let which = 0; which < columns.length; which++) {
      const column = columns[which];
      let wall = column.wall[row];
      let offset = Number.isNaN(wall) ? undefined : offsetOf(column, row);
      const place = column.zones[row]?.place ?? timeZone;
      if (place && !Number.isNaN(wall)) {
        const instant = instantAt(which, row, offset, place, start);
        if (which === 0) start = instant;
        offset = offsetAt(timeZone ?? place, instant);
        wall = instant + offset;
      }
      times[which].wall[row] = wall;
      if (offset !== undefined) times[which].offsets[row] = small(offset);
    }
  }
  return times;
}
