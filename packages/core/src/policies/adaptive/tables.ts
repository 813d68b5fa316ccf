/** Δ(k, c) for some rows of the relaxation. Time is cut into periods. */
export interface Tables {
  /** The rows' numbers in the relaxation, in increasing order. */
  readonly rows: Int32Array;
  /** Each row's number of levels: its capacity, or fewer, each for an equal share of it. */
  readonly levels: Int32Array;
  /** The periods of row r are `periodStart[r]` to `periodStart[r + 1] − 1`. */
  readonly periodStart: Int32Array;
  /** The first slot of each period. Before a row's first period, Δ is as at its start. */
  readonly periodSlot: Int32Array;
  /** For each period in turn, Δ at each of its row's levels from the lowest up, in multiples of `unit`. */
  readonly deltas: Float32Array;
  readonly unit: number;
  /** Whether Δ moves in a line to that of the next period, and has 16 bits. Otherwise it is constant, and has 32. */
  readonly interpolated?: true;
  /** What a cancellation at the last moment costs, where that is not the usual share. */
  readonly lastMoment?: number;
}

/** Tables as a policy file holds them. `deltas` is little-endian, in base 64. */
export interface StoredTables {
  rows: number[];
  levels: number[];
  periodStart: number[];
  periodSlot: number[];
  unit: number;
  deltas: string;
  interpolated?: true;
  lastMoment?: number;
}

// A short float is a 32-bit one between 2⁻³¹ and 1, cut to 5 bits of exponent and 11 of fraction. The code 0 is zero.
const SHORT_SHIFT = 12;
const SHORT_ORIGIN = (127 - 31) << 23;
const shorten = (bits: number) => Math.max(0, (bits - SHORT_ORIGIN + (1 << (SHORT_SHIFT - 1))) >> SHORT_SHIFT);
const lengthen = (code: number) => (code === 0 ? 0 : (code << SHORT_SHIFT) + SHORT_ORIGIN);
const bitsOf = (floats: Float32Array) => new Int32Array(floats.buffer, floats.byteOffset, floats.length);

/** Divides numbers that are not negative by the largest, which it returns, and rounds them to short floats. */
export function roundToShort(floats: Float32Array): number {
  const bits = bitsOf(floats);
  let largest = 0;
  for (let i = 0; i < floats.length; i++) if (floats[i] > largest) largest = floats[i];
  if (largest === 0) return 1;
  for (let i = 0; i < floats.length; i++) {
    floats[i] /= largest;
    bits[i] = lengthen(shorten(bits[i]));
  }
  return largest;
}

function packFloats(floats: Float32Array, short: boolean): string {
  const bits = bitsOf(floats);
  const view = new DataView(new ArrayBuffer((short ? 2 : 4) * bits.length));
  for (let i = 0; i < bits.length; i++) {
    if (short) view.setUint16(2 * i, shorten(bits[i]), true);
    else view.setInt32(4 * i, bits[i], true);
  }
  const bytes = new Uint8Array(view.buffer);
  let text = '';
  for (let from = 0; from < bytes.length; from += 12_000)
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(from, from + 12_000)));
  return text;
}

function unpackFloats(text: string, short: boolean): Float32Array {
  const chars = atob(text);
  const bits = new Int32Array(chars.length / (short ? 2 : 4));
  const pair = (i: number) => chars.charCodeAt(2 * i) | (chars.charCodeAt(2 * i + 1) << 8);
  for (let i = 0; i < bits.length; i++) bits[i] = short ? lengthen(pair(i)) : pair(2 * i) | (pair(2 * i + 1) << 16);
  return new Float32Array(bits.buffer);
}

/** The first version of a policy file that can hold the tables. */
export const versionOfTables = ({ interpolated, lastMoment }: Tables): 1 | 2 | 3 =>
  lastMoment !== undefined ? 3 : interpolated ? 2 : 1;

export function writeTables(tables: Tables): StoredTables {
  const { rows, levels, periodStart, periodSlot, unit, deltas, interpolated, lastMoment } = tables;
  return {
    rows: [...rows],
    levels: [...levels],
    periodStart: [...periodStart],
    periodSlot: [...periodSlot],
    unit,
    deltas: packFloats(deltas, !!interpolated),
    ...(interpolated && { interpolated }),
    lastMoment,
  };
}

export function readTables(stored: StoredTables): Tables {
  const { rows, levels, periodStart, periodSlot, unit, deltas, interpolated, lastMoment } = stored;
  return {
    rows: new Int32Array(rows),
    levels: new Int32Array(levels),
    periodStart: new Int32Array(periodStart),
    periodSlot: new Int32Array(periodSlot),
    unit,
    deltas: unpackFloats(deltas, !!interpolated),
    ...(interpolated && { interpolated }),
    lastMoment,
  };
}
