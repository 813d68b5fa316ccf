import type { Layout } from './layout';

/** Δ(k, c) for some rows of the relaxation. Time is cut into periods, within which Δ does not change. */
export interface Tables {
  /** The rows' numbers in the relaxation, in increasing order. */
  readonly rows: Int32Array;
  /** Each row's number of levels: its capacity, or fewer, each for an equal share of it. */
  readonly levels: Int32Array;
  /** The periods of row r are `periodStart[r]` to `periodStart[r + 1] − 1`. */
  readonly periodStart: Int32Array;
  /** The first slot of each period. A row's first period starts at −1. */
  readonly periodSlot: Int32Array;
  /** For each period in turn, Δ at each of its row's levels from the lowest up, in multiples of `unit`. */
  readonly deltas: Float32Array;
  readonly unit: number;
  /** Absent from the tables of the first release. */
  readonly version?: 2;
}

/** The tables hold about this many numbers, unless that leaves a row fewer periods than the least. */
const CELLS = 2_000_000;
const LEAST_PERIODS = 8;

/** Collects the tables, a row at a time. */
export class TableWriter {
  private readonly periods: number;
  private readonly periodStart = [0];
  private readonly periodSlot: number[] = [];
  private readonly deltas: number[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly unit: number,
  ) {
    this.periods = Math.max(LEAST_PERIODS, Math.floor(CELLS / layout.levels.reduce((sum, units) => sum + units, 1)));
  }

  /** `deltas` holds Δ before the first of the row's slots, and after each. A period gets the Δ of its middle. */
  add(slots: readonly number[], capacity: number, deltas: Float64Array): void {
    const keep = (slot: number, level: number) => {
      this.periodSlot.push(slot);
      for (let c = 0; c < capacity; c++) this.deltas.push(Math.max(deltas[level * capacity + c], 0) / this.unit);
    };
    keep(-1, 0);
    // The last slot has a period to itself, since nothing is worth saving after it.
    const stride = Math.ceil(slots.length / this.periods);
    const last = slots.length - 1;
    for (let g = 0; g < last; g += stride) keep(slots[g], 1 + ((g + Math.min(g + stride, last) - 1) >> 1));
    keep(slots[last], last + 1);
    this.periodStart.push(this.periodSlot.length);
  }

  finish(): Tables {
    const { layout, unit } = this;
    const [periodStart, periodSlot] = [new Int32Array(this.periodStart), new Int32Array(this.periodSlot)];
    return {
      rows: layout.kept,
      levels: layout.levels,
      periodStart,
      periodSlot,
      deltas: new Float32Array(this.deltas),
      unit,
    };
  }
}

/** Tables as a policy file holds them. */
export interface StoredTables {
  rows: number[];
  levels: number[];
  periodStart: number[];
  periodSlot: number[];
  unit: number;
  deltas: string;
}

/** Little-endian 32-bit floats, in base 64. */
function packFloats(floats: Float32Array): string {
  const view = new DataView(new ArrayBuffer(4 * floats.length));
  for (let i = 0; i < floats.length; i++) view.setFloat32(4 * i, floats[i], true);
  const bytes = new Uint8Array(view.buffer);
  let text = '';
  for (let from = 0; from < bytes.length; from += 12_000)
    text += btoa(String.fromCharCode(...bytes.subarray(from, from + 12_000)));
  return text;
}

function unpackFloats(text: string): Float32Array {
  const chars = atob(text);
  const view = new DataView(new Uint8Array(chars.length).map((_, i) => chars.charCodeAt(i)).buffer);
  return new Float32Array(chars.length / 4).map((_, i) => view.getFloat32(4 * i, true));
}

export const isFirstRelease = (tables: Tables): boolean => tables.version === undefined;

export function writeTables({ rows, levels, periodStart, periodSlot, unit, deltas }: Tables): StoredTables {
  return {
    rows: [...rows],
    levels: [...levels],
    periodStart: [...periodStart],
    periodSlot: [...periodSlot],
    unit,
    deltas: packFloats(deltas),
  };
}

export function readTables(stored: StoredTables): Tables {
  const [rows, levels, periodStart, periodSlot] = [
    stored.rows,
    stored.levels,
    stored.periodStart,
    stored.periodSlot,
  ].map((list) => new Int32Array(list));
  return { rows, levels, periodStart, periodSlot, unit: stored.unit, deltas: unpackFloats(stored.deltas) };
}
