import type { Rows } from '@prophet/lp/internal/model';
import { selectRows } from '@prophet/lp/internal/model';
import type { Booking, RowRun, WalkIn } from '../../inventory/walk-in';
import { cancelsOf, heldBookings, runsOfWalkIn } from '../../inventory/walk-in';
import type { Pricing } from '../../pricing/price';
import { constraintsOf } from '../../problem/market';
import type { Model } from '../../problem/model';
import type { Price, Pricer, PricerFactory } from '../pricer';
import { wholeRowsOf } from '../rows';
import type { Tables } from './tables';
import { UnitsLeft } from './units-left';

interface Index {
  readonly model: Model;
  readonly tables: Tables;
  readonly rows: Rows;
  runsOf(booking: Booking): RowRun[];
  /** Δ for period p at level c is at `origin[row] + p·levels + c − 1`. */
  readonly origin: Float64Array;
}

/** The most units of one request that are priced one by one. More are priced by this many, evenly spread among them. */
const MOST_SAMPLES = 16;
/** Past its table, which a run reaches by raising a capacity, Δ falls as it last did, and by at least this factor a level. */
const SLOWEST_FALL = 0.9;

/** A request's price is the sum, over its rows, of what the row's last free units are worth to the future. */
class TablePricer implements Pricer {
  constructor(
    private readonly index: Index,
    private readonly unitsLeft: UnitsLeft,
    /** The period in which each row was last read. */
    private readonly cursor = index.tables.periodStart.slice(),
  ) {}

  /** Where a row's Δ for one level left is, at a slot. */
  private find(row: number, slot: number): number {
    const { tables, origin } = this.index;
    const { periodSlot } = tables;
    let period = this.cursor[row];
    while (periodSlot[period] > slot) period--;
    while (period + 1 < tables.periodStart[row + 1] && periodSlot[period + 1] <= slot) period++;
    this.cursor[row] = period;
    return origin[row] + period * tables.levels[row];
  }

  /** Δ with a whole number of units left. */
  private delta(row: number, first: number, units: number): number {
    const { deltas, levels } = this.index.tables;
    const [top, capacity, left] = [levels[row], this.index.rows.capacity[row], Math.max(units, 1)];
    const level = top === capacity ? left : Math.ceil((left * top) / capacity);
    if (level <= top) return deltas[first + level - 1];
    const last = deltas[first + top - 1];
    const fall = top > 1 && last > 0 ? Math.min(last / deltas[first + top - 2], SLOWEST_FALL) : 0.5;
    return last * fall ** (level - top);
  }

  /** Δ between two whole numbers of units left. */
  private between(row: number, first: number, left: number): number {
    const whole = Math.floor(left);
    const low = this.delta(row, first, whole);
    return whole === left ? low : low + (left - whole) * (this.delta(row, first, whole + 1) - low);
  }

  /** Adds to `sum` what some units of the rows `from` to `to − 1` are worth. */
  private addCost(sum: number, from: number, to: number, units: number, slot: number): number {
    const left = this.unitsLeft.at(slot);
    const samples = Math.min(units, MOST_SAMPLES);
    const each = units / samples;
    for (let row = from; row < to; row++) {
      const first = this.find(row, slot);
      for (let k = 0; k < samples; k++) sum += each * this.between(row, first, left[row] + 0.5 - (k + 0.5) * each);
    }
    return sum;
  }

  price(agent: number): number {
    const { rows, model, tables } = this.index;
    let sum = 0;
    for (let i = rows.start[agent]; i < rows.start[agent + 1]; i++)
      sum = this.addCost(sum, rows.first[i], rows.end[i], rows.units ? rows.units[i] : 1, model.supply.slotOf[agent]);
    return sum * tables.unit;
  }

  quoteWalkIn(walkIn: WalkIn): Price {
    const sum = this.index
      .runsOf(walkIn)
      .reduce((total, { first, end, units }) => this.addCost(total, first, end, units, walkIn.slot - 1), 0);
    return { price: sum * this.index.tables.unit };
  }

  update(booking: Booking, change: 1 | -1): void {
    this.unitsLeft.update(booking, change, this.index.runsOf(booking), cancelsOf(this.index.model, booking));
  }

  fork(): Pricer {
    return new TablePricer(this.index, this.unitsLeft.fork(), this.cursor.slice());
  }

  key(slot: number): string {
    const { periodSlot, periodStart } = this.index.tables;
    return this.unitsLeft
      .at(slot)
      .filter((_, row) => periodSlot[periodStart[row + 1] - 1] > slot)
      .join();
  }

  get footprint(): number {
    return this.unitsLeft.footprint;
  }
}

export function tablePricer(pricing: Pricing, tables: Tables): PricerFactory {
  const { model } = pricing.problem;
  const [all, kept] = [wholeRowsOf(pricing), new Set(tables.rows)];
  const { rows, before } = selectRows(all, (row) => kept.has(row));
  let cells = 0;
  const origin = Float64Array.from(tables.levels, (levels, row) => {
    cells += (tables.periodStart[row + 1] - tables.periodStart[row]) * levels;
    return cells - tables.periodStart[row + 1] * levels;
  });
  function runsOf(booking: Booking): RowRun[] {
    if (typeof booking !== 'number')
      return runsOfWalkIn(constraintsOf(model), all, booking).map(({ first, end, units }) => ({
        first: before[first],
        end: before[end],
        units,
      }));
    const runs: RowRun[] = [];
    for (let i = rows.start[booking]; i < rows.start[booking + 1]; i++)
      runs.push({ first: rows.first[i], end: rows.end[i], units: rows.units ? rows.units[i] : 1 });
    return runs;
  }
  const opening = new TablePricer({ model, tables, rows, origin, runsOf }, new UnitsLeft(rows.capacity.slice()));
  for (const booking of heldBookings(model)) opening.update(booking, 1);
  return () => opening.fork();
}
