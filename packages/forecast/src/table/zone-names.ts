// The short names of time zones.
import { offsetAt } from '../base/zones';

const HOUR = 3_600_000;
const HALF_YEAR = 182 * 24 * HOUR;

/** Hours ahead of UTC. A name with several is ambiguous. */
// biome-ignore format: a table
const HOURS: Record<string, number | number[]> = {
  z: 0, ut: 0, utc: 0, gmt: 0,
  wet: 0, west: 1, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, msk: 3, trt: 3, azot: -1, azost: 0,
  wat: 1, cat: 2, sast: 2, eat: 3,
  aft: 4.5, azt: 4, pkt: 5, npt: 5.75, ict: 7, wib: 7, wita: 8, wit: 9, hkt: 8, sgt: 8, myt: 8, pht: 8, jst: 9, kst: 9, idt: 3,
  awst: 8, acwst: 8.75, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, pgt: 10, nzst: 12, nzdt: 13,
  nst: -3.5, ndt: -2.5, adt: -3, est: -5, edt: -4, cdt: [-5, -4], mst: -7, mdt: -6, pst: [-8, 8], pdt: -7,
  akst: -9, akdt: -8, hst: -10, hdt: -9, art: -3, brt: -3, uyt: -3, clt: -4, clst: -3, cot: -5, pet: -5, pyst: -3,
  act: [-5, 9.5], amt: [-4, 4], ast: [-4, 3], bst: [1, 6], cst: [-6, 8, -5], gst: [4, -2], ist: [5.5, 1, 2], pyt: [-4, -3], sst: [-11, 8],
};

/** Names that nearly always have their first meaning. */
const USUAL = ['cdt', 'pst'];
/** Names that have their first meaning in a log that also has the name of the other season. */
const OTHER_SEASON: Record<string, string> = { ast: 'adt', bst: 'gmt', cst: 'cdt' };

/** Names that stand for a place in both seasons. */
export const PLACES: Record<string, string> = {
  et: 'America/New_York',
  ct: 'America/Chicago',
  mt: 'America/Denver',
  pt: 'America/Los_Angeles',
  aet: 'Australia/Sydney',
};

/** What a name in lower case may mean, in milliseconds ahead of UTC. */
export const meaningsOf = (name: string): number[] =>
  Object.hasOwn(HOURS, name) ? [HOURS[name]].flat().map((hours) => hours * HOUR) : [];

/** The meaning that the log's zone has in that year, or else the one that the log's other names point to. */
export function settleName(
  name: string,
  wall: number,
  names: ReadonlySet<string>,
  timeZone?: string,
): number | undefined {
  const meanings = meaningsOf(name);
  const seasons = timeZone ? [wall, wall - HALF_YEAR, wall + HALF_YEAR].map((time) => offsetAt(timeZone, time)) : [];
  const usual = USUAL.includes(name) || names.has(OTHER_SEASON[name]) ? meanings[0] : undefined;
  // Cuba's CDT is New York's summer offset, so the usual meaning gives way only to a zone that is far from it.
  const local = seasons.find((offset) => meanings.includes(offset));
  return usual !== undefined && (local === undefined || Math.abs(local - usual) <= HOUR) ? usual : local;
}
