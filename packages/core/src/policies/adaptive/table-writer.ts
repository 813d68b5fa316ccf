import type { Layout } from './layout';
import type { RowProgram } from './row-program';
import { roundToShort, type Tables } from './tables';

/** The size of the tables against how closely they follow Δ: so many bytes, or up to the most if that buys good periods. */
const BYTES = 1_700_000;
const MOST_BYTES = 6_000_000;
const GOOD_PERIODS = 20;
const LEAST_PERIODS = 10;
/** Δ changes fastest at the end, so the first periods are longer than the mean by this share, and the last shorter. */
const LATE_BIAS = 0.6;

/** Collects the tables, a row at a time. They are exact if they fit, and otherwise interpolated. */
export class TableWriter {
  private readonly exact: boolean;
  /** The most periods of a row that is interpolated. */
  private readonly periods: number;
  private readonly periodStart = [0];
  private readonly periodSlot: number[] = [];
  private readonly deltas: Float32Array;
  private cells = 0;

  constructor(
    private readonly layout: Layout,
    private readonly unit: number,
  ) {
    const levels = layout.levels.reduce((sum, count) => sum + count, 0);
    this.exact = 4 * layout.cells <= BYTES;
    const within = (bytes: number) => Math.floor(bytes / 2 / levels);
    this.periods = Math.max(within(BYTES), Math.min(within(MOST_BYTES), GOOD_PERIODS), LEAST_PERIODS);
    this.deltas = new Float32Array(this.exact ? layout.cells : Math.min(layout.cells, this.periods * levels));
  }

  /** Keeps Δ as it is when some of a row's steps have passed. */
  private keep(slot: number, { deltas, levels }: RowProgram, passed: number): void {
    const { deltas: kept, cells, unit } = this;
    this.periodSlot.push(slot);
    for (let c = 0; c < levels; c++) {
      const delta = deltas[passed * levels + c];
      kept[cells + c] = delta > 0 ? delta / unit : 0;
    }
    this.cells += levels;
  }

  /** Adds a row that has been solved, given its first slot and the last of each step. */
  add(program: RowProgram, firstSlot: number, lastSlot: Int32Array): void {
    const { steps } = program;
    const count = this.exact ? steps : Math.min(steps, this.periods - 1);
    this.keep(this.exact ? -1 : firstSlot - 1, program, 0);
    for (let period = 1; period <= count; period++) {
      const share = period / count;
      const passed = period + Math.round((steps - count) * share * (1 + LATE_BIAS * (1 - share)));
      this.keep(lastSlot[passed - 1], program, passed);
    }
    this.periodStart.push(this.periodSlot.length);
  }

  finish(): Tables {
    const { layout, unit } = this;
    const periodStart = new Int32Array(this.periodStart);
    const periodSlot = new Int32Array(this.periodSlot);
    const deltas = this.deltas.subarray(0, this.cells);
    const tables = { rows: layout.kept, levels: layout.levels, periodStart, periodSlot, deltas, unit };
    return this.exact ? tables : { ...tables, unit: unit * roundToShort(deltas), interpolated: true };
  }
}
