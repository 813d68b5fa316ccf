import { type Rows, selectRows } from '@prophet/lp/internal';
import type { Pricing } from '../../pricing/price';
import type { Pricer, PricerFactory } from '../../run/pricer';
import { rowsOf } from '../rows';
import type { Tables } from './tables';

interface Index {
  readonly tables: Tables;
  readonly rows: Rows;
  readonly slotOf: Int32Array;
  /** Δ for period p and c units left is at `origin[row] + p·capacity + c − 1`. */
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
    return tables.deltas[origin[row] + period * rows.capacity[row] + Math.max(this.left[row], 1) - 1];
  }

  price(agent: number): number {
    const { rows, slotOf, tables } = this.index;
    let sum = 0;
    for (let i = rows.start[agent]; i < rows.start[agent + 1]; i++) {
      for (let row = rows.first[i]; row < rows.end[i]; row++) sum += this.delta(row, slotOf[agent]);
    }
    return sum * tables.unit;
  }

  accept(agent: number): void {
    const { rows } = this.index;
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
  const { rows } = selectRows(rowsOf(pricing), (row) => kept.has(row));
  let cells = 0;
  const origin = rows.capacity.map((capacity, row) => {
    cells += (tables.periodStart[row + 1] - tables.periodStart[row]) * capacity;
    return cells - tables.periodStart[row + 1] * capacity;
  });
  const index = { tables, rows, origin, slotOf: pricing.problem.model.supply.slotOf };
  return () => new TablePricer(index);
}
