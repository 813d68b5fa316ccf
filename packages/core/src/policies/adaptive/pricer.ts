import type { Rows } from '@prophet/lp/internal/model';
import { selectRows } from '@prophet/lp/internal/model';
import type { Booking, WalkIn } from '../../inventory/booking';
import { heldBookings } from '../../inventory/booking';
import type { RowRun } from '../../inventory/placing';
import { runsOfHolds } from '../../inventory/placing';
import type { Pricing } from '../../pricing/price';
import type { Hold } from '../../problem/bookings';
import { constraintsOf } from '../../problem/market';
import type { Model } from '../../problem/model';
import type { Price, Pricer, PricerFactory } from '../pricer';
import { wholeRowsOf } from '../rows';
import { agentSharesOf } from './stay-shares';
import { surchargeOf, surchargesOf } from './surcharge';
import type { Tables } from './tables';
import { UnitsLeft } from './units-left';

interface Index {
  readonly model: Model;
  readonly tables: Tables;
  readonly rows: Rows;
  runsOf(uses: Pick<WalkIn, 'holds' | 'element'>): RowRun[];
  /** Δ for period p at level c is at `origin[row] + p·levels + c − 1`. */
  readonly origin: Int32Array;
  /** A row's levels if each is one unit, and otherwise 0. */
  readonly unitLevels: Int32Array;
  /** By agent, if any may cancel. */
  readonly surcharges?: Float64Array;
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

  /** A row's period at a slot. */
  private find(row: number, slot: number): number {
    const { periodSlot, periodStart } = this.index.tables;
    let period = this.cursor[row];
    while (periodSlot[period] > slot && period > periodStart[row]) period--;
    while (period + 1 < periodStart[row + 1] && periodSlot[period + 1] <= slot) period++;
    this.cursor[row] = period;
    return period;
  }

  /** Δ with a whole number of units left. */
  private delta(row: number, first: number, units: number): number {
    const { deltas } = this.index.tables;
    const left = Math.max(units, 1);
    return left <= this.index.unitLevels[row] ? deltas[first + left - 1] : this.scaledDelta(row, first, left);
  }

  /** The same, where a level is several units, or past the table. */
  private scaledDelta(row: number, first: number, left: number): number {
    const { deltas, levels } = this.index.tables;
    const top = levels[row];
    const capacity = this.index.rows.capacity[row];
    const level = top === capacity ? left : Math.ceil((left * top) / capacity);
    if (level <= top) return deltas[first + level - 1];
    const last = deltas[first + top - 1];
    const fall = top > 1 && last > 0 ? Math.min(last / deltas[first + top - 2], SLOWEST_FALL) : 0.5;
    return last * fall ** (level - top);
  }

  /** Adds to `sum` what some units of the rows `from` to `to − 1` are worth. */
  private addCost(sum: number, from: number, to: number, units: number, slot: number): number {
    const left = this.unitsLeft.at(slot);
    const { origin, tables } = this.index;
    const { levels, periodStart, periodSlot, interpolated } = tables;
    const samples = Math.min(units, MOST_SAMPLES);
    const each = units / samples;
    for (let row = from; row < to; row++) {
      const period = this.find(row, slot);
      const first = origin[row] + period * levels[row];
      const moving = interpolated && slot > periodSlot[period] && period + 1 < periodStart[row + 1];
      const passed = moving ? (slot - periodSlot[period]) / (periodSlot[period + 1] - periodSlot[period]) : 0;
      for (let k = 0; k < samples; k++) {
        const at = left[row] + 0.5 - (k + 0.5) * each;
        const whole = Math.floor(at);
        // Δ is read between two whole numbers of units left, and between two periods.
        let delta = this.delta(row, first, whole);
        if (at > whole) delta += (at - whole) * (this.delta(row, first, whole + 1) - delta);
        if (moving) {
          let later = this.delta(row, first + levels[row], whole);
          if (at > whole) later += (at - whole) * (this.delta(row, first + levels[row], whole + 1) - later);
          delta += passed * (later - delta);
        }
        sum += each * delta;
      }
    }
    return sum;
  }

  price(agent: number): number {
    const { rows, model, tables } = this.index;
    let sum = 0;
    for (let i = rows.start[agent]; i < rows.start[agent + 1]; i++)
      sum = this.addCost(sum, rows.first[i], rows.end[i], rows.units ? rows.units[i] : 1, model.supply.slotOf[agent]);
    return sum * tables.unit * (this.index.surcharges?.[agent] ?? 1);
  }

  quoteWalkIn(walkIn: WalkIn): Price {
    const { tables, runsOf } = this.index;
    const runs = runsOf(walkIn).filter(({ first, end }) => first < end);
    const sum = runs.reduce(
      (total, { first, end, units }) => this.addCost(total, first, end, units, walkIn.slot - 1),
      0,
    );
    const surcharge = sum > 0 ? surchargeOf(walkIn.cancels, walkIn.slot, tables, runs[0].first) : 1;
    return { price: sum * tables.unit * surcharge };
  }

  update(booking: Booking, change: 1 | -1): void {
    if (booking.kind === 'forecast') this.unitsLeft.updateAgent(booking.element, change);
    else this.unitsLeft.updateOther(booking, change, this.index.runsOf(booking));
  }

  resize(closed: readonly Hold[]): void {
    this.unitsLeft.countRuns(this.index.runsOf({ holds: closed }), 1);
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

const selections = new WeakMap<Int32Array, { all: Rows; rows: Rows; before: Int32Array }>();

/** Some rows of the relaxation, renumbered. All the tables that are tried for a plan share their list, and so this. */
export function indexRows(pricing: Pricing, kept: Int32Array): { all: Rows; rows: Rows; before: Int32Array } {
  const all = wholeRowsOf(pricing);
  const known = selections.get(kept);
  if (known?.all === all) return known;
  const chosen = new Set(kept);
  const selection = { all, ...selectRows(all, (row) => chosen.has(row)) };
  selections.set(kept, selection);
  return selection;
}

export function tablePricer(pricing: Pricing, tables: Tables): PricerFactory {
  const { model } = pricing.problem;
  const { all, rows, before } = indexRows(pricing, tables.rows);
  let cells = 0;
  const origin = tables.levels.map((levels, row) => {
    cells += (tables.periodStart[row + 1] - tables.periodStart[row]) * levels;
    return cells - tables.periodStart[row + 1] * levels;
  });
  const unitLevels = tables.levels.map((levels, row) => (levels === rows.capacity[row] ? levels : 0));
  const runsOf: Index['runsOf'] = (uses) =>
    runsOfHolds(constraintsOf(model), all, uses).map(({ first, end, units }) => ({
      first: before[first],
      end: before[end],
      units,
    }));
  const opening = new TablePricer(
    { model, tables, rows, origin, unitLevels, runsOf, surcharges: surchargesOf(model, rows, tables) },
    new UnitsLeft(rows, agentSharesOf(model)),
  );
  for (const booking of heldBookings(model)) opening.update(booking, 1);
  return () => opening.fork();
}
