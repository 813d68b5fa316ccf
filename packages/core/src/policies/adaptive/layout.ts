import { arrivalMass, type Rows, rowLoads } from '@prophet/lp/internal/model';
import type { Pricing } from '../../pricing/price';
import { stayingDemand } from '../../problem/cancellations';
import { constraintsOf } from '../../problem/market';
import { rowsOf, wholeRowsOf } from '../rows';
import { indexRows } from './pricer';

/** The most pairs of an agent and a row, and the most steps of one pass through all the rows' programs. */
export const MAX_ENTRIES = 10_000_000;
export const MAX_STEPS = 150_000_000;

/** How many levels of capacity a program tells apart, by preference: more follow a large pool better, and take longer. */
const MOST_LEVELS = [256, 64];

/** The rows that get a dynamic program, each with its agents in order of arrival. */
export interface Layout {
  readonly rows: Rows;
  /** The units of each row that held bookings are expected to leave free. */
  readonly free: Float64Array;
  /** Each row's number in the relaxation. */
  readonly kept: Int32Array;
  /** How many levels each row's program tells apart. In a large row, a level is several units. */
  readonly levels: Int32Array;
  /** The entries of row r are `entryStart[r]` to `entryStart[r + 1] − 1`. */
  readonly entryStart: Int32Array;
  readonly agentOf: Int32Array;
  /** The units of each entry, unless all are 1. */
  readonly unitsOf?: Int32Array;
  /** For each agent, how many of the rows she is in. */
  readonly rowCount: Int32Array;
  /** How many numbers it takes to hold Δ at every level of every row, before its slots and after each. */
  readonly cells: number;
  /** The most that any row has. */
  readonly largest: { readonly levels: number; readonly entries: number; readonly outcomes: number };
}

function listEntries(rows: Rows, members: Float64Array, comes: Float64Array, slotOf: Int32Array, levels: Int32Array) {
  const entryStart = new Int32Array(members.length + 1);
  for (let r = 0; r < members.length; r++) entryStart[r + 1] = entryStart[r] + members[r];
  const next = entryStart.slice();
  const agentOf = new Int32Array(entryStart[members.length]);
  const unitsOf = rows.units && new Int32Array(agentOf.length);
  const rowCount = new Int32Array(comes.length);
  const lastSlot = new Int32Array(members.length).fill(-1);
  let cells = levels.reduce((sum, count) => sum + count, 0);
  for (let t = 0; t < comes.length; t++) {
    if (comes[t] === 0) continue;
    for (let i = rows.start[t]; i < rows.start[t + 1]; i++)
      for (let r = rows.first[i]; r < rows.end[i]; r++) {
        if (unitsOf) unitsOf[next[r]] = rows.units?.[i] ?? 1;
        agentOf[next[r]++] = t;
        rowCount[t]++;
        if (lastSlot[r] !== slotOf[t]) cells += levels[r];
        lastSlot[r] = slotOf[t];
      }
  }
  return { entryStart, agentOf, unitsOf, rowCount, cells };
}

/**
 * Chooses the rows that are worth a program: those that have a real chance to fill. When they are too many, a row
 * stands in for its neighbours in time, of which the one with the highest dual price is kept. Undefined when even
 * that is past the limits.
 */
export function chooseRows(pricing: Pricing): Layout | undefined {
  const demand = stayingDemand(pricing.problem.model);
  const { duals } = pricing.detail;
  const all = wholeRowsOf(pricing);
  const free = rowsOf(pricing).capacity;
  const counting = { ...all, units: undefined };
  const mass = arrivalMass(demand);
  const comes = mass.map(Math.sign);
  const [expected, asked, members] = [rowLoads(all, mass), rowLoads(all, comes), rowLoads(counting, comes)];
  const outcomes = rowLoads(
    counting,
    mass.map((_, t) => demand.start[t + 1] - demand.start[t]),
  );
  const canFill = (r: number) =>
    all.capacity[r] > 0 &&
    asked[r] > free[r] &&
    expected[r] + 4 * Math.sqrt((expected[r] * asked[r]) / members[r]) + 1 > free[r];

  const fillable = new Int32Array(free.length).map((_, r) => r).filter(canFill);
  for (const keep of [() => true, ...thinnings(pricing, canFill, duals)]) {
    const kept = fillable.filter(keep);
    const entries = kept.reduce((sum, r) => sum + members[r], 0);
    if (entries > MAX_ENTRIES) continue;
    const largest = (byRow: Float64Array) => kept.reduce((high, r) => Math.max(high, byRow[r]), 0);
    for (const most of MOST_LEVELS) {
      const levels = kept.map((r) => Math.min(all.capacity[r], most));
      const steps = kept.reduce((sum, r, i) => sum + outcomes[r] * (levels[i] + 2), 0);
      if (steps > MAX_STEPS) continue;
      const { rows } = indexRows(pricing, kept);
      return {
        rows,
        kept,
        free: Float64Array.from(kept, (r) => free[r]),
        levels,
        largest: {
          levels: Math.min(most, largest(all.capacity)),
          entries: largest(members),
          outcomes: largest(outcomes),
        },
        ...listEntries(
          rows,
          Float64Array.from(kept, (r) => members[r]),
          comes,
          pricing.problem.model.supply.slotOf,
          levels,
        ),
      };
    }
  }
  return undefined;
}

/** Ever sparser choices of the overlaps, down to about four for a typical use. */
function* thinnings(
  pricing: Pricing,
  canFill: (row: number) => boolean,
  duals: Float64Array,
): Iterable<(row: number) => boolean> {
  const { overlaps } = constraintsOf(pricing.problem.model);
  const typical = overlaps.end.reduce((sum, end, use) => sum + end - overlaps.first[use], 0) / overlaps.end.length;
  for (let stride = 2; stride <= typical / 4; stride *= 2) {
    const isHighest = (row: number) => {
      const from = row - (row % stride);
      for (let other = from; other < Math.min(from + stride, overlaps.count); other++) {
        const rival = overlaps.resource[other] === overlaps.resource[row] && canFill(other);
        if (rival && (duals[other] > duals[row] || (duals[other] === duals[row] && other < row))) return false;
      }
      return true;
    };
    yield (row) => row >= overlaps.count || isHighest(row);
  }
}
