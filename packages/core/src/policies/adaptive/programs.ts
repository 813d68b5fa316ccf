// Each row of the relaxation is solved as a problem of its own, and charges a request its current Δ. A request's share
// in one row depends on what her other rows bid for her. A bid starts as the row's dual price. After each round it
// moves towards the mean of Δ at that request's slot. Only requests that will stay are counted.
import type { Demand } from '@prophet/lp/internal/model';
import type { Pacer } from '@prophet/lp/internal/work';
import type { Pricing } from '../../pricing/price';
import { stayingDemand } from '../../problem/cancellations';
import type { Layout } from './layout';
import { RowProgram } from './row-program';
import { TableWriter } from './table-writer';
import type { Tables } from './tables';

/**
 * How a value is shared among its rows:
 * - `displace`: a row gets the value less the other rows' bids, on a small problem give or take their deviation;
 * - `split`: a row gets its own bid and an even part of what is over, or a part in proportion to its bid if short;
 * - `blend`: as `split`, but each row's part of what is over is larger, since they do not all fill together.
 */
export type Sharing = 'displace' | 'split' | 'blend';

/**
 * Under `blend`, each of n rows gets n^−e of what is over. The rows of a small pool fill one by one, by chance, and those
 * of a large one together, so e grows with the units. The hotels of docs/benchmarks.md did best so, at 2 to 170 rooms.
 * The rows of a single unit fill together too, by one booking. Without the last term, a flat with even rates lost 12%.
 */
const blendExponent = (units: number) => 0.1 + 0.225 * Math.log10(units) + 0.75 / units ** 4;

/** Hires of some hours start at any moment, so neighbouring rows have nearly the same members, and fill together. */
const HOURLY_EXPONENT = 0.75;

/** For each agent, what her excess is divided by. */
function divisorsOf(
  { rowCount, levels, entryStart, agentOf }: Layout,
  sharing: Sharing,
  hourly: boolean,
): Float64Array {
  if (sharing !== 'blend') return new Float64Array(rowCount);
  const units = new Int32Array(rowCount.length).fill(1);
  for (let row = 0; row < levels.length; row++)
    for (let entry = entryStart[row]; entry < entryStart[row + 1]; entry++)
      if (levels[row] > units[agentOf[entry]]) units[agentOf[entry]] = levels[row];
  const least = hourly ? HOURLY_EXPONENT : 0;
  return new Float64Array(rowCount).map((count, t) => count ** Math.max(blendExponent(units[t]), least));
}

/** `blend` prices are higher, so they need half the surcharge. With all of it, the resort hotel at 170 rooms gained nothing. */
const BLEND_LAST_MOMENT = 0.15;

/** Up to this many cells, every round takes a step for each slot at every level: time against better bids. */
const FINE_CELLS = 1_000_000;
/** A round of bidding merges some levels into one, which saves the square of that in time, and moves the bids a part of the way. */
interface Round {
  readonly merged: number;
  readonly part: number;
}
const fineRounds = (count: number): Round[] => Array(count).fill({ merged: 1, part: 0.5 });
/** A forecast from a log is too rough for further rounds to pay. */
const FINE_ROUNDS = { displace: fineRounds(7), split: fineRounds(7), blend: fineRounds(3) };
/** Under `displace` a row's bid rises when the others' fall, so long moves would swing. */
const COARSE_ROUNDS: Record<Sharing, Round[]> = {
  displace: [3, 2].map((merged) => ({ merged, part: 0.5 })),
  split: [{ merged: 2, part: 0.8 }],
  blend: [{ merged: 2, part: 0.8 }],
};
/** Levels are merged down to this many at least. */
const LEAST_LEVELS = 12;
/** The most levels that a step of several slots expects to sell. Past 1 the recursion is unstable. */
const STEP_SALES = 1;

class Bidding {
  readonly program: RowProgram;
  /** The last slot of each step of the row last solved. */
  readonly lastSlot: Int32Array;
  private readonly firstEntry: Int32Array;
  private readonly means: Float64Array;
  private readonly stepVariances: Float64Array;
  private readonly demand: Demand;
  private readonly slotOf: Int32Array;
  /** By entry, for all her units. */
  private readonly bid: Float64Array;
  /** For each agent, the sum of her rows' bids. */
  private readonly bids: Float64Array;
  /** Absent when rows displace. */
  private readonly divisors?: Float64Array;
  /** The variance of each bid, and its sum for each agent, if shares allow for it. */
  private readonly variance?: { readonly own: Float64Array; readonly all: Float64Array };

  constructor(
    { problem: { model }, detail }: Pricing,
    private readonly layout: Layout,
    sharing: Sharing,
    withVariance: boolean,
    hourly: boolean,
  ) {
    const { kept, entryStart, agentOf, largest } = layout;
    this.demand = stayingDemand(model);
    this.slotOf = model.supply.slotOf;
    this.program = new RowProgram(largest.levels, largest.entries, (withVariance ? 2 : 1) * largest.outcomes);
    this.lastSlot = new Int32Array(largest.entries);
    this.firstEntry = new Int32Array(largest.entries + 1);
    this.means = new Float64Array(largest.entries);
    this.stepVariances = new Float64Array(largest.entries);
    if (withVariance)
      this.variance = { own: new Float64Array(agentOf.length), all: new Float64Array(model.ids.length) };
    if (sharing !== 'displace') this.divisors = divisorsOf(layout, sharing, hourly);
    this.bid = new Float64Array(agentOf.length);
    this.bids = new Float64Array(model.ids.length);
    for (let row = 0; row < kept.length; row++)
      this.openBids(entryStart[row], entryStart[row + 1], detail.duals[kept[row]]);
  }

  private openBids(from: number, to: number, dual: number): void {
    const { agentOf, unitsOf } = this.layout;
    for (let entry = from; entry < to; entry++) {
      this.bid[entry] = unitsOf ? dual * unitsOf[entry] : dual;
      this.bids[agentOf[entry]] += this.bid[entry];
    }
  }

  /** Lists a row's outcomes in steps, each of one slot or of as many as expect to sell at most `stepSales` levels. */
  private listSteps(row: number, levels: number, stepSales: number): void {
    const { program, bid, bids, slotOf, firstEntry, lastSlot, divisors, variance } = this;
    const { shares, chances, jumps, firstOutcome, pairs } = program;
    const { entryStart, agentOf, unitsOf, rowCount, rows } = this.layout;
    const { start, value, probability } = this.demand;
    // Where a level is several units, a request takes a whole level that much less often.
    const thinning = levels / rows.capacity[row];
    const end = entryStart[row + 1];
    let count = 0;
    let step = -1;
    let lumpy = false;
    // The levels that the step's slots would sell at no price: their sum, and the sum of their squares.
    let sales = 0;
    let squares = 0;
    for (let entry = entryStart[row]; entry < end; ) {
      const slot = slotOf[agentOf[entry]];
      const slotEntry = entry;
      const slotOutcome = count;
      let slotSales = 0;
      for (; entry < end && slotOf[agentOf[entry]] === slot; entry++) {
        const t = agentOf[entry];
        const units = unitsOf ? unitsOf[entry] : 1;
        const jump = units === 1 ? 1 : Math.max(1, Math.round(units * thinning));
        const scale = units === 1 ? 1 : jump / units;
        const own = bid[entry];
        const all = bids[t];
        if (jump > 1) lumpy = true;
        // The other rows' bids count as one deviation higher half of the time, and as one lower otherwise.
        const deviation = variance ? Math.sqrt(variance.all[t] - variance.own[entry]) : 0;
        const sides = deviation > 0 && deviation < Infinity && rowCount[t] > 1 ? 2 : 1;
        const weight = thinning / (scale * sides);
        for (let side = 0; side < sides; side++)
          for (let k = start[t]; k < start[t + 1]; k++) {
            const over = value[k] - all + (sides === 1 ? 0 : (2 * side - 1) * deviation);
            const share = own + (divisors ? (over >= 0 ? over / divisors[t] : (over * own) / all) : over);
            const counts = +(share > 0);
            shares[count] = scale * share;
            jumps[count] = jump;
            chances[count] = weight * probability[k];
            slotSales += counts * jump * chances[count];
            count += counts;
          }
      }
      if (step < 0 || sales + slotSales >= stepSales) {
        firstEntry[++step] = slotEntry;
        firstOutcome[step] = slotOutcome;
        sales = squares = 0;
      }
      sales += slotSales;
      squares += slotSales * slotSales;
      lastSlot[step] = slot;
      // Thinning adds variance of its own, which leaves less for the pairs to add.
      const missing = sales * (sales - 1 + thinning) - squares;
      pairs[step] = missing > 1e-12 ? missing / (2 * sales * sales) : 0;
    }
    firstEntry[step + 1] = end;
    firstOutcome[step + 1] = count;
    program.levels = levels;
    program.steps = step + 1;
    program.exhaustive = lumpy && stepSales === 0;
  }

  solve(row: number, levels: number, stepSales: number): void {
    this.listSteps(row, levels, stepSales);
    this.program.backward();
  }

  /** Moves the bids of the row last solved a part of the way to its mean Δ. */
  moveBids(row: number, part: number, ahead: number): void {
    const { program, means, firstEntry, bid, bids, variance, stepVariances } = this;
    const { agentOf, unitsOf, free, rows } = this.layout;
    program.forward((free[row] * program.levels) / rows.capacity[row], ahead, means, stepVariances);
    for (let step = 0; step < program.steps; step++) {
      const mean = Math.max(means[step], 0);
      for (let entry = firstEntry[step]; entry < firstEntry[step + 1]; entry++) {
        const units = unitsOf ? unitsOf[entry] : 1;
        const change = part * (mean * units - bid[entry]);
        bid[entry] += change;
        bids[agentOf[entry]] += change;
        if (!variance) continue;
        const widening = part * (stepVariances[step] * units * units - variance.own[entry]);
        variance.own[entry] += widening;
        variance.all[agentOf[entry]] += widening;
      }
    }
  }
}

export async function solveRows(
  pricing: Pricing,
  layout: Layout,
  sharing: Sharing,
  pacer: Pacer,
  hourly: boolean,
): Promise<Tables> {
  const { levels, cells, entryStart, agentOf } = layout;
  const fine = cells <= FINE_CELLS;
  const bidding = new Bidding(pricing, layout, sharing, fine && sharing === 'displace', hourly);
  const writer = new TableWriter(layout, pricing.certificate.upperBound || 1);
  const [rounds, stepSales] = fine ? [FINE_ROUNDS[sharing], 0] : [COARSE_ROUNDS[sharing], STEP_SALES];
  for (let round = 0; round <= rounds.length; round++) {
    for (let row = 0; row < levels.length; row++) {
      if (round < rounds.length) {
        const { merged, part } = rounds[round];
        const coarse = Math.max(Math.min(levels[row], LEAST_LEVELS), Math.ceil(levels[row] / merged));
        bidding.solve(row, coarse, stepSales);
        // In a step of many slots, a request has half of the others ahead.
        bidding.moveBids(row, part, fine ? 0 : 0.5);
      } else {
        bidding.solve(row, levels[row], stepSales);
        writer.add(bidding.program, pricing.problem.model.supply.slotOf[agentOf[entryStart[row]]], bidding.lastSlot);
      }
      if (row % 16 === 0 && pacer.due)
        await pacer.pause(`Solving the rows (${sharing})`, (round + row / levels.length) / (rounds.length + 1));
    }
  }
  return sharing === 'blend' ? { ...writer.finish(), lastMoment: BLEND_LAST_MOMENT } : writer.finish();
}
