// Local search for allocations that are worth more than their fees. It starts from one that the plan already uses,
// which just pays its way, so any improvement is a new column. A move takes the bundles from a few slots, mostly
// neighbours in time, and lets them choose again in random order; it is undone if the total falls.
import { constraintsOf } from '@prophet/core/internal/market';
import { knownRows, type Rows } from '@prophet/lp/internal/model';
import type { Assignment } from '@prophet/lp/internal/solvers';
import { type IndependentSet, independentSet } from '@prophet/matroid';
import { type AuctionModel, type Terms, worthOf } from '../auction';
import { assign, favourites, slotOf } from './assignment';

/** The moves of one search. More find better columns, and leave time for fewer rounds. */
const MOVES = { perSlot: 4, most: 100 };
/** The most slots in a move. More escape deeper local optima, but such a move costs more and is undone more often. */
const MOST_SLOTS = 6;
/** A move's slots lie this close to its centre, where bundles meet in time. Wider finds fewer that meet. */
const REACH = 5;
/** The share of slots that are drawn from anywhere, since a matroid ties distant ones together. */
const DISTANT = 0.2;

interface Held {
  readonly valuation: number;
  readonly items: readonly number[];
  /** Its worth less its fee. */
  readonly gain: number;
}
const NOTHING: Held = { valuation: -1, items: [], gain: 0 };

/** The capacity left in each row. Among the forecast's own items the rows decide feasibility, and are quick to update. */
class FreeCapacity {
  private readonly left: Float64Array;

  constructor(
    private readonly rows: Rows,
    private readonly independent?: IndependentSet,
  ) {
    this.left = rows.capacity.slice();
  }

  private count(item: number, change: number): void {
    const { start, first, end, units } = this.rows;
    for (let i = start[item]; i < start[item + 1]; i++)
      for (let row = first[i]; row < end[i]; row++) this.left[row] -= change * (units ? units[i] : 1);
  }

  hasCapacity(item: number): boolean {
    const { start, first, end, units } = this.rows;
    for (let i = start[item]; i < start[item + 1]; i++)
      for (let row = first[i]; row < end[i]; row++) if (this.left[row] < (units ? units[i] : 1)) return false;
    return true;
  }

  fits(item: number): boolean {
    return this.hasCapacity(item) && (this.independent?.canAdd(item) ?? true);
  }

  /** Takes an item that fits. */
  take(item: number): void {
    this.independent?.add(item);
    this.count(item, 1);
  }

  release(items: readonly number[]): void {
    for (const item of items) {
      this.count(item, -1);
      this.independent?.delete(item);
    }
  }
}

export class LocalSearch {
  private readonly capacity: FreeCapacity;
  /** Each valuation's clauses, with the most valuable item first. A valuation that is kept from the solver has none. */
  private readonly clauses: (Terms & { worth: number })[][];
  private readonly available: Uint8Array;

  constructor(
    private readonly model: AuctionModel,
    /** What each item is worth to others, by the configuration LP. */
    private readonly itemPrices: Float64Array,
    private readonly random: () => number,
  ) {
    const constraints = constraintsOf(model);
    const rows = knownRows(constraints);
    const { matroid } = constraints;
    this.capacity = new FreeCapacity(rows, matroid.forest ? undefined : independentSet(matroid));
    this.available = new Uint8Array(model.ids.length);
    this.clauses = model.clauses.map((clauses, k) =>
      (favourites(model).isRare[k] ? [] : clauses).map((terms) => {
        const order = [...terms.items.keys()].sort((a, b) => terms.values[b] - terms.values[a]);
        return {
          items: order.map((i) => terms.items[i]),
          values: order.map((i) => terms.values[i]),
          worth: worthOf(terms),
        };
      }),
    );
  }

  /** The slot's greedy choice from what is left, when an item costs `share` of its price. It is taken. */
  private choose(slot: number, fees: Float64Array, share: number): Held {
    const { model, capacity, available, itemPrices } = this;
    const [from, to] = [model.slotStart[slot], model.slotStart[slot + 1]];
    for (let item = model.itemStart[from]; item < model.itemStart[to]; item++)
      available[item] = capacity.hasCapacity(item) ? 1 : 0;
    let best = NOTHING;
    let most = 0;
    for (let k = model.valuationStart[from]; k < model.valuationStart[to]; k++) {
      for (const { items, values, worth } of this.clauses[k]) {
        if (worth - fees[k] <= most) continue;
        let hope = -fees[k];
        for (let i = 0; i < items.length; i++)
          hope += available[items[i]] * Math.max(values[i] - share * itemPrices[items[i]], 0);
        if (hope <= most) continue;
        const taken: number[] = [];
        let gain = -fees[k];
        let cost = 0;
        for (let i = 0; i < items.length; i++) {
          if (!available[items[i]] || values[i] <= share * itemPrices[items[i]] || !capacity.fits(items[i])) continue;
          capacity.take(items[i]);
          taken.push(items[i]);
          gain += values[i];
          cost += share * itemPrices[items[i]];
        }
        capacity.release(taken);
        if (gain - cost > most) [most, best] = [gain - cost, { valuation: k, items: taken, gain }];
      }
    }
    for (const item of best.items) capacity.take(item);
    return best;
  }

  improve(start: readonly Assignment[], fees: Float64Array): Assignment[] {
    const { model, capacity, random } = this;
    const count = model.slotStart.length - 1;
    const held = new Array<Held>(count).fill(NOTHING);
    for (const { valuation, items, worth } of start.filter(
      (assignment) => this.clauses[assignment.valuation].length > 0,
    )) {
      held[slotOf(model, valuation)] = { valuation, items, gain: worth - fees[valuation] };
      for (const item of items) capacity.take(item);
    }
    const below = (n: number) => Math.floor(random() * n);
    for (let move = 0; move < Math.min(MOVES.perSlot * count, MOVES.most); move++) {
      const centre = below(count);
      const near = () =>
        random() < DISTANT ? below(count) : Math.min(count - 1, Math.max(0, centre - REACH + below(2 * REACH + 1)));
      const slots = [...new Set(Array.from({ length: 2 + below(MOST_SLOTS - 1) }, near))];
      const before = slots.map((slot) => held[slot]);
      for (const { items } of before) capacity.release(items);
      const after = slots.map(() => NOTHING);
      for (const share of [random(), 0]) {
        slots.forEach((slot, i) => {
          capacity.release(after[i].items);
          after[i] = this.choose(slot, fees, share);
        });
      }
      if (after.reduce((lead, { gain }, i) => lead + gain - before[i].gain, 0) >= 0) {
        for (const [i, slot] of slots.entries()) held[slot] = after[i];
        continue;
      }
      for (const { items } of after) capacity.release(items);
      for (const { items } of before) for (const item of items) capacity.take(item);
    }
    for (const { items } of held) capacity.release(items);
    return held.filter(({ items }) => items.length > 0).map(({ valuation, items }) => assign(model, valuation, items));
  }
}
