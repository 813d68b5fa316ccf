import { type Rows, selectRows } from '@prophet/lp/internal/model';
import { rowsOfWalkIn, type WalkIn } from '../../inventory/walk-in';
import type { Pricing } from '../../pricing/price';
import { constraintsOf } from '../../problem/market';
import type { Price, Pricer, PricerFactory } from '../pricer';
import { rowsOf } from '../rows';
import type { Tables } from './tables';

interface Index {
  readonly tables: Tables;
  readonly rows: Rows;
  readonly slotOf: Int32Array;
  rowsOfWalkIn(walkIn: WalkIn): number[];
  /** Δ for period p at level c is at `origin[row] + p·levels + c − 1`. */
  readonly origin: Float64Array;
}

/** A request's price is the sum, over its rows, of what the row's last free unit is worth to the future. */
class TablePricer implements Pricer {
  constructor(
    private readonly index: Index,
    private readonly left = new Int32Array(index.rows.capacity),
    /** The period in which each row was last read. */
    private readonly cursor = index.tables.periodStart.slice(),
  ) {}

  private delta(row: number, slot: number): number {
    const { tables, rows, origin } = this.index;
    const { periodSlot } = tables;
    let period = this.cursor[row];
    while (periodSlot[period] > slot) period--;
    while (period + 1 < tables.periodStart[row + 1] && periodSlot[period + 1] <= slot) period++;
    this.cursor[row] = period;
    const levels = tables.levels[row];
    const left = Math.max(this.left[row], 1);
    const level = levels === rows.capacity[row] ? left : Math.ceil((left * levels) / rows.capacity[row]);
    return tables.deltas[origin[row] + period * levels + level - 1];
  }

  price(agent: number): number {
    const { rows, slotOf, tables } = this.index;
    let sum = 0;
    for (let i = rows.start[agent]; i < rows.start[agent + 1]; i++) {
      for (let row = rows.first[i]; row < rows.end[i]; row++) sum += this.delta(row, slotOf[agent]);
    }
    return sum * tables.unit;
  }

  quoteWalkIn(walkIn: WalkIn): Price {
    const sum = this.index.rowsOfWalkIn(walkIn).reduce((total, row) => total + this.delta(row, walkIn.slot - 1), 0);
    return { price: sum * this.index.tables.unit };
  }

  accept(agent: number | WalkIn): void {
    const { rows } = this.index;
    if (typeof agent !== 'number') {
      for (const row of this.index.rowsOfWalkIn(agent)) this.left[row]--;
      return;
    }
    for (let i = rows.start[agent]; i < rows.start[agent + 1]; i++)
      for (let row = rows.first[i]; row < rows.end[i]; row++) this.left[row]--;
  }

  fork(): Pricer {
    return new TablePricer(this.index, this.left.slice(), this.cursor.slice());
  }

  key(slot: number): string {
    const { periodSlot, periodStart } = this.index.tables;
    return this.left.filter((_, row) => periodSlot[periodStart[row + 1] - 1] > slot).join();
  }

  get footprint(): number {
    return this.left.length;
  }
}

export function tablePricer(pricing: Pricing, tables: Tables): PricerFactory {
  const kept = new Set(tables.rows);
  const { rows, before } = selectRows(rowsOf(pricing), (row) => kept.has(row));
  let cells = 0;
  const origin = Float64Array.from(tables.levels, (levels, row) => {
    cells += (tables.periodStart[row + 1] - tables.periodStart[row]) * levels;
    return cells - tables.periodStart[row + 1] * levels;
  });
  const constraints = constraintsOf(pricing.problem.model);
  const index: Index = {
    tables,
    rows,
    origin,
    slotOf: constraints.supply.slotOf,
    rowsOfWalkIn: (walkIn) =>
      rowsOfWalkIn(constraints, rowsOf(pricing), walkIn)
        .filter((row) => kept.has(row))
        .map((row) => before[row]),
  };
  return () => new TablePricer(index);
}
